//! What a state carries of the partial results that it stands for: how many they are, or the worth
//! of the best; in all, or in an entry for each length.

use smallvec::{SmallVec, smallvec};

use crate::states::Natural;
use crate::states::measure::Room;
use crate::work::{Stopped, Watch};

/// What is known of a set of partial results. The default is the empty set.
pub trait Value: Clone + Default + Send + Sync {
    /// The one result without edges.
    fn one() -> Self;

    fn is_empty(&self) -> bool;

    /// Adds the results of `other`, each taken on in so many ways by an edge of some `worth`.
    fn merge(&mut self, other: &Self, times: u32, worth: i128);

    /// Each result of `self` joined to each of `other`.
    fn join(&self, other: &Self) -> Self;

    /// The same set, if each result was met `cover` times.
    fn uncovered(&self, cover: u32) -> Self;

    /// The memory that it holds beyond its own size.
    fn heap_bytes(&self) -> usize;
}

impl Value for Natural {
    fn one() -> Self {
        1.into()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn merge(&mut self, other: &Self, times: u32, _: i128) {
        self.add(other, times);
    }

    fn join(&self, other: &Self) -> Self {
        self.times(other)
    }

    fn uncovered(&self, cover: u32) -> Self {
        self.over(&u64::from(cover).into())
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.heap_bytes()
    }
}

/// A number as a difference. An edge of negative worth changes the sign.
#[derive(Clone, Default)]
pub struct Signed(pub [Natural; 2]);

impl Value for Signed {
    fn one() -> Self {
        Self([1.into(), 0.into()])
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0[0] == self.0[1]
    }

    #[inline]
    fn merge(&mut self, other: &Self, times: u32, worth: i128) {
        self.0[usize::from(worth < 0)].add(&other.0[0], times);
        self.0[usize::from(worth >= 0)].add(&other.0[1], times);
    }

    fn join(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (side, worth) in self.0.iter().zip([0, -1]) {
            product.merge(&Self(other.0.each_ref().map(|number| number.times(side))), 1, worth);
        }
        product
    }

    /// For a number that is not negative.
    fn uncovered(&self, cover: u32) -> Self {
        Self([self.0[0].minus(&self.0[1]).uncovered(cover), 0.into()])
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.0[0].heap_bytes() + self.0[1].heap_bytes()
    }
}

/// The greatest worth of a result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Best(pub i128);

impl Default for Best {
    fn default() -> Self {
        Self(i128::MIN)
    }
}

impl Value for Best {
    fn one() -> Self {
        Self(0)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0 == i128::MIN
    }

    #[inline]
    fn merge(&mut self, other: &Self, _: u32, worth: i128) {
        if !other.is_empty() {
            self.0 = self.0.max(other.0 + worth);
        }
    }

    fn join(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() { Self::default() } else { Self(self.0 + other.0) }
    }

    fn uncovered(&self, _: u32) -> Self {
        *self
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// `entries[i]` is for the results of `shortest + i * stride` edges. Where lengths do not matter
/// they are all taken as 0.
#[derive(Clone, Default)]
pub struct ByLength<S> {
    pub shortest: u32,
    pub entries: SmallVec<[S; 1]>,
}

impl<S: Value> ByLength<S> {
    pub fn one() -> Self {
        Self { shortest: 0, entries: smallvec![S::one()] }
    }

    /// Adds those results of `other` that have at most `most` edges, each made `longer`. Returns by
    /// how much its memory grew. `shift` is 1 if only every other length occurs, and else 0.
    #[inline(always)]
    pub fn merge(
        &mut self,
        other: &Self,
        (most, longer, shift): (u32, u32, u32),
        times: u32,
        worth: i128,
    ) -> usize {
        let Some(spare) = most.checked_sub(other.shortest) else { return 0 };
        // Where lengths do not matter, this is all that ever happens.
        match (&mut self.entries[..], &other.entries[..]) {
            ([], [entry]) => {
                let mut sum = S::default();
                sum.merge(entry, times, worth);
                let grown = sum.heap_bytes();
                *self = Self {
                    shortest: other.shortest.wrapping_add(longer),
                    entries: SmallVec::from_buf([sum]),
                };
                grown
            }
            ([sum], [entry]) if self.shortest == other.shortest.wrapping_add(longer) => {
                let before = sum.heap_bytes();
                sum.merge(entry, times, worth);
                sum.heap_bytes().saturating_sub(before)
            }
            _ => self.merge_all(other, (spare, longer, shift), times, worth),
        }
    }

    fn merge_all(
        &mut self,
        other: &Self,
        (spare, longer, shift): (u32, u32, u32),
        times: u32,
        worth: i128,
    ) -> usize {
        let added = &other.entries[..other.entries.len().min((spare >> shift) as usize + 1)];
        let (shortest, mut grown) = (other.shortest.wrapping_add(longer), 0);
        if self.entries.is_empty() {
            self.shortest = shortest;
        }
        if shortest < self.shortest
            || ((shortest - self.shortest) >> shift) as usize + added.len() > self.entries.len()
        {
            grown = self.widen(shortest, added.len(), shift);
        }
        let start = ((shortest - self.shortest) >> shift) as usize;
        for (sum, entry) in self.entries[start..].iter_mut().zip(added) {
            let before = sum.heap_bytes();
            sum.merge(entry, times, worth);
            grown += sum.heap_bytes().saturating_sub(before);
        }
        grown
    }

    #[inline]
    fn widen(&mut self, shortest: u32, count: usize, shift: u32) -> usize {
        if count == 1 && self.entries.is_empty() {
            self.entries.push(S::default());
            return 0;
        }
        let before = self.entries.capacity();
        let missing = (self.shortest.saturating_sub(shortest) >> shift) as usize;
        self.shortest = self.shortest.min(shortest);
        let end = (missing + self.entries.len())
            .max(((shortest - self.shortest) >> shift) as usize + count);
        if end > before {
            self.entries.reserve_exact(end + 1 - self.entries.len());
        }
        self.entries.resize(end, S::default());
        if missing > 0 {
            self.entries.rotate_right(missing);
        }
        (self.entries.capacity() - before) * size_of::<S>() + 32 * usize::from(before == 1)
    }

    /// Adds the results of `entries`, the first of which have `shortest` edges, each joined to each
    /// of `other`, up to `most` edges.
    pub fn add_product(
        &mut self,
        (shortest, entries): (u32, &[S]),
        other: &Self,
        times: u32,
        (most, shift): (u32, u32),
    ) {
        let shortest = shortest + other.shortest;
        let Some(spare) = most.checked_sub(shortest) else { return };
        let count = (entries.len() + other.entries.len() - 1).min((spare >> shift) as usize + 1);
        if self.entries.is_empty() {
            self.shortest = shortest;
        }
        self.widen(shortest, count, shift);
        let sums = &mut self.entries[((shortest - self.shortest) >> shift) as usize..][..count];
        for (i, a) in entries.iter().enumerate().take(count) {
            sums[i..]
                .iter_mut()
                .zip(&other.entries)
                .for_each(|(sum, b)| sum.merge(&a.join(b), times, 0));
        }
    }

    /// Each length that has results.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &S)> {
        (self.shortest..).zip(&self.entries).filter(|(_, entry)| !entry.is_empty())
    }

    /// All results whose length is in `room` once they are `longer`.
    pub fn within(&self, room: &Room, longer: u32) -> S {
        let mut sum = S::default();
        let wanted = self.iter().filter(|(length, _)| room.contains(length + longer));
        wanted.for_each(|(_, entry)| sum.merge(entry, 1, 0));
        sum
    }

    /// Each result of `self` joined to each of `other`, up to `most` edges.
    pub fn join(&self, other: &Self, most: u32, watch: &Watch) -> Result<Self, Stopped> {
        let shortest = self.shortest + other.shortest;
        let count = (self.entries.len() + other.entries.len()).saturating_sub(1);
        let mut entries = smallvec![S::default(); count.min((most as usize + 1).saturating_sub(shortest as usize))];
        for (i, a) in self.entries.iter().enumerate().filter(|(_, a)| !a.is_empty()) {
            watch.check()?;
            let sums: &mut [S] = &mut entries;
            for (sum, b) in
                sums.iter_mut().skip(i).zip(&other.entries).filter(|(_, b)| !b.is_empty())
            {
                sum.merge(&a.join(b), 1, 0);
            }
        }
        Ok(Self { shortest, entries })
    }

    /// Joins in pairs, so that the numbers are of like size.
    pub fn product(mut factors: Vec<Self>, most: u32, watch: &Watch) -> Result<Self, Stopped> {
        while factors.len() > 1 {
            let pairs = factors.chunks(2).map(|pair| match pair {
                [a, b] => a.join(b, most, watch),
                odd => Ok(odd[0].clone()),
            });
            factors = pairs.collect::<Result<_, _>>()?;
        }
        Ok(factors.pop().unwrap_or_else(Self::one))
    }
}

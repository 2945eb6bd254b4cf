//! A value of a semiring for each length: a polynomial.

use smallvec::{SmallVec, smallvec};

use super::semiring::Semiring;
use crate::reduce::Room;
use crate::work::{Stopped, Watch};

/// `entries[i]` is for the results of `shortest + i * stride` edges. Where lengths do not matter
/// they are all taken as 0.
#[derive(Clone, Default)]
pub struct ByLength<S> {
    pub shortest: u32,
    pub entries: SmallVec<[S; 1]>,
}

/// How some results go on.
pub struct Extension<S: Semiring> {
    /// Only those of at most so many edges do.
    pub most: u32,
    /// They get so much longer, with wrapping, and each goes on in so many ways.
    pub longer: u32,
    pub times: u32,
    pub factor: S::Factor,
    /// 1 if only every other length occurs, and else 0.
    pub shift: u32,
}

impl<S: Semiring> Extension<S> {
    pub fn none() -> Self {
        Self { most: u32::MAX - 1, longer: 0, times: 1, factor: S::Factor::default(), shift: 0 }
    }
}

impl<S: Semiring> ByLength<S> {
    pub fn one() -> Self {
        Self { shortest: 0, entries: smallvec![S::one()] }
    }

    /// Adds the results of `other` as they go on. Returns by how much its memory grew.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self, extension: Extension<S>) -> usize {
        let Extension { most, longer, times, factor, .. } = extension;
        if most < other.shortest {
            return 0;
        }
        // Where lengths do not matter, this is all that ever happens.
        match (&mut self.entries[..], &other.entries[..]) {
            ([], [entry]) => {
                self.shortest = other.shortest.wrapping_add(longer);
                self.entries = SmallVec::from_buf([S::default()]);
                let sum = &mut self.entries[0];
                sum.merge(entry, times, factor);
                sum.heap_bytes()
            }
            ([sum], [entry]) if self.shortest == other.shortest.wrapping_add(longer) => {
                let before = sum.heap_bytes();
                sum.merge(entry, times, factor);
                sum.heap_bytes().saturating_sub(before)
            }
            _ => self.merge_all(other, extension),
        }
    }

    fn merge_all(&mut self, other: &Self, extension: Extension<S>) -> usize {
        let Extension { most, longer, times, factor, shift } = extension;
        let spare = most - other.shortest;
        let added = &other.entries[..other.entries.len().min((spare >> shift) as usize + 1)];
        let shortest = other.shortest.wrapping_add(longer);
        let mut grown = 0;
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
            sum.merge(entry, times, factor);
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
    /// of `other` by an extension. Here its `most` is that of the whole.
    pub fn add_product(
        &mut self,
        shortest: u32,
        entries: &[S],
        other: &Self,
        extension: Extension<S>,
    ) {
        let Extension { most, longer, times, factor, shift } = extension;
        let shortest = shortest + longer + other.shortest;
        let Some(spare) = most.checked_sub(shortest) else { return };
        let count = (entries.len() + other.entries.len() - 1).min((spare >> shift) as usize + 1);
        if self.entries.is_empty() {
            self.shortest = shortest;
        }
        self.widen(shortest, count, shift);
        let sums = &mut self.entries[((shortest - self.shortest) >> shift) as usize..][..count];
        for (i, a) in entries.iter().enumerate().take(count) {
            for (sum, b) in sums[i..].iter_mut().zip(&other.entries) {
                sum.merge(&a.join(b), times, factor);
            }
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
        for (_, entry) in wanted {
            sum.unite(entry);
        }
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
                sum.unite(&a.join(b));
            }
        }
        Ok(Self { shortest, entries })
    }

    /// The product of all factors after each one, the last factor's first.
    pub fn suffixes(factors: &[Self], most: u32, watch: &Watch) -> Result<Vec<Self>, Stopped> {
        let mut suffixes = vec![Self::one()];
        for factor in factors.iter().skip(1).rev() {
            suffixes.push(factor.join(&suffixes[suffixes.len() - 1], most, watch)?);
        }
        Ok(suffixes)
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

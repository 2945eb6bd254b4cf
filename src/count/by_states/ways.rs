//! What a state carries: how many partial results it stands for, in all or by length.

use crate::count::Natural;
use crate::work::{Stopped, Watch};

/// A set of partial results, as far as a tally cares. The default is the empty set.
pub trait Ways: Clone + Default + Send + Sync {
    /// The one result without edges.
    fn one() -> Self;

    /// Adds the results of `other`, each made `longer` by some edges.
    fn add(&mut self, other: &Self, longer: u32);

    /// Each result of `self` joined to each of `other`.
    fn times(&self, other: &Self, watch: &Watch) -> Result<Self, Stopped>;

    /// The memory that it holds beyond its own size.
    fn heap_bytes(&self) -> usize;
}

impl Ways for Natural {
    fn one() -> Self {
        Self::Small(1)
    }

    #[inline]
    fn add(&mut self, other: &Self, _: u32) {
        self.add(other);
    }

    fn times(&self, other: &Self, watch: &Watch) -> Result<Self, Stopped> {
        watch.check().map(|()| self.times(other))
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.heap_bytes()
    }
}

/// `counts[i]` results have `shortest + i` edges.
#[derive(Clone, Default)]
pub struct ByLength {
    shortest: usize,
    counts: Vec<Natural>,
}

impl ByLength {
    /// The counts by length, from 0.
    pub fn into_counts(self) -> impl Iterator<Item = Natural> {
        std::iter::repeat_n(Natural::default(), self.shortest).chain(self.counts)
    }
}

impl Ways for ByLength {
    fn one() -> Self {
        Self { shortest: 0, counts: vec![Natural::one()] }
    }

    fn add(&mut self, other: &Self, longer: u32) {
        let shortest = other.shortest + longer as usize;
        if self.counts.is_empty() {
            *self = Self { shortest, counts: other.counts.clone() };
        } else if !other.counts.is_empty() {
            let missing = self.shortest.saturating_sub(shortest);
            self.counts.splice(..0, std::iter::repeat_n(Natural::default(), missing));
            self.shortest -= missing;
            let start = shortest - self.shortest;
            self.counts
                .resize(self.counts.len().max(start + other.counts.len()), Natural::default());
            self.counts[start..]
                .iter_mut()
                .zip(&other.counts)
                .for_each(|(sum, count)| sum.add(count));
        }
    }

    fn times(&self, other: &Self, watch: &Watch) -> Result<Self, Stopped> {
        let mut counts =
            vec![Natural::default(); (self.counts.len() + other.counts.len()).saturating_sub(1)];
        for (i, a) in self.counts.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            watch.check()?;
            counts[i..].iter_mut().zip(&other.counts).for_each(|(sum, b)| sum.add(&a.times(b)));
        }
        Ok(Self { shortest: self.shortest + other.shortest, counts })
    }

    fn heap_bytes(&self) -> usize {
        let digits: usize = self.counts.iter().map(Natural::heap_bytes).sum();
        16 + self.counts.capacity() * size_of::<Natural>() + digits
    }
}

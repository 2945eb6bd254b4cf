//! A sum over walks, some of which are taken away again.
//!
//! Subtraction loses digits. So beside the sum itself this keeps what tells how many are left.

use super::front::{Entry, Times};
use crate::count::sum::Cancellation;

/// Each walk has a whole coefficient, of any sign. In the end those add up to 1 for a path, and to 0
/// for any other walk.
#[derive(Clone, Copy, Default)]
pub struct Walks {
    /// The sums, by those coefficients, of the walks' products and of their absolute values.
    pub value: f64,
    magnitude: f64,
    /// The same with the absolute values of the coefficients too.
    bound: f64,
    /// The sum of the coefficients.
    pub count: f64,
    /// No product has been rounded more often.
    roundings: u32,
}

impl Walks {
    /// One walk, whose product has had so many roundings.
    #[inline]
    pub fn one(value: f64, roundings: u32) -> Self {
        Self { value, magnitude: value.abs(), bound: value.abs(), count: 1.0, roundings }
    }

    /// A factor that changes the coefficients.
    pub fn coefficient(coefficient: f64) -> Self {
        Self { magnitude: coefficient, count: coefficient, ..Self::one(coefficient, 0) }
    }

    /// Whether its value is as accurate as a sum must be.
    #[inline]
    pub fn is_accurate(&self, is_whole: bool) -> bool {
        let Self { magnitude, bound, roundings, .. } = *self;
        Cancellation { magnitude, bound, exponent: 0, roundings: roundings.into() }
            .is_harmless(is_whole)
    }
}

impl Entry for Walks {
    #[inline]
    fn size(&self) -> usize {
        1
    }
}

impl Times<Self> for Walks {
    #[inline]
    fn add_times(&mut self, other: &Self, factor: &Self) -> usize {
        self.value += other.value * factor.value;
        self.magnitude += other.magnitude * factor.magnitude;
        self.bound += other.bound * factor.bound;
        self.count += other.count * factor.count;
        self.roundings = self.roundings.max(other.roundings + factor.roundings + 1) + 1;
        0
    }
}

/// The factor of an arc is itself a product, of an edge's and a vertex's.
impl Times<f64> for Walks {
    #[inline]
    fn add_times(&mut self, other: &Self, &factor: &f64) -> usize {
        self.add_times(other, &Self::one(factor, 1))
    }
}

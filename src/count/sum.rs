//! The sum, over some results, of the product of each one's factors.
//!
//! Additions lose nothing, and each multiplication rounds once. So a sum is off by at most its
//! `magnitude` times a rounding for each factor of a result.

use std::ops::AddAssign;

use super::wide::{Wide, excess, is_in_range, scaled};
use crate::work::Compensated;

/// A float holds all whole numbers below this.
pub const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// What is known of the error of a sum in which terms were taken away again.
pub struct Cancellation {
    /// The sum of the absolute values of the products that are left, and of all that it ever had.
    pub magnitude: f64,
    pub bound: f64,
    /// Those two are to be multiplied by this power of the radix.
    pub exponent: i32,
    /// No product has been rounded more often.
    pub roundings: f64,
}

impl Cancellation {
    /// Whether the sum is as accurate as users are promised: to 1e-9 of its magnitude, and exact if
    /// its factors are whole and a float can hold that.
    #[inline]
    pub fn is_harmless(&self, is_whole: bool) -> bool {
        let Self { magnitude, bound, exponent, roundings } = *self;
        // The magnitude is itself a little off, and a few more roundings follow.
        if is_whole && scaled(magnitude, exponent) < 2.0 * EXACT {
            return scaled(bound, exponent) < EXACT;
        }
        roundings * f64::EPSILON / 2.0 * bound <= 0.9e-9 * magnitude
    }
}

/// The default is that of no results.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    /// These two are to be multiplied by a power of the radix, as in a `Wide`.
    value: Compensated,
    /// The sum of the products' absolute values. It is in range.
    magnitude: f64,
    exponent: i32,
    has_results: bool,
}

impl From<Wide> for Sum {
    /// Of one result.
    #[inline]
    fn from(Wide { mantissa, exponent }: Wide) -> Self {
        Self { value: mantissa.into(), magnitude: mantissa.abs(), exponent, has_results: true }
    }
}

impl From<Compensated> for Sum {
    /// Of some results, whose magnitude is taken to be that of their sum.
    fn from(sum: Compensated) -> Self {
        Wide::ONE.times(sum.value()).into()
    }
}

impl AddAssign for Sum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        if self.exponent == other.exponent {
            self.value += other.value;
            self.magnitude += other.magnitude;
        } else {
            self.add_far(other);
        }
        self.has_results |= other.has_results;
        self.keep_in_range();
    }
}

impl Sum {
    /// The nearest float, which is infinite if the sum is too large.
    pub fn to_float(&self) -> f64 {
        // Adding 0 turns -0 into 0.
        scaled(self.value.value(), self.exponent) + 0.0
    }

    #[inline]
    pub(crate) fn has_results(&self) -> bool {
        self.has_results
    }

    /// Adds `other` times a factor.
    #[inline]
    pub(crate) fn add_times(&mut self, other: &Self, factor: Wide) {
        *self += other.stretched(factor);
    }

    #[inline]
    pub(crate) fn scaled_by(&self, factor: Wide) -> Self {
        let mut product = self.stretched(factor);
        product.keep_in_range();
        product
    }

    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product =
            self.stretched(Wide { mantissa: other.value.value(), exponent: other.exponent });
        product.magnitude = self.magnitude * other.magnitude;
        product.has_results &= other.has_results;
        product.keep_in_range();
        product
    }

    /// Times a factor, which may take it out of range.
    #[inline]
    fn stretched(&self, Wide { mantissa, exponent }: Wide) -> Self {
        Self {
            value: self.value.map(|part| part * mantissa),
            magnitude: self.magnitude * mantissa.abs(),
            exponent: self.exponent.saturating_add(exponent),
            has_results: self.has_results,
        }
    }

    #[inline]
    fn keep_in_range(&mut self) {
        if !is_in_range(self.magnitude) {
            self.set_exponent(self.exponent.saturating_add(excess(self.magnitude)));
        }
    }

    /// False if it may have no results, whatever `has_results` says of a difference.
    pub(crate) fn has_magnitude(&self) -> bool {
        self.magnitude > 0.0
    }

    /// Without some of its results, where each sum has had so many `roundings`. `None` if too few
    /// digits are left.
    pub(crate) fn less(mut self, mut some: Self, roundings: f64, is_whole: bool) -> Option<Self> {
        some.set_exponent(self.exponent);
        let bound = self.magnitude + some.magnitude;
        self.value += some.value.map(|part| -part);
        self.magnitude -= some.magnitude;
        let Self { magnitude, exponent, .. } = self;
        Cancellation { magnitude, bound, exponent, roundings }.is_harmless(is_whole).then_some(self)
    }

    /// Brings the smaller of two to the exponent of the larger.
    #[cold]
    fn add_far(&mut self, mut other: Self) {
        if other.magnitude == 0.0 {
            return;
        } else if self.magnitude == 0.0 || self.exponent < other.exponent {
            self.set_exponent(other.exponent);
        }
        other.set_exponent(self.exponent);
        self.value += other.value;
        self.magnitude += other.magnitude;
    }

    #[cold]
    fn set_exponent(&mut self, exponent: i32) {
        let power = self.exponent.saturating_sub(exponent);
        self.value = self.value.map(|part| scaled(part, power));
        self.magnitude = scaled(self.magnitude, power);
        self.exponent = exponent;
    }
}

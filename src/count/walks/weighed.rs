//! The numbers for a sum of products.

use ndarray::{ArrayView2, ArrayViewMut2, Zip};

use super::number::{Number, Rounding, product_of};
use crate::count::sum::{Cancellation, EXACT, Sum};
use crate::work::{Compensated, GaveUp};

/// A float, or two that together have twice the digits.
pub trait Real: Copy + Default + From<f64> + Send + Sync + 'static {
    const IS_WIDE: bool;

    fn plus(self, other: Self) -> Self;

    fn times(self, other: Self) -> Self;

    fn to_float(self) -> f64;
}

impl Real for f64 {
    const IS_WIDE: bool = false;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline]
    fn to_float(self) -> f64 {
        self
    }
}

impl Real for Compensated {
    const IS_WIDE: bool = true;

    #[inline]
    fn plus(mut self, other: Self) -> Self {
        self += other;
        self
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline]
    fn to_float(self) -> f64 {
        self.value()
    }
}

/// Some walks: the sums of their products and of those products' absolute values, and their number.
#[derive(Clone, Copy, Default)]
pub struct Weighed<R> {
    value: R,
    magnitude: f64,
    count: f64,
}

impl<R: Real> Number for Weighed<R> {
    type Amount = Sum;

    #[inline]
    fn walk(factor: f64) -> Self {
        Self { value: factor.into(), magnitude: factor.abs(), count: 1.0 }
    }

    #[inline]
    fn walks(count: u32) -> Self {
        Self { count: count.into(), ..Self::walk(count.into()) }
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self {
            value: self.value.plus(other.value),
            magnitude: self.magnitude + other.magnitude,
            count: self.count + other.count,
        }
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self {
            value: self.value.times(other.value),
            magnitude: self.magnitude * other.magnitude,
            count: self.count * other.count,
        }
    }

    #[inline]
    fn is_none(self) -> bool {
        self.count == 0.0
    }

    #[inline]
    fn less(self, other: Self, rounding: Rounding) -> Option<Self> {
        let error = rounding.times * f64::EPSILON;
        let count = self.count - other.count;
        if self.count < EXACT && count == 0.0 {
            return Some(Self::default());
        }
        let has_results = self.count < EXACT || count > error * self.count;
        let all = self.magnitude + other.magnitude;
        let value = self.value.plus(other.value.times((-1.0).into()));
        // A wide number rounds only what a float would have lost.
        let bound = if R::IS_WIDE { 4.0 * error * all } else { all };
        // Both are lower bounds.
        let by_magnitudes = self.magnitude - other.magnitude - error * all;
        let magnitude = by_magnitudes.max(value.to_float().abs() - error * bound).max(0.0);
        let cancellation =
            Cancellation { magnitude, bound, exponent: 0, roundings: rounding.times };
        let is_accurate = value.to_float().is_finite()
            && all.is_finite()
            && cancellation.is_harmless(rounding.are_factors_whole);
        (has_results && is_accurate).then_some(Self { value, magnitude, count })
    }

    #[inline]
    fn to_float(self) -> f64 {
        self.value.to_float()
    }

    fn to_amount(self) -> Sum {
        if self.is_none() { Sum::default() } else { Compensated::from(self.to_float()).into() }
    }

    fn multiply(
        left: ArrayView2<Self>,
        right: ArrayView2<Self>,
        product: ArrayViewMut2<Self>,
    ) -> Result<(), GaveUp> {
        if R::IS_WIDE {
            return Err(GaveUp::Imprecise);
        }
        let values = product_of(left, right, Self::to_float);
        let magnitudes = product_of(left, right, |walks| walks.magnitude);
        let counts = product_of(left, right, |walks| walks.count);
        let entries = Zip::from(product).and(&values).and(&magnitudes).and(&counts);
        entries.for_each(|entry, &value, &magnitude, &count| {
            *entry = Self { value: value.into(), magnitude, count };
        });
        Ok(())
    }
}

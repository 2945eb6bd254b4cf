//! The numbers in which terms are evaluated, and those for counts.
//!
//! No term subtracts. So only the last step can lose digits: the terms with a negative coefficient are
//! taken from the others. A number tells there whether it had enough.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use num_bigint::BigUint;

use crate::count::natural::Natural;
use crate::count::semiring::Semiring;
use crate::count::sum::EXACT;
use crate::work::GaveUp;

/// What is known of the error of an answer that is not exact.
#[derive(Clone, Copy)]
pub struct Rounding {
    /// No product has been rounded more often.
    pub times: f64,
    pub are_factors_whole: bool,
}

/// What is known of some walks. The default is that there are none.
pub trait Number: Copy + Default + Send + Sync + 'static {
    /// The same in an answer.
    type Amount: Semiring;

    /// One walk, with a factor that a count ignores.
    fn walk(factor: f64) -> Self;

    /// So many walks whose factor is 1.
    fn walks(count: u32) -> Self;

    fn plus(self, other: Self) -> Self;

    fn times(self, other: Self) -> Self;

    fn is_none(self) -> bool;

    /// `None` if too few digits are left.
    fn less(self, other: Self, rounding: Rounding) -> Option<Self>;

    fn to_float(self) -> f64;

    fn to_amount(self) -> Self::Amount;

    /// Writes the product of two matrices.
    fn multiply(
        left: ArrayView2<Self>,
        right: ArrayView2<Self>,
        product: ArrayViewMut2<Self>,
    ) -> Result<(), GaveUp>;

    #[inline]
    fn add(&mut self, other: Self) {
        *self = self.plus(other);
    }
}

/// The terms with a positive coefficient, and those with a negative one.
#[derive(Clone, Copy, Default)]
pub struct Balance<N> {
    pub given: N,
    pub taken: N,
}

impl<N: Number> Balance<N> {
    #[inline]
    pub fn add(&mut self, term: N, coefficient: i64) {
        let side = if coefficient > 0 { &mut self.given } else { &mut self.taken };
        side.add(term.times(N::walks(coefficient.unsigned_abs() as u32)));
    }

    #[inline]
    pub fn settle(self, rounding: Rounding) -> Option<N> {
        self.given.less(self.taken, rounding)
    }
}

/// All that goes into a sum of products of whole numbers is at most that, unless it is multiplied by 0.
/// So nothing has been rounded on the way to a sum that a float can hold.
impl Number for f64 {
    type Amount = Natural;

    #[inline]
    fn walk(_: f64) -> Self {
        1.0
    }

    #[inline]
    fn walks(count: u32) -> Self {
        count.into()
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self * other
    }

    #[inline]
    fn is_none(self) -> bool {
        self == 0.0
    }

    #[inline]
    fn less(self, other: Self, _: Rounding) -> Option<Self> {
        (self < EXACT).then_some(self - other)
    }

    #[inline]
    fn to_float(self) -> f64 {
        self
    }

    fn to_amount(self) -> Natural {
        (self as u64).into()
    }

    fn multiply(
        left: ArrayView2<Self>,
        right: ArrayView2<Self>,
        mut product: ArrayViewMut2<Self>,
    ) -> Result<(), GaveUp> {
        general_mat_mul(1.0, &left, &right, 0.0, &mut product);
        Ok(())
    }
}

/// A number that is too large stays the greatest.
impl Number for u128 {
    type Amount = Natural;

    #[inline]
    fn walk(_: f64) -> Self {
        1
    }

    #[inline]
    fn walks(count: u32) -> Self {
        count.into()
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        self.saturating_mul(other)
    }

    #[inline]
    fn is_none(self) -> bool {
        self == 0
    }

    fn less(self, other: Self, _: Rounding) -> Option<Self> {
        self.checked_sub(other).filter(|_| self < Self::MAX)
    }

    fn to_float(self) -> f64 {
        self as f64
    }

    fn to_amount(self) -> Natural {
        BigUint::from(self).into()
    }

    /// An entry has only a part of a walk, and so as a rule floats still hold it.
    fn multiply(
        left: ArrayView2<Self>,
        right: ArrayView2<Self>,
        mut product: ArrayViewMut2<Self>,
    ) -> Result<(), GaveUp> {
        let floats = product_of(left, right, Self::to_float);
        product.zip_mut_with(&floats, |entry, &float| *entry = (float as u64).into());
        if floats.iter().all(|&float| float < EXACT) { Ok(()) } else { Err(GaveUp::Imprecise) }
    }
}

/// The product of two matrices, where each entry is taken as some float.
pub fn product_of<N: Copy>(
    left: ArrayView2<N>,
    right: ArrayView2<N>,
    to_float: impl Fn(N) -> f64,
) -> Array2<f64> {
    left.mapv(&to_float).dot(&right.mapv(&to_float))
}

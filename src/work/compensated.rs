//! A sum of floats whose error does not grow with the number of its terms (Knuth's TwoSum).
//!
//! A plain sum of a billion times 0.1 is wrong in its eighth digit.

use std::ops::AddAssign;

/// The sum is `rounded + lost`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compensated {
    rounded: f64,
    lost: f64,
}

impl From<f64> for Compensated {
    #[inline]
    fn from(rounded: f64) -> Self {
        Self { rounded, lost: 0.0 }
    }
}

impl AddAssign for Compensated {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        let rounded = self.rounded + other.rounded;
        let of_other = rounded - self.rounded;
        let lost = (self.rounded - (rounded - of_other)) + (other.rounded - of_other);
        *self = Self { rounded, lost: self.lost + (lost + other.lost) };
    }
}

impl Compensated {
    /// Applies something linear, such as a multiplication.
    #[inline]
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { rounded: change(self.rounded), lost: change(self.lost) }
    }

    #[inline]
    pub fn value(self) -> f64 {
        self.rounded + self.lost
    }
}

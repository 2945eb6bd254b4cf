//! A sum of floats whose error does not grow with the number of its terms (Knuth's TwoSum).
//!
//! A plain sum of a billion times 0.1 is wrong in its eighth digit.

use std::ops::{AddAssign, Mul};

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

impl Mul for Compensated {
    type Output = Self;

    /// The products of the halves are exact, and so tell what the plain product has lost (Dekker, 1971).
    #[inline]
    fn mul(self, other: Self) -> Self {
        let rounded = self.rounded * other.rounded;
        let [high, low] = halves(self.rounded);
        let [other_high, other_low] = halves(other.rounded);
        let lost =
            high * other_high - rounded + high * other_low + low * other_high + low * other_low;
        Self { rounded, lost: lost + (self.rounded * other.lost + self.lost * other.value()) }
    }
}

/// Two floats with half the digits each, which add up to one.
#[inline]
fn halves(value: f64) -> [f64; 2] {
    let stretched = value * f64::from((1 << 27) + 1);
    let high = stretched - (stretched - value);
    [high, value - high]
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

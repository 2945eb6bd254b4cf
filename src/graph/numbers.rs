//! Integers or floats, as a user gives them.

/// With floats, a result passes a bound if it is above it by at most this fraction of it.
pub const TOLERANCE: f64 = 1e-12;

/// No sum of exact weights is this far from 0.
pub const UNBOUNDED: i128 = 1 << 126;

/// A bound on weight or on time. It is whole if the numbers that it bounds are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An integer of at most 65 bits.
    Whole(i128),
    /// A float. Only a bound that no result can keep is infinite.
    Real(f64),
}

impl Number {
    pub(crate) fn rounded(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Real(number) => number,
        }
    }

    /// -1, 0 or 1.
    #[inline]
    pub(crate) fn sign(self) -> i8 {
        match self {
            Self::Whole(number) => number.signum() as i8,
            Self::Real(number) => i8::from(number > 0.0) - i8::from(number < 0.0),
        }
    }

    /// A float that is higher by a fraction of its size, or lower if that is negative.
    pub(crate) fn widened(self, fraction: f64) -> Self {
        match self {
            Self::Real(number) if number.is_finite() => {
                Self::Real((number + fraction * number.abs()).clamp(f64::MIN, f64::MAX))
            }
            other => other,
        }
    }

    /// The lower of two numbers.
    pub(crate) fn min(self, other: Self) -> Self {
        match (self, other) {
            (Self::Whole(one), Self::Whole(other)) => Self::Whole(one.min(other)),
            _ => Self::Real(self.rounded().min(other.rounded())),
        }
    }
}

/// One finite number for each edge. If integers are added, their sizes must add up to one that fits
/// their type.
#[derive(Clone, Debug, PartialEq)]
pub enum Numbers {
    /// Integers.
    Whole(Vec<i64>),
    /// Floats.
    Real(Vec<f64>),
}

impl Numbers {
    /// The numbers at these positions.
    pub(crate) fn pick(&self, positions: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Whole(all) => Self::Whole(positions.map(|i| all[i]).collect()),
            Self::Real(all) => Self::Real(positions.map(|i| all[i]).collect()),
        }
    }

    pub(crate) fn is_less(&self, a: usize, b: usize) -> bool {
        match self {
            Self::Whole(all) => all[a] < all[b],
            Self::Real(all) => all[a] < all[b],
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Whole(all) => all.len(),
            Self::Real(all) => all.len(),
        }
    }
}

//! Weights, which are added as integers so that the order of adding never matters.

use std::sync::OnceLock;

use super::scale::Scale;
use super::{Edge, Potentials};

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
}

/// One finite number for each edge. The sizes of integers must add up to one that fits their type.
#[derive(Clone, Debug)]
pub enum Numbers {
    /// Integers.
    Whole(Vec<i64>),
    /// Floats.
    Real(Vec<f64>),
}

/// Edges beyond the last, such as those of a sink or an apex, weigh nothing.
#[derive(Debug)]
pub struct Weights {
    pub numbers: Numbers,
    /// For floats. Found on first use.
    scale: OnceLock<Scale>,
    /// Likewise: the lightest and the heaviest edge, and the result of `extent`.
    extremes: OnceLock<[Edge; 2]>,
    extent: OnceLock<(i128, i128)>,
    divisor: OnceLock<i128>,
    pub(super) potentials: OnceLock<Option<Potentials>>,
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

impl Weights {
    pub fn new(numbers: Numbers) -> Self {
        let (scale, extremes, extent, divisor, potentials) = Default::default();
        Self { numbers, scale, extremes, extent, divisor, potentials }
    }

    /// The lightest edge and the heaviest. They are the same one if all weigh the same.
    pub fn extremes(&self) -> [Edge; 2] {
        *self.extremes.get_or_init(|| {
            let better = |[low, high]: [usize; 2], i| {
                [
                    if self.numbers.is_less(i, low) { i } else { low },
                    if self.numbers.is_less(high, i) { i } else { high },
                ]
            };
            (0..self.numbers.len()).fold([0; 2], better).map(|i| Edge(i as u32))
        })
    }

    pub fn has_negative(&self) -> bool {
        self.rounded(self.extremes()[0]) < 0.0
    }

    /// The greatest common divisor of the `exact` weights, or 1 if they are all 0.
    pub fn divisor(&self) -> i128 {
        *self.divisor.get_or_init(|| {
            let mut divisor = 0;
            for edge in (0..self.numbers.len() as u32).map(Edge) {
                let mut other = self.exact(edge).abs();
                while divisor != 0 {
                    (other, divisor) = (divisor, other % divisor);
                }
                divisor = other;
            }
            divisor.max(1)
        })
    }

    /// The greatest `exact` weight, times `sign`, of a result that keeps a bound: an upper one if
    /// the sign is 1, and a lower one if it is -1.
    pub fn limit(&self, bound: Number, sign: i8) -> i128 {
        let signed = f64::from(sign) * bound.rounded();
        if signed.is_infinite() {
            return signed.signum() as i128 * UNBOUNDED;
        }
        match (self.scale(), bound) {
            (Some(scale), _) => scale.limit((signed + TOLERANCE * signed.abs()).min(f64::MAX)),
            (None, Number::Whole(bound)) => i128::from(sign) * bound,
            (None, Number::Real(_)) => (signed.floor() as i128).clamp(-UNBOUNDED, UNBOUNDED),
        }
    }

    /// If the weights are floats, and each sum is its `exact` one times some float: that float.
    pub fn unit(&self) -> Option<f64> {
        self.scale()?.unit()
    }

    /// Whether the weights span so wide a range that `exact` rounds some by more than the tolerance.
    #[cfg(feature = "python")]
    pub fn are_too_wide(&self) -> bool {
        let Numbers::Real(all) = &self.numbers else { return false };
        let sizes = all.iter().map(|weight| weight.abs()).filter(|&size| size > 0.0);
        let (least, largest) = (sizes.clone().fold(f64::MAX, f64::min), sizes.fold(0.0, f64::max));
        // One unit serves for any range within this, so most graphs need no scale yet.
        largest / least > 1e16 && self.scale().is_some_and(|scale| scale.loss > TOLERANCE)
    }

    /// The least `exact` weight above 0, and the sum of all their sizes.
    pub fn extent(&self) -> (i128, i128) {
        *self.extent.get_or_init(|| {
            let all = (0..self.numbers.len() as u32).map(|edge| self.exact(Edge(edge)));
            (all.clone().filter(|&weight| weight > 0).min().unwrap_or(1), all.map(i128::abs).sum())
        })
    }

    /// A weight as the nearest float.
    pub fn rounded(&self, edge: Edge) -> f64 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0.0, |&weight| weight as f64),
            Numbers::Real(all) => all.get(edge.0 as usize).copied().unwrap_or(0.0),
        }
    }

    pub(super) fn scale(&self) -> Option<&Scale> {
        let Numbers::Real(all) = &self.numbers else { return None };
        Some(self.scale.get_or_init(|| Scale::new(all)))
    }

    /// A weight as an integer. Sums of these compare as those of the weights do.
    #[inline]
    pub fn exact(&self, edge: Edge) -> i128 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0, |&weight| weight.into()),
            Numbers::Real(all) => {
                let integers = &self.scale.get_or_init(|| Scale::new(all)).integers;
                integers.get(edge.0 as usize).copied().unwrap_or(0)
            }
        }
    }

    /// An `exact` weight, as potentials reduce it if they have been found.
    #[inline]
    pub fn reduced(&self, edge: Edge) -> i128 {
        match self.potentials.get() {
            Some(Some(potentials)) => potentials.reduced.get(edge.0 as usize).copied().unwrap_or(0),
            _ => self.exact(edge),
        }
    }
}

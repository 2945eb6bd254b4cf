//! Weights, and two ways to add them up so that the order of adding never matters.

use std::sync::OnceLock;

use super::Edge;

/// With floats, a result passes a bound if it is above it by at most this fraction of it.
const TOLERANCE: f64 = 1e-12;

/// One finite number for each edge. The sum of all their sizes must fit their type.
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
    /// For floats: each as a multiple of a power of two, and that power. Found on first use.
    units: OnceLock<(Vec<i128>, i32)>,
    /// Likewise: the lightest and the heaviest edge, and the result of `extent`.
    extremes: OnceLock<[Edge; 2]>,
    extent: OnceLock<(i128, i128)>,
}

/// A bound on weight, as a limit on a sum of integer *costs*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    pub(crate) limit: u64,
    /// For floats: the bound, of which a cost is so many parts in 2^52, rounded down.
    bound: f64,
}

const PARTS: f64 = (1u64 << 52) as f64;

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
        Self { numbers, units: OnceLock::new(), extremes: OnceLock::new(), extent: OnceLock::new() }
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

    /// The least `exact` weight above 0, and the sum of all.
    pub fn extent(&self) -> (i128, i128) {
        *self.extent.get_or_init(|| {
            let all = (0..self.numbers.len() as u32).map(|edge| self.exact(Edge(edge)));
            (all.clone().filter(|&weight| weight > 0).min().unwrap_or(1), all.sum())
        })
    }

    /// A weight as the nearest float.
    pub fn rounded(&self, edge: Edge) -> f64 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0.0, |&weight| weight as f64),
            Numbers::Real(all) => all.get(edge.0 as usize).copied().unwrap_or(0.0),
        }
    }

    /// The unit is as small as lets 2^30 of the largest be added. So a float is held exactly unless
    /// it is below 2^-42 of the largest, and else to 2^-95 of that.
    fn units(&self, all: &[f64]) -> &(Vec<i128>, i32) {
        self.units.get_or_init(|| {
            let largest =
                all.iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
            let power = (largest.to_bits() >> 52) as i32 - 1022 - 96;
            (all.iter().map(|&weight| scaled(weight, -power) as i128).collect(), power)
        })
    }

    /// A weight as an integer, in a unit that is the same for the whole graph.
    #[inline]
    pub fn exact(&self, edge: Edge) -> i128 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0, |&weight| weight.into()),
            Numbers::Real(all) => self.units(all).0.get(edge.0 as usize).copied().unwrap_or(0),
        }
    }

    /// A budget that all results of at most this `exact` weight keep, and few others.
    pub fn budget_for(&self, exact: i128) -> Budget {
        match &self.numbers {
            Numbers::Whole(_) => Budget::whole(exact.try_into().unwrap_or(u64::MAX)),
            // A weight may be almost a unit more than its integer.
            Numbers::Real(all) => Budget::real(
                scaled((exact + (1 << 30)) as f64, self.units(all).1)
                    .clamp(f64::MIN_POSITIVE, f64::MAX),
            ),
        }
    }

    /// No result of a greater `exact` weight keeps the budget.
    pub fn most_within(&self, budget: Budget) -> i128 {
        match &self.numbers {
            Numbers::Whole(_) => budget.limit.into(),
            Numbers::Real(all) => (scaled(budget.bound, -self.units(all).1) * (1.0 + 1e-6)) as i128,
        }
    }

    /// What an edge, which is not negative, takes of a budget.
    #[inline]
    pub fn cost(&self, edge: Edge, budget: Budget) -> u64 {
        match &self.numbers {
            Numbers::Whole(all) => all.get(edge.0 as usize).map_or(0, |&weight| weight as u64),
            // 0 / 0 becomes 0, and what is too large the largest.
            Numbers::Real(all) => all
                .get(edge.0 as usize)
                .map_or(0, |&weight| (weight.abs() / budget.bound * PARTS) as u64),
        }
    }
}

/// `value` times 2^`power`, which alone may be too large for a float.
fn scaled(value: f64, power: i32) -> f64 {
    value * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
}

impl Budget {
    /// For integer weights.
    pub fn whole(bound: u64) -> Self {
        Self { limit: bound.min(i64::MAX as u64), bound: bound as f64 }
    }

    /// For float weights. The bound is finite, and not negative.
    pub fn real(bound: f64) -> Self {
        Self { limit: (PARTS * (1.0 + TOLERANCE)) as u64, bound: bound.abs() }
    }

    /// Whether all that keeps this budget surely keeps the other.
    pub(crate) fn is_well_within(self, other: Self) -> bool {
        other.covers(self.bound)
    }

    /// Whether a weight, which may have been rounded, surely keeps this budget.
    pub(crate) fn covers(self, weight: f64) -> bool {
        weight < self.bound * (1.0 - 1e-6)
    }
}

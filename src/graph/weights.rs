//! Weights, and two ways to add them up so that the order of adding never matters.

use std::sync::OnceLock;

use super::{Edge, Potentials};

/// With floats, a result passes a bound if it is above it by at most this fraction of it.
const TOLERANCE: f64 = 1e-12;

/// No sum of exact weights is this far from 0.
pub const UNBOUNDED: i128 = 1 << 126;

/// A bound on weight or on time. It is whole if the numbers that it bounds are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An integer of at most 65 bits.
    Whole(i128),
    /// A finite float.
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
    /// For floats: each as a multiple of a power of two, that power, and whether nothing was lost.
    /// Found on first use.
    units: OnceLock<(Vec<i128>, i32, bool)>,
    /// Likewise: the lightest and the heaviest edge, and the result of `extent`.
    extremes: OnceLock<[Edge; 2]>,
    extent: OnceLock<(i128, i128)>,
    divisor: OnceLock<i128>,
    pub(super) potentials: OnceLock<Option<Potentials>>,
}

/// A bound on weight, as a limit on a sum of integer *costs*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    pub(crate) limit: u64,
    /// For floats: the bound, of which a cost is so many parts in 2^52, rounded down.
    bound: f64,
    /// If costs are the weights as potentials reduce them: the bits that are dropped from each.
    shift: Option<u8>,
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
        let (units, extremes, extent, divisor, potentials) = Default::default();
        Self { numbers, units, extremes, extent, divisor, potentials }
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
    ///
    /// Floats have a tolerance. Weights of both signs can cancel, and so it goes with their size
    /// too.
    pub fn limit(&self, bound: Number, sign: i8) -> i128 {
        match (&self.numbers, bound) {
            (Numbers::Real(all), _) => {
                let (bound, [lightest, heaviest]) = (
                    f64::from(sign) * bound.rounded(),
                    self.extremes().map(|edge| self.rounded(edge)),
                );
                let tolerance = TOLERANCE * bound.abs().max(heaviest.min(-lightest));
                (scaled(bound + tolerance, -self.units(all).1).floor() as i128)
                    .clamp(-UNBOUNDED, UNBOUNDED)
            }
            (_, Number::Whole(bound)) => i128::from(sign) * bound,
            (_, Number::Real(bound)) => {
                ((f64::from(sign) * bound).floor() as i128).clamp(-UNBOUNDED, UNBOUNDED)
            }
        }
    }

    /// The same for a budget.
    pub fn limit_of(&self, budget: Budget) -> i128 {
        let is_whole = matches!(self.numbers, Numbers::Whole(_));
        self.limit(
            if is_whole { Number::Whole(budget.limit.into()) } else { Number::Real(budget.bound) },
            1,
        )
    }

    /// If the weights are floats and `exact` holds each in full: the float that its unit is.
    pub fn unit(&self) -> Option<f64> {
        let Numbers::Real(all) = &self.numbers else { return None };
        let &(_, power, is_exact) = self.units(all);
        (is_exact && power > -1000).then(|| 2f64.powi(power))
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

    /// The unit is as small as lets 2^30 of the largest be added. So a float is held exactly unless
    /// it is below 2^-42 of the largest, and else to 2^-95 of that.
    fn units(&self, all: &[f64]) -> &(Vec<i128>, i32, bool) {
        self.units.get_or_init(|| {
            let largest =
                all.iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
            let power = (largest.to_bits() >> 52) as i32 - 1022 - 96;
            let (factors, mut is_exact) = (factors(-power), true);
            let in_units = |&weight: &f64| {
                let units = weight * factors[0] * factors[1];
                is_exact &= weight == 0.0 || units.abs() >= PARTS;
                units as i128
            };
            (all.iter().map(in_units).collect(), power, is_exact)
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
            _ if budget.is_reduced() => (i128::from(budget.limit) + 1) << budget.shift.unwrap_or(0),
            Numbers::Whole(_) => budget.limit.into(),
            Numbers::Real(all) => (scaled(budget.bound, -self.units(all).1) * (1.0 + 1e-6)) as i128,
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

    /// What an edge, which is not negative, takes of a budget.
    #[inline]
    pub fn cost(&self, edge: Edge, budget: Budget) -> u64 {
        if let Some(shift) = budget.shift {
            return (self.reduced(edge) >> shift).try_into().unwrap_or(u64::MAX);
        }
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
    value * factors(power)[0] * factors(power)[1]
}

fn factors(power: i32) -> [f64; 2] {
    [2f64.powi(power / 2), 2f64.powi(power - power / 2)]
}

impl Budget {
    /// For integer weights.
    pub fn whole(bound: u64) -> Self {
        Self { limit: bound.min(i64::MAX as u64), bound: bound as f64, shift: None }
    }

    /// For float weights. The bound is finite, and not negative.
    pub fn real(bound: f64) -> Self {
        Self { limit: (PARTS * (1.0 + TOLERANCE)) as u64, bound: bound.abs(), shift: None }
    }

    /// For reduced weights, which may add up to `limit`. If that is large, a few more results keep
    /// it.
    pub(crate) fn reduced(limit: i128) -> Self {
        let shift = (i128::BITS - limit.leading_zeros()).saturating_sub(62) as u8;
        Self { limit: (limit >> shift) as u64, bound: 0.0, shift: Some(shift) }
    }

    pub(crate) fn is_reduced(self) -> bool {
        self.shift.is_some()
    }

    pub(crate) fn drops_bits(self) -> bool {
        self.shift > Some(0)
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

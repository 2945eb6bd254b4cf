//! A greatest weight where none is negative, as a limit on a sum of integers of one word.

use super::weights::TOLERANCE;
use super::{Edge, Number, Numbers, Weights};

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

impl Budget {
    /// For integer weights.
    pub fn whole(bound: u64) -> Self {
        Self { limit: bound.min(i64::MAX as u64), bound: bound as f64, shift: None }
    }

    /// For float weights. The bound is not negative. All results keep an infinite one.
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

impl Weights {
    /// The greatest `exact` weight of a result that keeps a budget.
    pub fn limit_of(&self, budget: Budget) -> i128 {
        match self.numbers {
            Numbers::Whole(_) => budget.limit.into(),
            Numbers::Real(_) => self.limit(Number::Real(budget.bound), 1),
        }
    }

    /// A budget that all results of at most this `exact` weight keep, and few others.
    pub fn budget_for(&self, exact: i128) -> Budget {
        match self.scale() {
            None => Budget::whole(exact.try_into().unwrap_or(u64::MAX)),
            Some(scale) => Budget::real(scale.bound(exact).max(f64::MIN_POSITIVE)),
        }
    }

    /// No result of a greater `exact` weight keeps the budget.
    pub fn most_within(&self, budget: Budget) -> i128 {
        match (budget.shift, self.scale()) {
            (Some(shift), _) => (i128::from(budget.limit) + 1) << shift,
            (None, None) => budget.limit.into(),
            (None, Some(scale)) => scale.limit(budget.bound * (1.0 + 1e-6)),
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

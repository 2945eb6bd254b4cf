//! The bounds on weight that a budget cannot hold: a least weight, and a greatest one where weights
//! can be negative.

use std::sync::Arc;

use super::Query;
use crate::graph::{Budget, Dart, Edge, Number, Numbers, TOLERANCE, UNBOUNDED, Weights};

/// The two sides of a range are alike but for their sign.
pub const UPPER: usize = 0;
pub const LOWER: usize = 1;
const SIGNS: [i128; 2] = [1, -1];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WeightRange {
    /// For each side: the most that the exact weight of a result, times the sign, may be.
    pub limits: [Option<i128>; 2],
    /// Floats of both signs can cancel, and leave only their rounding. So on such a side an edge
    /// counts for less by its *leeway*, which is its size without so many of the last bits.
    pub leeway: [Option<u8>; 2],
    /// The side whose limit falls during the search, by `Trail::limit`: branch and bound.
    pub sought: Option<usize>,
    /// True if the query's budget, of reduced weights, keeps the upper limit exactly.
    pub is_budgeted: bool,
}

impl WeightRange {
    /// The limit of a side, if the search has to keep it.
    pub fn to_keep(self, side: usize) -> Option<i128> {
        let limit = self.limits[side].filter(|_| !(side == UPPER && self.is_budgeted));
        limit.or((self.sought == Some(side)).then_some(UNBOUNDED))
    }
}

impl Query {
    /// Only the results whose weight is at least `min`, and at most `max`. The graph has weights.
    ///
    /// `rounding` is the fraction by which floats may be off, if they came from a narrower type.
    pub fn weighing(self, min: Option<Number>, max: Option<Number>, rounding: f64) -> Self {
        let Some(weights) = self.graph.weights().filter(|_| min.or(max).is_some()) else {
            return self;
        };
        let widened = |bound: Number, sign: f64| match bound {
            Number::Real(bound) if bound.is_finite() => {
                Number::Real((bound + sign * rounding * bound.abs()).clamp(f64::MIN, f64::MAX))
            }
            other => other,
        };
        let (min, max) = (min.map(|min| widened(min, -1.0)), max.map(|max| widened(max, 1.0)));
        let budget = max.filter(|max| max.rounded() >= 0.0 && !weights.has_negative());
        let limit = |bound: Option<Number>, sign| bound.map(|bound| weights.limit(bound, sign));
        let limits = [limit(max.filter(|_| budget.is_none()), 1), limit(min, -1)];
        let leeway = limits.map(|limit| leeway(weights, limit?, rounding.max(TOLERANCE)));
        let budget = budget.map(|max| match weights.numbers {
            Numbers::Whole(_) => {
                Budget::whole(weights.limit(max, 1).try_into().unwrap_or(u64::MAX))
            }
            Numbers::Real(_) => Budget::real(max.rounded()),
        });
        self.without_roots().max_weight(budget).with_range(WeightRange {
            limits,
            leeway,
            ..WeightRange::default()
        })
    }

    /// For each side of the range: no result has a greater `exact` weight, times the sign.
    pub(crate) fn outer_limits(&self) -> [Option<i128>; 2] {
        let WeightRange { limits, leeway, .. } = self.range();
        [UPPER, LOWER].map(|side| {
            let of_all = self.graph.weights().zip(leeway[side]);
            Some(limits[side]? + of_all.map_or(0, |(weights, bits)| weights.extent().1 >> bits))
        })
    }

    /// What an edge takes of the limit of a side.
    #[inline]
    pub(crate) fn toward_limit(&self, edge: Edge, side: usize) -> i128 {
        let exact = self.exact(edge);
        let leeway = self.range.as_ref().and_then(|range| range.leeway[side]);
        SIGNS[side] * exact - leeway.map_or(0, |bits| exact.abs() >> bits)
    }

    pub(crate) fn range(&self) -> WeightRange {
        self.range.as_deref().copied().unwrap_or_default()
    }

    pub(crate) fn with_range(mut self, range: WeightRange) -> Self {
        self.set_range(range);
        self
    }

    pub(crate) fn set_range(&mut self, range: WeightRange) {
        self.range = (range.limits != [None; 2] || range.sought.is_some()).then(|| Arc::new(range));
    }

    /// The limits of both sides, whether the range or the budget holds them.
    pub(crate) fn weight_limits(&self) -> [Option<i128>; 2] {
        let [upper, lower] = self.range().limits;
        let budget =
            self.graph.weights().zip(self.max_weight).filter(|(_, budget)| !budget.is_reduced());
        [upper.or(budget.map(|(weights, budget)| weights.limit_of(budget))), lower]
    }

    /// Whether results are compared by weights, some of which are negative.
    pub(crate) fn is_signed(&self) -> bool {
        self.weights().is_some_and(Weights::has_negative)
    }

    #[inline]
    pub(crate) fn exact(&self, edge: Edge) -> i128 {
        self.graph.weights().map_or(0, |weights| weights.exact(edge))
    }

    /// `worth`, as potentials reduce it if there are any.
    #[inline]
    pub(crate) fn reduced_worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.reduced(edge))
    }

    pub(crate) fn is_in_range(&self, darts: &[Dart]) -> bool {
        self.range.as_ref().is_none_or(|range| {
            let sum = |side| darts.iter().map(move |dart| self.toward_limit(dart.edge(), side));
            let keeps =
                |side: usize| range.limits[side].is_none_or(|limit| limit >= sum(side).sum());
            keeps(UPPER) && keeps(LOWER)
        })
    }
}

/// The leeway for weights that may be off by a `fraction`, unless it changes no result.
fn leeway(weights: &Weights, limit: i128, fraction: f64) -> Option<u8> {
    let [lightest, heaviest] = weights.extremes().map(|edge| weights.rounded(edge));
    if matches!(weights.numbers, Numbers::Whole(_)) || lightest >= 0.0 || heaviest <= 0.0 {
        return None;
    }
    let (bits, divisor) = (-fraction.log2().round() as u8, weights.divisor());
    let outer_limit = limit + (weights.extent().1 >> bits);
    (limit.div_euclid(divisor) != outer_limit.div_euclid(divisor)).then_some(bits)
}

//! The bounds on weight that a budget cannot hold: a least weight, and a greatest one where weights
//! can be negative.

use std::sync::Arc;

use super::Query;
use crate::graph::{Budget, Dart, Edge, Number, Numbers, UNBOUNDED, Weights};

/// The two sides of a range are alike but for their sign.
pub const UPPER: usize = 0;
pub const LOWER: usize = 1;
pub const SIGNS: [i128; 2] = [1, -1];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WeightRange {
    /// For each side: the most that the exact weight of a result, times the sign, may be.
    pub limits: [Option<i128>; 2],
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
    pub fn weighing(self, min: Option<Number>, max: Option<Number>) -> Self {
        let Some(weights) = self.graph.weights().filter(|_| min.or(max).is_some()) else {
            return self;
        };
        let budget = max.filter(|max| max.rounded() >= 0.0 && !weights.has_negative());
        let limit = |bound: Option<Number>, sign| bound.map(|bound| weights.limit(bound, sign));
        let limits = [limit(max.filter(|_| budget.is_none()), 1), limit(min, -1)];
        let budget = budget.map(|max| match weights.numbers {
            Numbers::Whole(_) => {
                Budget::whole(weights.limit(max, 1).try_into().unwrap_or(u64::MAX))
            }
            Numbers::Real(_) => Budget::real(max.rounded()),
        });
        self.without_roots()
            .max_weight(budget)
            .with_range(WeightRange { limits, ..WeightRange::default() })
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
            let weight: i128 = darts.iter().map(|dart| self.exact(dart.edge())).sum();
            range
                .limits
                .iter()
                .zip(SIGNS)
                .all(|(limit, sign)| limit.is_none_or(|limit| sign * weight <= limit))
        })
    }
}

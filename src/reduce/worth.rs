//! What the results of a problem are compared by: their weight, or else their length.

use std::sync::Arc;

use super::problem::Problem;
use crate::graph::{Column, Dart, Edge};
use crate::query::{Budget, Condition, Side, Total};

impl Problem {
    /// The weights, if results are compared by them.
    #[inline]
    pub(crate) fn weights(&self) -> Option<&Arc<Column>> {
        self.graph.weights().filter(|_| self.is_weighted)
    }

    /// Whether results are compared by weights, some of which are negative.
    pub(crate) fn is_signed(&self) -> bool {
        self.weights().is_some_and(|weights| weights.has_negative())
    }

    /// What an edge adds to a result when results are compared: its weight as an integer, or 1.
    #[inline]
    pub(crate) fn worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.exact(edge))
    }

    /// `worth`, as potentials reduce it if there are any.
    #[inline]
    pub(crate) fn reduced_worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.reduced(edge))
    }

    /// Whether results are compared by this column.
    pub(crate) fn is_weighted_by(&self, column: &Arc<Column>) -> bool {
        self.weights().is_some_and(|weights| Arc::ptr_eq(weights, column))
    }

    /// The first budget on the weights, if results are compared by those.
    pub(crate) fn budget_of_weights(&self) -> Option<&Budget> {
        self.conditions.budgets().find(|budget| self.is_weighted_by(&budget.column))
    }

    /// If results are compared by weight, and that has an upper bound: the most that one can weigh.
    pub(crate) fn greatest_weight(&self) -> Option<i128> {
        let weights = self.weights()?;
        let limit = |condition: &Condition| match condition {
            Condition::Budget(it) if self.is_weighted_by(&it.column) && !it.is_reduced() => {
                Some(it.outer_limit())
            }
            Condition::Total(it) if self.is_weighted_by(&it.column) && it.side == Side::AtMost => {
                it.outer_limit()
            }
            _ => None,
        };
        let limit = self.conditions.iter().filter_map(limit).min()?;
        Some(limit - limit.rem_euclid(weights.divisor()))
    }

    /// Whether no result is worth as little as these darts, by the bound on its length or weight.
    pub(crate) fn is_worth_too_little(&self, darts: &[Dart]) -> bool {
        if !self.is_weighted {
            return (darts.len() as u32) < self.min_length;
        }
        let total = self.conditions.total(Side::AtLeast);
        let limit = total.filter(|it| self.is_weighted_by(&it.column)).and_then(Total::outer_limit);
        let worth: i128 = darts.iter().map(|dart| self.worth(dart.edge())).sum();
        limit.is_some_and(|limit| worth < -limit)
    }

    /// The bound on one side of the weight. It becomes the one that a search prunes by.
    pub(crate) fn edit_weight(&mut self, side: Side, edit: impl FnOnce(&mut Total)) {
        let Some(weights) = self.graph.weights() else { return };
        let mut found = None;
        self.conditions.retain(|condition| match condition {
            Condition::Total(total)
                if found.is_none() && total.side == side && Arc::ptr_eq(&total.column, weights) =>
            {
                found = Some(total.clone());
                false
            }
            _ => true,
        });
        let mut total = found.unwrap_or_else(|| Total::unbounded(weights, side));
        edit(&mut total);
        self.conditions.push_front(Condition::Total(total));
    }
}

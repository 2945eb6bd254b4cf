//! What a result may spend of anything but that by which it is ordered: edges, or a budget.

use super::measure::Measure;
use super::tree::Tree;
use crate::graph::{Dart, Edge};
use crate::reduce::{Problem, Stages};
use crate::work::Trail;

pub struct Limit {
    pub measure: Measure,
    most: u64,
    /// The cheapest ways to the targets, if all results have the same ones. Made at its first use.
    tree: Option<Tree>,
}

impl Limit {
    /// Those of a problem. A bound on what it is ordered by is where the order ends.
    pub fn all_of(problem: &Problem) -> Vec<Self> {
        let length = problem.max_length.filter(|_| problem.is_weighted);
        let length = length.map(|most| (Measure::Length, most.into()));
        let budgets = problem.conditions.budgets();
        let budgets = budgets.filter(|budget| !problem.is_weighted_by(&budget.column));
        let budgets = budgets.map(|budget| (Measure::Cost(budget.clone()), budget.limit));
        let limit = |(measure, most)| Self { measure, most, tree: None };
        length.into_iter().chain(budgets).map(limit).collect()
    }

    #[inline]
    pub fn cost(&self, problem: &Problem, edge: Edge) -> u64 {
        self.measure.of(problem, edge) as u64
    }

    /// What some darts leave of it, unless they break it.
    #[inline]
    pub fn left_after(&self, problem: &Problem, darts: &[Dart]) -> Option<u64> {
        self.spend(problem, self.most, darts)
    }

    /// Likewise of what is `left`.
    #[inline]
    pub fn spend(&self, problem: &Problem, left: u64, darts: &[Dart]) -> Option<u64> {
        darts.iter().try_fold(left, |left, dart| left.checked_sub(self.cost(problem, dart.edge())))
    }

    /// Whether what is `left` may be enough to go on from a spot to a target.
    #[inline]
    pub fn may_suffice(&self, left: u64, spot: u32) -> bool {
        self.tree.as_ref().is_none_or(|tree| tree.least(spot) <= left.into())
    }

    /// Lets its tree have taken so many steps, unless that has come to the limit.
    pub fn grow_tree(
        &mut self,
        problem: &Problem,
        stages: &Stages,
        steps: usize,
        trail: &mut Trail,
    ) {
        if self.tree.is_none() {
            self.tree = Tree::new(problem, stages, self.measure.clone());
        }
        if let Some(tree) = &mut self.tree {
            tree.grow_until(problem, stages, steps, self.most.into(), trail);
        }
    }
}

//! What a result may spend of anything but that by which it is ordered: edges, or a budget.

use super::tree::{Measure, Tree};
use crate::graph::{Dart, Edge, Vertex};
use crate::reduce::{Problem, Stages};
use crate::work::Trail;

pub struct Limit {
    measure: Measure,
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
        darts
            .iter()
            .try_fold(self.most, |left, dart| left.checked_sub(self.cost(problem, dart.edge())))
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
        targets: &[Vertex],
        steps: usize,
        trail: &mut Trail,
    ) {
        let new = || Tree::new(problem, stages, targets, self.measure.clone());
        self.tree.get_or_insert_with(new).grow_until(
            problem,
            stages,
            steps,
            self.most.into(),
            trail,
        );
    }
}

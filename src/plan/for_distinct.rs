//! How the lists of vertices are found without going through all choices among parallel edges.

use super::planner::Planner;
use crate::query::Class;
use crate::reduce::Problem;

impl Planner {
    /// Problems whose results have all lists of vertices that those of this one have, the last
    /// first.
    pub(crate) fn for_distinct(&self, mut problem: Problem) -> Vec<Problem> {
        // Bundles take parallel edges together, and few edges have the same time.
        if problem.conditions.has(Class::Step) {
            problem.spares_choices = true;
            return vec![problem];
        }
        let mut pairs = None;
        // Without directions a cycle of two edges needs two that are parallel.
        if problem.asks_for_cycles() && !problem.graph.is_directed() && problem.min_length <= 2 {
            let mut short = problem.clone();
            short.max_length = Some(problem.longest().min(2));
            short.unpaid = short.avoid_needless_edges(2);
            pairs = Some(short);
        }
        problem.unpaid = problem.avoid_needless_edges(1);
        [problem].into_iter().chain(pairs).collect()
    }
}

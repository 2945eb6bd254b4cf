//! A bound on weight. A walk carries what it has left of the budget.

use super::{Condition, Site};
use crate::graph::Dart;
use crate::pruned::bounds::{Costs, DistanceBounds};
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

pub struct Weight {
    bounds: DistanceBounds<Costs>,
}

impl Weight {
    pub fn new() -> Self {
        Self { bounds: DistanceBounds::new(Costs::default()) }
    }
}

impl Condition for Weight {
    type Carried = u64;

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<u64> {
        query.budget_after(darts)
    }

    #[inline]
    fn step(&self, _: &Walk, left: u64, place: usize, to: u32) -> (u64, bool) {
        let (left, is_over) = left.overflowing_sub(self.bounds.metric.of_arcs[place]);
        (left, !is_over & (self.bounds.get(to) <= left))
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, left: u64, _: &mut Trail) -> bool {
        self.bounds.get(v) <= left || walk.hops.is_blocked(v)
    }

    fn reset(&mut self, walk: &mut Walk, Site { query, subgraph, .. }: Site) -> usize {
        let (ball, costs) = (&walk.ball, &mut self.bounds.metric);
        costs.limit = query.budget_after(&[]).unwrap_or(0);
        for (costs, edges) in
            [(&mut costs.of_arcs, &ball.edges), (&mut costs.of_arcs_in, &ball.edges_in)]
        {
            costs.clear();
            costs.extend(edges.iter().map(|&edge| query.cost(subgraph.outer_edge(edge))));
        }
        self.bounds.reset(ball);
        0
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.bounds.measure_around(&walk.ball, |v| walk.hops.is_blocked(v))
    }

    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        self.bounds.repair(&walk.ball, v, end)
    }
}

//! A budget. A walk carries what it has left of it.

use super::pruner::Pruner;
use crate::graph::{Dart, Out};
use crate::list::pruned::ball::Ball;
use crate::list::pruned::bounds::{Costs, DistanceBounds};
use crate::list::pruned::walk::{Site, Walk};
use crate::query::Budget;
use crate::work::Trail;

pub struct WithinBudget {
    budget: Budget,
    bounds: DistanceBounds<Costs>,
}

impl WithinBudget {
    pub fn new(budget: &Budget) -> Self {
        let costs = Costs { limit: budget.limit, ..Costs::default() };
        Self { budget: budget.clone(), bounds: DistanceBounds::new(costs) }
    }
}

impl Pruner for WithinBudget {
    type Carried = u64;

    fn start(&self, darts: &[Dart]) -> Option<u64> {
        self.budget.left_after(darts)
    }

    #[inline]
    fn step(&self, _: &Walk, left: u64, place: usize, to: u32) -> (u64, bool) {
        let (left, is_over) = left.overflowing_sub(self.bounds.metric.of_arcs[Out][place]);
        (left, !is_over & (self.bounds.get(to) <= left))
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, left: u64, _: &mut Trail) -> bool {
        self.bounds.get(v) <= left || walk.hops.is_blocked(v)
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        let cost = |_, edge| self.budget.cost(site.subgraph.outer_edge(edge));
        ball.map_arcs(&mut self.bounds.metric.of_arcs, cost);
        self.bounds.reset(ball);
        0
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.bounds.measure_around(&walk.ball, &walk.hops)
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.bounds.repair(&walk.ball, v, end)
    }
}

//! Stops in a graph with times. A walk takes only the arcs from which it can still get to each stop
//! that it owes, in time. The stops themselves are kept by `Heading`.

use std::sync::Arc;

use crate::distance::{MarkedArc, NO_WALK, TimedWalks};
use crate::graph::{Dart, Graph, In, Time};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::pruners::pruner::Pruner;
use crate::list::pruned::walk::{Site, Walk};
use crate::query::{Step, Stops};

/// The first stops have a bit each. The others are not looked at.
type Mask = u8;

/// The stops that an arc passes, and those that a walk which starts with it can pass.
#[derive(Clone, Copy, Default)]
struct Outlook {
    passes: Mask,
    leads_to: Mask,
}

pub struct StopsInTime {
    stops: Arc<Stops>,
    step: Step,
    graph: Arc<Graph>,
    of_arcs: Vec<Outlook>,
}

fn bit(stop: usize) -> Mask {
    Mask::checked_shl(1, stop as u32).unwrap_or(0)
}

impl StopsInTime {
    pub fn new(stops: &Arc<Stops>, step: &Step, graph: &Arc<Graph>) -> Self {
        let graph = Arc::clone(graph);
        Self { stops: Arc::clone(stops), step: step.clone(), graph, of_arcs: Vec::new() }
    }
}

impl Pruner for StopsInTime {
    /// The stops that are owed.
    type Carried = Mask;

    fn start(&self, darts: &[Dart]) -> Option<Mask> {
        let ends = darts.iter().flat_map(|dart| self.graph.ends(dart.edge()));
        let owed = self.stops.owed(ends, darts.iter().map(|dart| dart.edge()));
        Some(owed.fold(0, |mask, stop| mask | bit(stop)))
    }

    #[inline]
    fn step(&self, _: &Walk, owed: Mask, place: usize, _: u32) -> (Mask, bool) {
        let Outlook { passes, leads_to } = self.of_arcs[place];
        (owed & !passes, owed & !leads_to == 0)
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        let mut arcs = Vec::new();
        self.of_arcs.clear();
        for tail in 0..ball.len() as u32 {
            for (arc, place) in ball.arcs(tail).iter().zip(ball.first_arc(tail)..) {
                let head = arc.to.max(GOAL);
                let edge = site.edge(ball.edges()[place]);
                let at_head = site.vertex(ball, head).and_then(|v| self.stops.of_vertex(v));
                let passed = at_head.into_iter().chain(edge.and_then(|it| self.stops.of_edge(it)));
                let passes = passed.fold(0, |mask, stop| mask | bit(stop as usize));
                self.of_arcs.push(Outlook { passes, leads_to: 0 });
                let time = edge.map_or(Time::MAX, |edge| self.step.column.time(edge));
                arcs.push((MarkedArc { ends: [tail, head], time, cost: 0, marks: 0 }, place));
            }
        }
        arcs.sort_unstable_by_key(|(arc, _)| arc.time);
        let mut walks = TimedWalks::new(ball.len(), 0, self.step.is_strict);
        walks.arcs = arcs.iter().map(|&(arc, _)| arc).collect();
        let stops = self.stops.list.len().min(Mask::BITS as usize);
        for stop in (0..stops).map(bit) {
            let passes = |i: usize| self.of_arcs[arcs[i].1].passes & stop != 0;
            let rests = walks.lightest(In, |i| passes(i).then_some((0, 0)));
            for (&(_, place), rest) in arcs.iter().zip(rests) {
                self.of_arcs[place].leads_to |= if rest == NO_WALK { 0 } else { stop };
            }
        }
        (2 + stops) * ball.size()
    }
}

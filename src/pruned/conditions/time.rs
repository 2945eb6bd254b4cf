//! Edges that follow each other in time. A walk carries the times between which its next edge must
//! lie.
//!
//! Its ball has only the edges within the window of one first edge. The bound is each vertex's
//! latest departure. Without a `max_wait` that is exact once it has been measured, and the delay is
//! polynomial.

use super::{Condition, Site};
use crate::graph::{Dart, Departures, Time};
use crate::pruned::ball::GOAL;
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

#[derive(Default)]
pub struct InTime {
    /// For each arc: its time, and the earliest and the latest time of the next. An arc to a sink
    /// has none.
    of_arcs: Vec<Option<(Time, [Time; 2])>>,
    departures: Departures,
}

impl Condition for InTime {
    type Carried = [Time; 2];

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<[Time; 2]> {
        let (timing, times) = query.timing().zip(query.graph.times())?;
        let time = times.of(darts.last()?.edge());
        Some([time + timing.gap(), times.deadline(time, timing.wait)])
    }

    #[inline]
    fn step(&self, _: &Walk, before: [Time; 2], place: usize, _: u32) -> ([Time; 2], bool) {
        self.of_arcs[place].map_or((before, true), |(time, next)| {
            (next, (before[0] <= time) & (time <= before[1]))
        })
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, [earliest, _]: [Time; 2], _: &mut Trail) -> bool {
        earliest <= self.departures.latest(v) || walk.hops.is_blocked(v)
    }

    fn reset(&mut self, Walk { ball, .. }: &mut Walk, Site { query, subgraph, .. }: Site) -> usize {
        let Some((timing, times)) = query.timing().zip(query.graph.times()) else { return 0 };
        self.of_arcs.clear();
        self.departures.reset(ball.len(), timing.gap());
        for v in 0..ball.len() as u32 {
            for (arc, &edge) in ball.arcs(v).iter().zip(&ball.edges[ball.first_arc(v)..]) {
                let edge = Some(subgraph.outer_edge(edge))
                    .filter(|edge| (edge.0 as usize) < query.graph.edge_count());
                let time = edge.map(|edge| times.of(edge));
                self.of_arcs.push(
                    time.map(|time| {
                        (time, [time + timing.gap(), times.deadline(time, timing.wait)])
                    }),
                );
                self.departures.add([v, arc.to.max(GOAL)], time.unwrap_or(Time::MAX));
            }
        }
        ball.size()
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.departures.measure(|v| v == GOAL, |v| walk.hops.is_blocked(v))
    }

    fn repair(&mut self, walk: &mut Walk, v: u32, _: u32) -> usize {
        self.departures.repair(v, false, |v| walk.hops.is_blocked(v))
    }
}

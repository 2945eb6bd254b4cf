//! A step, such as the order of time. A walk carries the values between which its next edge must
//! lie.
//!
//! Its ball has only the edges within the window of one first edge. The bound is each vertex's
//! latest departure. Without a greatest rise that is exact once it has been measured, and the delay
//! is polynomial.

use super::pruner::Pruner;
use crate::distance::{Departures, TimedArc};
use crate::graph::{Dart, Edge, Time};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::walk::{Site, Walk};
use crate::query::Step;
use crate::work::Trail;

#[derive(Clone, Copy, Default)]
pub struct Allowed {
    earliest: Time,
    latest: Time,
}

pub struct InStep {
    step: Step,
    /// For each arc that has a value: that, and what it allows the next.
    of_arcs: Vec<Option<(Time, Allowed)>>,
    departures: Departures,
}

impl InStep {
    pub fn new(step: &Step) -> Self {
        Self { step: step.clone(), of_arcs: Vec::new(), departures: Departures::default() }
    }

    fn after(&self, edge: Edge) -> (Time, Allowed) {
        let time = self.step.column.time(edge);
        (time, Allowed { earliest: time + self.step.gap(), latest: self.step.until(time) })
    }
}

impl Pruner for InStep {
    type Carried = Allowed;

    fn start(&self, darts: &[Dart]) -> Option<Allowed> {
        Some(self.after(darts.last()?.edge()).1)
    }

    #[inline]
    fn step(&self, _: &Walk, before: Allowed, place: usize, _: u32) -> (Allowed, bool) {
        match self.of_arcs[place] {
            Some((time, next)) => (next, (before.earliest <= time) & (time <= before.latest)),
            None => (before, true),
        }
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, allowed: Allowed, _: &mut Trail) -> bool {
        allowed.earliest <= self.departures.latest(v) || walk.hops.is_blocked(v)
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        self.of_arcs =
            ball.edges().iter().map(|&edge| Some(self.after(site.edge(edge)?))).collect();
        let mut arcs = Vec::with_capacity(self.of_arcs.len());
        for tail in 0..ball.len() as u32 {
            for (arc, value) in ball.arcs(tail).iter().zip(&self.of_arcs[ball.first_arc(tail)..]) {
                let time = value.map_or(Time::MAX, |(time, _)| time);
                arcs.push(TimedArc { tail, head: arc.to.max(GOAL), time });
            }
        }
        self.departures.reset(ball.len(), self.step.gap());
        self.departures.load(&arcs);
        ball.size()
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.departures.measure(|v| v == GOAL, |v| walk.hops.is_blocked(v))
    }

    fn repair(&mut self, walk: &Walk, v: u32, _: u32) -> usize {
        self.departures.repair(v, false, |v| walk.hops.is_blocked(v))
    }
}

//! The events that results in time can use, as far as walks tell.
//!
//! An event is kept if some walk by it respects time, passes the stops, and keeps a limit. That is
//! tested for each limit in turn. Waiting is not looked at.

use std::sync::Arc;

use super::problem::Problem;
use crate::distance::{MarkedArc, NO_WALK, TimedWalks};
use crate::graph::{Edge, Event, In, Out, Timeline, Vertex};
use crate::query::{Step, Stop};

/// Only so many stops are looked at, since the work doubles with each.
const MOST_STOPS: usize = 3;

/// What is added up along a walk.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Metric {
    Length,
    Budget,
    /// Nothing is. But where time starts over, a cycle must come back to its stop before it left.
    Time,
}

pub struct InTime {
    problem: Problem,
    timeline: Arc<Timeline>,
    /// Each is a mark of the walks.
    stops: Vec<Stop>,
    walks: TimedWalks,
}

impl InTime {
    pub fn new(problem: &Problem, step: &Step) -> Self {
        let Problem { graph, goal, conditions, .. } = problem;
        let stops = conditions.stops().into_iter().flat_map(|stops| &stops.list);
        let stops = stops.filter(|stop| stop.is_passed_once(graph, goal.is_cycles()));
        // An edge says more than a vertex does.
        let stops: Vec<Stop> = stops.rev().take(MOST_STOPS).cloned().collect();
        Self {
            problem: problem.clone(),
            timeline: Arc::clone(problem.timeline(step)),
            walks: TimedWalks::new(graph.vertex_count(), stops.len(), step.is_strict),
            stops,
        }
    }

    /// Keeps those of some positions, which are in order, that a result may use. Returns the steps
    /// taken.
    pub fn sift(&mut self, events: &mut Vec<u32>) -> usize {
        let anchor = self.stops.first().filter(|_| self.problem.goal.is_cycles());
        let anchor = anchor.map(|stop| match stop {
            Stop::Vertex(v) => *v,
            Stop::Edges(edges) => self.problem.graph.ends(edges[0])[0],
        });
        if self.problem.goal.is_cycles() && anchor.is_none() {
            return 0;
        }
        let mut steps = 0;
        for metric in self.metrics(anchor.is_some()) {
            steps += (4 + 4 * self.walks.sets) * events.len();
            self.load(events, metric);
            let are_kept = match anchor {
                Some(anchor) => self.around(anchor, events, metric),
                None => self.between_ends(events, metric, false),
            };
            keep(events, &are_kept);
        }
        steps
    }

    /// The same for the results that start with the first of them. None is left if there are none.
    pub fn sift_after_first(&mut self, events: &mut Vec<u32>) -> usize {
        let mut steps = 0;
        for metric in self.metrics(false) {
            steps += (4 + 2 * self.walks.sets) * events.len();
            self.load(events, metric);
            let are_kept = self.between_ends(events, metric, true);
            keep(events, if are_kept.first() == Some(&true) { &are_kept } else { &[] });
        }
        steps
    }

    fn metrics(&self, wraps: bool) -> Vec<Metric> {
        let has_budget = self.problem.conditions.budget().is_some();
        let has_length = self.problem.max_length.is_some();
        let metrics = [
            (Metric::Budget, has_budget),
            (Metric::Length, has_length),
            (Metric::Time, wraps || !(has_budget || has_length)),
        ];
        metrics.into_iter().filter(|&(_, is_there)| is_there).map(|(metric, _)| metric).collect()
    }

    fn limit(&self, metric: Metric) -> u64 {
        match metric {
            Metric::Length => self.problem.longest().into(),
            Metric::Budget => self.problem.conditions.budget().map_or(0, |budget| budget.limit),
            Metric::Time => NO_WALK - 1,
        }
    }

    fn load(&mut self, events: &[u32], metric: Metric) {
        let Self { problem, timeline, stops, walks } = self;
        let arc = |&position: &u32| {
            let Event { from, to, .. } = timeline.events[position as usize];
            let edge = timeline.darts[position as usize].edge();
            let cost = match metric {
                Metric::Length => 1,
                Metric::Budget => problem.conditions.cost(edge),
                Metric::Time => 0,
            };
            let time = timeline.times[position as usize];
            MarkedArc { ends: [from.0, to.0], time, cost, marks: marks(stops, to, Some(edge)) }
        };
        walks.arcs.clear();
        walks.arcs.extend(events.iter().map(arc));
    }

    /// For each event: whether a walk by it leads from a source to a target. If they start
    /// `with_first`, that may be back to where they start.
    fn between_ends(&mut self, events: &[u32], metric: Metric, with_first: bool) -> Vec<bool> {
        let limit = self.limit(metric);
        let Self { problem: Problem { goal, .. }, timeline, stops, walks } = self;
        let event = |place: usize| timeline.events[events[place] as usize];
        let before = walks.lightest(Out, |place| {
            let from = event(place).from;
            let starts =
                if with_first { place == 0 } else { goal.sources().binary_search(&from).is_ok() };
            // A cycle passes its first vertex at its end.
            starts.then(|| (if goal.is_cycles() { 0 } else { marks(stops, from, None) }, 0))
        });
        let after = walks.lightest(In, |place| {
            let to = event(place).to;
            let ends = if goal.is_cycles() {
                to == event(0).from
            } else {
                goal.targets().binary_search(&to).is_ok()
            };
            ends.then_some((0, 0))
        });
        (0..events.len()).map(|place| walks.by(place, &before, &after) <= limit).collect()
    }

    /// The same for the walks from a vertex back to it, in which time may start over once.
    fn around(&mut self, anchor: Vertex, events: &[u32], metric: Metric) -> Vec<bool> {
        let limit = self.limit(metric);
        let Self { timeline, walks, .. } = self;
        let event = |place: usize| timeline.events[events[place] as usize];
        // A walk pays for leaving early and for coming back late, by the places of those times.
        let by_time = |cost: u32| (0, if metric == Metric::Time { cost.into() } else { 0 });
        let end = timeline.len();
        let wrapped_limit = if metric == Metric::Time { end.into() } else { limit };
        let before = walks
            .lightest(Out, |i| (event(i).from == anchor).then(|| by_time(end - event(i).ties[0])));
        let after =
            walks.lightest(In, |i| (event(i).to == anchor).then(|| by_time(event(i).ties[0])));
        let wrapped_before = walks.wrapped(Out, &before);
        let wrapped_after = walks.wrapped(In, &after);
        let is_kept = |place| {
            walks.by(place, &before, &after) <= limit
                || walks.by(place, &wrapped_before, &after) <= wrapped_limit
                || walks.by(place, &before, &wrapped_after) <= wrapped_limit
        };
        (0..events.len()).map(is_kept).collect()
    }
}

/// The stops that a walk passes when it comes to a vertex, perhaps by an edge.
fn marks(stops: &[Stop], v: Vertex, edge: Option<Edge>) -> usize {
    let is_passed = |stop: &Stop| match stop {
        Stop::Vertex(stop) => *stop == v,
        Stop::Edges(_) => edge.is_some_and(|edge| stop.has_edge(edge)),
    };
    stops.iter().rev().fold(0, |marks, stop| marks << 1 | usize::from(is_passed(stop)))
}

fn keep(events: &mut Vec<u32>, are_kept: &[bool]) {
    let mut are_kept = are_kept.iter();
    events.retain(|_| are_kept.next() == Some(&true));
}

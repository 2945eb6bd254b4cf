//! The events that results in time can use, as far as walks tell.
//!
//! An event is kept if some walk by it respects time, passes a stop, and keeps a bound. That is
//! tested for each stop and each bound in turn. Waiting is not looked at.

use std::ops::Range;
use std::sync::Arc;

use super::problem::Problem;
use crate::distance::{NO_WALK, TimedArc, TimedWalks};
use crate::graph::{Direction, Edge, In, Out, Time, Timeline, Vertex};
use crate::query::{Spread, Step, Stop};

/// Only so many stops are looked at.
const MOST_STOPS: usize = 8;
/// More sources or targets than this say too little of the times of results.
const MOST_ENDS: usize = 64;

/// Where the walks start and end.
#[derive(Clone, Copy)]
enum Course {
    /// With the first of the events, and at a target, or for a cycle where that event starts.
    FromFirst,
    /// At the ends of the goal, or for cycles at the stop.
    Whole,
}

pub struct InTime {
    problem: Problem,
    timeline: Arc<Timeline>,
    walks: TimedWalks,
}

impl InTime {
    pub fn new(problem: &Problem, step: &Step) -> Self {
        Self {
            problem: problem.clone(),
            timeline: Arc::clone(step.column.timeline(&problem.graph)),
            walks: TimedWalks::new(problem.graph.vertex_count(), step.is_strict),
        }
    }

    /// Keeps those of some positions, which are in order, that a result may use. Returns the steps
    /// taken.
    pub fn sift(&mut self, events: &mut Vec<u32>) -> usize {
        self.sift_by_all(Course::Whole, events)
    }

    /// The same for the results that start with the first of them. None is left if there are none.
    pub fn sift_after_first(&mut self, events: &mut Vec<u32>) -> usize {
        self.sift_by_all(Course::FromFirst, events)
    }

    fn sift_by_all(&mut self, course: Course, events: &mut Vec<u32>) -> usize {
        let Problem { conditions, max_length, .. } = self.problem.clone();
        let stops = conditions.stops().map_or(&[][..], |stops| &stops.list);
        let stops = stops.iter().take(MOST_STOPS).map(Some);
        let mut steps = 0;
        for stop in stops.chain(conditions.stops().is_none().then_some(None)) {
            if let Some(budget) = conditions.budget() {
                steps += self.sift_by(course, stop, budget.limit, |edge| budget.cost(edge), events);
            }
            if max_length.is_some() || conditions.budget().is_none() {
                steps += self.sift_by(
                    course,
                    stop,
                    max_length.unwrap_or(u32::MAX).into(),
                    |_| 1,
                    events,
                );
            }
        }
        steps
    }

    fn sift_by(
        &mut self,
        course: Course,
        stop: Option<&Stop>,
        limit: u64,
        cost: impl Fn(Edge) -> u64,
        events: &mut Vec<u32>,
    ) -> usize {
        let Self { timeline, walks, problem } = self;
        let arc = |&position: &u32| {
            let event = timeline.events[position as usize];
            TimedArc {
                tail: event.from.0,
                head: event.to.0,
                time: timeline.times[position as usize],
            }
        };
        let edge = |&position: &u32| timeline.darts[position as usize].edge();
        walks.arcs = events.iter().map(arc).collect();
        walks.costs = events.iter().map(edge).map(cost).collect();
        let rests = match (course, stop) {
            (Course::Whole, None) if problem.goal.is_cycles() => return 0,
            (Course::Whole, Some(stop)) if problem.goal.is_cycles() => self.around(stop, events),
            _ => self.between_ends(course, stop, events),
        };
        let fits = |(rest, cost): (&u64, &u64)| rest.saturating_add(*cost) <= limit;
        let mut are_kept = rests.iter().zip(&self.walks.costs).map(fits);
        events.retain(|_| are_kept.next() == Some(true));
        if matches!(course, Course::FromFirst)
            && rests.iter().zip(&self.walks.costs).next().is_some_and(|it| !fits(it))
        {
            events.clear();
        }
        8 * rests.len()
    }

    /// For each event: what the rest of the lightest walk by it and a stop costs.
    fn between_ends(&mut self, course: Course, stop: Option<&Stop>, events: &[u32]) -> Vec<u64> {
        let Self { timeline, walks, problem } = self;
        let event = |place: usize| timeline.events[events[place] as usize];
        let is_among = |ends: &[Vertex], v| ends.binary_search(&v).is_ok();
        let before = walks.lightest(Out, |place| match course {
            Course::FromFirst => free_if(place == 0),
            Course::Whole => free_if(is_among(problem.goal.sources(), event(place).from)),
        });
        let after = walks.lightest(In, |place| match problem.goal.is_cycles() {
            true => free_if(event(place).to == event(0).from),
            false => free_if(is_among(problem.goal.targets(), event(place).to)),
        });
        let Some(stop) = stop else { return sums(&before, &after).collect() };
        let at_stop = |least: &[u64], place: usize| {
            let passes = |direction| meets(timeline, stop, events[place], direction);
            if passes(Out) || passes(In) { least[place] } else { NO_WALK }
        };
        let stop_before = walks.lightest(Out, |place| at_stop(&before, place));
        let stop_after = walks.lightest(In, |place| at_stop(&after, place));
        sums(&stop_before, &after).zip(sums(&before, &stop_after)).map(|(a, b)| a.min(b)).collect()
    }

    /// The same for closed walks. They go from a stop back to it, and time may start over once.
    fn around(&mut self, stop: &Stop, events: &[u32]) -> Vec<u64> {
        let Self { timeline, walks, problem } = self;
        // Cycles leave the tail of an arc by that arc, but an edge may be walked either way.
        let vertex = Stop::Vertex(match stop {
            Stop::Vertex(v) => *v,
            Stop::Edges(edges) => problem.graph.ends(edges[0])[0],
        });
        let leaving = if problem.graph.is_directed() { stop } else { &vertex };
        let before = walks.lightest(Out, |i| free_if(meets(timeline, leaving, events[i], Out)));
        let after = walks.lightest(In, |i| free_if(meets(timeline, &vertex, events[i], In)));
        let wrapped_before = walks.wrapped(Out, &before);
        let wrapped_after = walks.wrapped(In, &after);
        let with_wrap = sums(&wrapped_before, &after).zip(sums(&before, &wrapped_after));
        sums(&before, &after).zip(with_wrap).map(|(a, (b, c))| a.min(b).min(c)).collect()
    }
}

fn free_if(holds: bool) -> u64 {
    if holds { 0 } else { NO_WALK }
}

fn sums(one: &[u64], other: &[u64]) -> impl Iterator<Item = u64> {
    one.iter().zip(other).map(|(a, b)| a.saturating_add(*b))
}

/// Whether an event is one of a stop's edges, or goes out of its vertex, or into it.
fn meets(timeline: &Timeline, stop: &Stop, position: u32, direction: Direction) -> bool {
    let event = timeline.events[position as usize];
    match stop {
        Stop::Vertex(v) => [event.from, event.to][direction] == *v,
        Stop::Edges(edges) => edges.contains(&timeline.darts[position as usize].edge()),
    }
}

/// The events that are not avoided, and are within a window of each stop, of a source and of a
/// target. They are in order, and take time for their number.
pub fn events_near_ends(problem: &Problem, step: &Step) -> Vec<u32> {
    let timeline = step.column.timeline(&problem.graph);
    let mut events = match problem.conditions.avoided().and_then(|avoided| avoided.spared()) {
        Some(edges) => timeline.positions_of(edges.map(|edge| (step.column.time(edge), edge))),
        None => spans(problem, step, timeline).into_iter().flatten().collect(),
    };
    events.retain(|&position| !problem.avoids(timeline.darts[position as usize].edge()));
    events
}

/// The positions that are near all places, as ranges in order.
fn spans(problem: &Problem, step: &Step, timeline: &Timeline) -> Vec<Range<u32>> {
    let all = 0..timeline.len();
    let mut common = vec![all.clone()];
    let Some(window) = problem.conditions.window() else { return common };
    let times_at = |direction, v| {
        timeline.at(direction, v, all.clone()).iter().map(|&at| timeline.times[at as usize])
    };
    let mut places: Vec<Vec<Time>> = Vec::new();
    for stop in problem.conditions.stops().iter().flat_map(|it| &it.list).take(MOST_STOPS) {
        places.push(match stop {
            &Stop::Vertex(v) => times_at(Out, v).chain(times_at(In, v)).collect(),
            Stop::Edges(edges) => edges.iter().map(|&edge| step.column.time(edge)).collect(),
        });
    }
    for (direction, ends) in [(Out, problem.goal.sources()), (In, problem.goal.targets())] {
        if !problem.goal.is_cycles() && ends.len() <= MOST_ENDS {
            places.push(ends.iter().flat_map(|&v| times_at(direction, v)).collect());
        }
    }
    for times in places {
        common = intersection(&common, &near(times, window, timeline));
    }
    common
}

/// The positions within a window of some times, as ranges in order.
fn near(mut times: Vec<Time>, window: &Spread, timeline: &Timeline) -> Vec<Range<u32>> {
    times.sort_unstable();
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for time in times {
        let start = timeline.times.partition_point(|&other| window.until(other) < time) as u32;
        let end = timeline.end_by(window.until(time), start);
        match ranges.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => ranges.push(start..end),
        }
    }
    ranges
}

fn intersection(mut one: &[Range<u32>], mut other: &[Range<u32>]) -> Vec<Range<u32>> {
    let mut common = Vec::new();
    while let (Some(a), Some(b)) = (one.first(), other.first()) {
        if a.start.max(b.start) < a.end.min(b.end) {
            common.push(a.start.max(b.start)..a.end.min(b.end));
        }
        if a.end < b.end {
            one = &one[1..];
        } else {
            other = &other[1..];
        }
    }
    common
}

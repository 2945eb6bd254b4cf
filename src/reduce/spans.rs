//! The stretches of a ledger in which results can lie, by the times of the places that they pass.

use std::ops::Range;

use super::problem::Problem;
use crate::graph::{In, Out, Time, Timeline};
use crate::query::{Spread, Step, Stop};

/// Only so many stops are looked at. More sources or targets than that say too little.
const MOST_PLACES: usize = 64;

/// The events that are not avoided, and are within a window of each stop, of a source and of a
/// target. They are in order, and take time for their number.
pub fn events_near_ends(problem: &Problem, step: &Step) -> Vec<u32> {
    let timeline = problem.timeline(step);
    let events = spans(problem, step, timeline).into_iter().flatten();
    events.filter(|&at| !problem.avoids(timeline.darts[at as usize].edge())).collect()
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
    for stop in problem.conditions.stops().iter().flat_map(|it| &it.list).take(MOST_PLACES) {
        places.push(match stop {
            &Stop::Vertex(v) => times_at(Out, v).chain(times_at(In, v)).collect(),
            Stop::Edges(edges) => edges.iter().map(|&edge| step.column.time(edge)).collect(),
        });
    }
    for (direction, ends) in [(Out, problem.goal.sources()), (In, problem.goal.targets())] {
        if !problem.goal.is_cycles() && ends.len() <= MOST_PLACES {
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

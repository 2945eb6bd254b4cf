//! The events out of each vertex, in order of one column, with their values in some others.
//!
//! A vertex's row is copied when a search first comes to it. So the values that a search compares
//! lie side by side, and a search that stays local does not pay for the whole graph.

use std::ops::Range;
use std::sync::Arc;

use super::problem::Problem;
use crate::graph::{Column, Edge, Interval, Out, Time, Timeline, Vertex, gallop};

#[derive(Clone, Copy, Default)]
pub struct Exit {
    pub to: Vertex,
    pub edge: Edge,
    /// In the timeline.
    pub position: u32,
    /// The last search that has reached it.
    pub search: u32,
}

/// The values that an exit may have in a column.
pub struct Demand {
    pub column: Arc<Column>,
    pub allowed: Interval,
    values: Vec<Time>,
}

/// Each exit has a *place*, and those of a vertex are a range.
pub struct Exits {
    pub timeline: Arc<Timeline>,
    pub all: Vec<Exit>,
    pub demands: Vec<Demand>,
    /// The value of each exit in the timeline.
    times: Vec<Time>,
    /// For each vertex: its first place, the end of its places, and the last that was looked for.
    /// They start as zeros, so that a large graph costs nothing. No exit has the place 0.
    rows: Vec<[u32; 3]>,
    /// The steps that were taken since this was last read.
    pub steps: u64,
}

impl Exits {
    pub fn new(problem: &Problem, timeline: &Arc<Timeline>, columns: Vec<&Arc<Column>>) -> Self {
        let demand =
            |column| Demand { column: Arc::clone(column), allowed: Interval::ALL, values: vec![0] };
        Self {
            timeline: Arc::clone(timeline),
            all: vec![Exit::default()],
            demands: columns.into_iter().map(demand).collect(),
            times: vec![0],
            rows: vec![[0; 3]; problem.graph.vertex_count()],
            steps: 0,
        }
    }

    /// The places of the exits of `v` whose times are `allowed`.
    #[inline]
    pub fn out_of(&mut self, problem: &Problem, v: Vertex, allowed: Interval) -> Range<usize> {
        if self.rows[v][0] == 0 {
            self.copy_row(problem, v);
        }
        let [first, end, last] = self.rows[v].map(|place| place as usize);
        let is_early = |time: &Time| *time < allowed.least;
        // First edges come in order of time, so the place is mostly a little after the last.
        let start = match last == first || is_early(&self.times[last - 1]) {
            true => last + gallop(&self.times[last..end], is_early),
            false => first + self.times[first..last].partition_point(is_early),
        };
        self.rows[v][2] = start as u32;
        start..start + gallop(&self.times[start..end], |&time| time <= allowed.most)
    }

    /// Takes places from a range, up to the first that meets all demands.
    #[inline]
    pub fn next_allowed(&self, places: &mut Range<usize>) -> Option<usize> {
        let Some((Demand { allowed, values, .. }, others)) = self.demands.split_first() else {
            return places.next();
        };
        loop {
            let skipped = values[places.clone()].iter().position(|&value| allowed.has(value))?;
            let place = places.start + skipped;
            places.start = place + 1;
            if others.iter().all(|demand| demand.allowed.has(demand.values[place])) {
                return Some(place);
            }
        }
    }

    #[cold]
    fn copy_row(&mut self, problem: &Problem, v: Vertex) {
        let Self { timeline, all, .. } = self;
        let first = all.len();
        for &position in timeline.at(Out, v, 0..timeline.len()) {
            let edge = timeline.darts[position as usize].edge();
            if !problem.avoids(edge) {
                all.push(Exit {
                    to: timeline.events[position as usize].to,
                    edge,
                    position,
                    search: 0,
                });
                self.times.push(timeline.times[position as usize]);
            }
        }
        for Demand { column, values, .. } in &mut self.demands {
            values.extend(all[first..].iter().map(|exit| column.time(exit.edge)));
        }
        self.rows[v] = [first, all.len(), first].map(|place| place as u32);
        self.steps += 2 * (all.len() - first) as u64;
    }
}

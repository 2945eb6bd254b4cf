//! The lightest walks that respect time, by one pass over arcs that are in order of time.

use super::departures::TimedArc;
use crate::graph::{Direction, Out};

/// The cost where there is no walk.
pub const NO_WALK: u64 = u64::MAX;
/// Arcs of one time can follow each other in any order, unless time is strict. They are gone
/// through until nothing changes, and after so many rounds they are all taken to cost nothing.
const MOST_ROUNDS: usize = 32;

pub struct TimedWalks {
    /// For each vertex: the complement of the least cost so far. All are 0 between two passes.
    at_vertices: Vec<u64>,
    is_strict: bool,
    /// In order of time.
    pub arcs: Vec<TimedArc>,
    pub costs: Vec<u64>,
}

impl TimedWalks {
    pub fn new(vertex_count: usize, is_strict: bool) -> Self {
        Self { at_vertices: vec![0; vertex_count], is_strict, arcs: Vec::new(), costs: Vec::new() }
    }

    /// For each arc: a lower bound on what a walk costs before it, or going in, after it. A walk
    /// may start at the arc at any place, or end there, for what `seed` says.
    pub fn lightest(&mut self, direction: Direction, seed: impl Fn(usize) -> u64) -> Vec<u64> {
        let mut least: Vec<u64> = (0..self.arcs.len()).map(seed).collect();
        self.pass(direction, &mut least);
        self.clear(direction);
        least
    }

    /// The same for walks that start as the `earlier` ones do, and then go on as if no time had
    /// passed. That is how a cycle looks from any vertex but its first.
    pub fn wrapped(&mut self, direction: Direction, earlier: &[u64]) -> Vec<u64> {
        for (place, &cost) in earlier.iter().enumerate() {
            self.hand_on(direction, place, cost);
        }
        self.lightest(direction, |_| NO_WALK)
    }

    fn pass(&mut self, direction: Direction, least: &mut [u64]) {
        let count = self.arcs.len();
        let place = |i: usize| if direction == Out { i } else { count - 1 - i };
        let mut start = 0;
        while start < count {
            let time = self.arcs[place(start)].time;
            let end = (start..count).find(|&i| self.arcs[place(i)].time != time).unwrap_or(count);
            let ties = (start..end).map(place);
            let is_once = self.is_strict || end == start + 1;
            for round in 0..=MOST_ROUNDS {
                for place in ties.clone() {
                    let TimedArc { tail, head, .. } = self.arcs[place];
                    let known = !self.at_vertices[[tail, head][direction] as usize];
                    least[place] = if round < MOST_ROUNDS { least[place].min(known) } else { 0 };
                }
                let mut has_changed = false;
                for place in ties.clone() {
                    has_changed |= self.hand_on(direction, place, least[place]);
                }
                if is_once || !has_changed {
                    break;
                }
            }
            start = end;
        }
    }

    /// Tells the far end of an arc of a walk by it, and says whether that is the lightest so far.
    #[inline]
    fn hand_on(&mut self, direction: Direction, place: usize, before: u64) -> bool {
        let TimedArc { tail, head, .. } = self.arcs[place];
        let known = &mut self.at_vertices[[head, tail][direction] as usize];
        let cost = before.saturating_add(self.costs[place]);
        let is_lighter = cost < !*known;
        if is_lighter {
            *known = !cost;
        }
        is_lighter
    }

    fn clear(&mut self, direction: Direction) {
        for &TimedArc { tail, head, .. } in &self.arcs {
            self.at_vertices[[head, tail][direction] as usize] = 0;
        }
    }
}

//! The lightest walks that respect time, by one pass over arcs that are in order of time.
//!
//! Some arcs have *marks*, and walks are told apart by the set of those that they have collected.
//! A walk collects each mark at most once.

use crate::graph::{Direction, Out, Time};

/// The cost where there is no walk.
pub const NO_WALK: u64 = u64::MAX;
/// Arcs of one time can follow each other in any order, unless time is strict. They are gone
/// through until nothing changes, and after so many rounds they are all taken to cost nothing.
const MOST_ROUNDS: usize = 32;

#[derive(Clone, Copy)]
pub struct MarkedArc {
    /// Its tail and its head.
    pub ends: [u32; 2],
    pub time: Time,
    pub cost: u64,
    pub marks: usize,
}

pub struct TimedWalks {
    /// For each vertex and set: the complement of the least cost so far. All are 0 between passes.
    at_vertices: Vec<u64>,
    is_strict: bool,
    /// The number of sets of marks.
    pub sets: usize,
    /// In order of time.
    pub arcs: Vec<MarkedArc>,
}

impl TimedWalks {
    pub fn new(vertex_count: usize, marks: usize, is_strict: bool) -> Self {
        let sets = 1 << marks;
        Self { at_vertices: vec![0; vertex_count * sets], is_strict, sets, arcs: Vec::new() }
    }

    /// For each arc and set: a lower bound on what a walk with that set costs before the arc, or
    /// going in, after it. `seed` has the set and the cost with which a walk may start at the arc
    /// at a place, or end there.
    pub fn lightest(
        &mut self,
        direction: Direction,
        seed: impl Fn(usize) -> Option<(usize, u64)>,
    ) -> Vec<u64> {
        let mut least = vec![NO_WALK; self.arcs.len() * self.sets];
        for place in 0..self.arcs.len() {
            if let Some((set, cost)) = seed(place) {
                least[place * self.sets + set] = cost;
            }
        }
        self.pass(direction, &mut least);
        for arc in &self.arcs {
            self.at_vertices[arc.ends[direction.opposite()] as usize * self.sets..][..self.sets]
                .fill(0);
        }
        least
    }

    /// The same for walks that start as the `earlier` ones do, and then go on as if no time had
    /// passed. That is how a cycle looks from any vertex but its first.
    pub fn wrapped(&mut self, direction: Direction, earlier: &[u64]) -> Vec<u64> {
        for place in 0..self.arcs.len() {
            self.hand_on(direction, place, earlier);
        }
        self.lightest(direction, |_| None)
    }

    fn pass(&mut self, direction: Direction, least: &mut [u64]) {
        let count = self.arcs.len();
        let sets = self.sets;
        let place = |i: usize| if direction == Out { i } else { count - 1 - i };
        let mut start = 0;
        while start < count {
            let time = self.arcs[place(start)].time;
            let end =
                (start + 1..count).find(|&i| self.arcs[place(i)].time != time).unwrap_or(count);
            let ties = (start..end).map(place);
            for round in 0..=MOST_ROUNDS {
                for place in ties.clone() {
                    let known =
                        &self.at_vertices[self.arcs[place].ends[direction] as usize * sets..];
                    for (least, &known) in least[place * sets..][..sets].iter_mut().zip(known) {
                        *least = if round < MOST_ROUNDS { (*least).min(!known) } else { 0 };
                    }
                }
                let mut has_changed = false;
                for place in ties.clone() {
                    has_changed |= self.hand_on(direction, place, least);
                }
                if self.is_strict || end == start + 1 || !has_changed {
                    break;
                }
            }
            start = end;
        }
    }

    /// Tells the far end of an arc of the walks by it, and says whether any is the lightest so far.
    #[inline]
    fn hand_on(&mut self, direction: Direction, place: usize, least: &[u64]) -> bool {
        let MarkedArc { ends, cost, marks, .. } = self.arcs[place];
        let at_end = &mut self.at_vertices[ends[direction.opposite()] as usize * self.sets..];
        let mut has_changed = false;
        for (set, before) in least[place * self.sets..][..self.sets].iter().enumerate() {
            let known = &mut at_end[set | marks];
            let complement = if set & marks == 0 { !before.saturating_add(cost) } else { 0 };
            has_changed |= complement > *known;
            *known = complement.max(*known);
        }
        has_changed
    }

    /// The least cost of a walk by the arc at a place that has all marks, from what it costs
    /// `before` that and `after` it.
    #[inline]
    pub fn by(&self, place: usize, before: &[u64], after: &[u64]) -> u64 {
        let MarkedArc { cost, marks, .. } = self.arcs[place];
        let row = place * self.sets;
        let rest = |set: usize| (self.sets - 1) & !(set | marks);
        let sets = (0..self.sets).filter(|set| set & marks == 0);
        let sums = sets.map(|set| before[row + set].saturating_add(after[row + rest(set)]));
        sums.min().unwrap_or(NO_WALK).saturating_add(cost)
    }
}

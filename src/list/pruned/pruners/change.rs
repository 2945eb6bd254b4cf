//! A change. A walk carries the values that its next edge may have.
//!
//! The bound is, for each arc, the fewest arcs by which a walk that keeps the rule goes on from it
//! to the goal. A breadth-first search back from the goal finds that. The arcs that one arc can
//! follow are a range of those into its tail, in order of value, so each arc is looked at once.

use std::sync::Arc;

use super::foresight::Foreseen;
use crate::distance::UNREACHED;
use crate::graph::{Csr, Dart, Interval, Time};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::walk::Site;
use crate::query::Change;

#[derive(Clone, Copy, Default)]
pub struct LastArc {
    allows: Interval,
    place: u32,
}

#[derive(Clone, Copy, Default)]
struct ArcIn {
    allows: Interval,
    place: u32,
    tail: u32,
}

pub struct Changing {
    change: Arc<Change>,
    /// The value of each arc. One that a reduction has added has none.
    values: Vec<Option<Time>>,
    /// The arcs into each vertex, in order of what they allow. Empty until they are needed.
    arcs_in: Csr<ArcIn>,
}

impl Changing {
    pub fn new(change: &Arc<Change>) -> Self {
        Self { change: Arc::clone(change), values: Vec::new(), arcs_in: Csr::default() }
    }

    /// An arc without a value starts a path, or ends it.
    #[inline]
    fn after(&self, value: Option<Time>) -> Interval {
        value.map_or(Interval::ALL, |value| self.change.after(value))
    }

    /// Returns the steps taken.
    fn sort_arcs(&mut self, ball: &Ball) -> usize {
        let mut all = Vec::with_capacity(self.values.len());
        for tail in 0..ball.len() as u32 {
            for (arc, place) in ball.arcs(tail).iter().zip(ball.first_arc(tail)..) {
                let allows = self.after(self.values[place]);
                all.push((arc.to.max(GOAL), ArcIn { allows, place: place as u32, tail }));
            }
        }
        // No arc has to follow one without a value, so that is never looked for.
        all.retain(|&(head, arc)| head == GOAL || self.values[arc.place as usize].is_some());
        all.sort_unstable_by_key(|(_, arc)| (arc.allows.least, arc.allows.most));
        self.arcs_in.group(ball.len(), all.iter().copied());
        4 * all.len()
    }
}

impl Foreseen for Changing {
    type Carried = LastArc;
    /// For each arc, the fewest arcs after it.
    type Table = Vec<u32>;

    fn start(&self, darts: &[Dart]) -> Option<LastArc> {
        let value = darts.last().and_then(|dart| self.change.column.time_if_any(dart.edge()));
        let holds = self.change.accepts(darts.iter().map(|dart| dart.edge()));
        holds.then(|| LastArc { allows: self.after(value), place: u32::MAX })
    }

    #[inline]
    fn step(&self, before: LastArc, place: usize) -> (LastArc, bool) {
        let value = self.values[place];
        if value.is_some_and(|value| !before.allows.has(value)) {
            return (before, false);
        }
        (LastArc { allows: self.after(value), place: place as u32 }, true)
    }

    fn reset(&mut self, ball: &Ball, site: Site) {
        self.values.clear();
        self.values.extend(site.values(ball, &self.change.column));
        self.arcs_in.clear();
    }

    fn fill(
        &mut self,
        table: &mut Vec<u32>,
        ball: &Ball,
        _: Option<LastArc>,
        is_free: impl Fn(u32) -> bool,
    ) -> usize {
        let steps = if self.arcs_in.row_count() == 0 { self.sort_arcs(ball) } else { 0 };
        let Self { values, arcs_in, .. } = self;
        table.clear();
        table.extend(values.iter().map(|value| if value.is_some() { UNREACHED } else { 0 }));
        let mut unseen = Unseen::new(arcs_in.items().len());
        let mut queue = arcs_in.row(GOAL).to_vec();
        for arc in &queue {
            table[arc.place as usize] = 0;
        }
        let mut done = 0;
        while let Some(&ArcIn { place, tail, .. }) = queue.get(done) {
            done += 1;
            let before = if is_free(tail) { arcs_in.row(tail) } else { continue };
            let [start, end] = values[place as usize].map_or([0, before.len()], |value| {
                let start = before.partition_point(|arc| arc.allows.most < value);
                [start, before.partition_point(|arc| arc.allows.least <= value)]
            });
            let first = arcs_in.first_place(tail);
            while let Some(found) = unseen.take(first + start, first + end) {
                let arc = arcs_in.items()[found];
                table[arc.place as usize] = table[place as usize] + 1;
                queue.push(arc);
            }
        }
        steps + ball.size() + 4 * done
    }

    #[inline]
    fn is_hopeful(table: &Vec<u32>, _: u32, last: LastArc, left: u32) -> bool {
        table.get(last.place as usize).is_none_or(|&arcs| arcs <= left)
    }
}

/// Numbers that are taken from ranges, each once. A number that is gone points to a higher one.
struct Unseen(Vec<u32>);

impl Unseen {
    fn new(count: usize) -> Self {
        Self((0..=count as u32).collect())
    }

    #[inline]
    fn take(&mut self, start: usize, end: usize) -> Option<usize> {
        let mut at = start;
        while self.0[at] as usize != at {
            self.0[at] = self.0[self.0[at] as usize];
            at = self.0[at] as usize;
        }
        (at < end).then(|| {
            self.0[at] += 1;
            at
        })
    }
}

//! The cycles of one root under a bound, by joining halves that meet in the middle.
//!
//! In a sparse graph a root has few cycles to pay for its ball, and the walk to each is mostly
//! branches that the processor cannot predict. Here no ball is built: each half out is tried against
//! the halves back from its end, with one mask operation for each. That can be fruitless, so all of
//! a root's cycles are found before any is shown, and the work is given up at a fixed size.
//!
//! A cycle is cut after `out` edges, or if it is not longer than that, before its last.

use super::halves::{BACK, EMPTY, Half, Halves, OUT, chain};
use crate::graph::{Graph, Neighbor, Vertex};
use crate::query::{JOINED_LENGTHS, Openings, Query};
use crate::work::Trail;

/// These keep a root to a few milliseconds and megabytes.
const MOST_HALVES: usize = 1 << 16;
const MOST_CYCLES: usize = 1 << 17;
/// A walk is faster than so many tries for each cycle.
const TRIES_PER_CYCLE: usize = 64;
/// So many tries count as a step.
const TRIES_PER_STEP: usize = 4;

/// The halves back from one vertex that may close a cycle by now: all of them in `tails`, and those
/// of one edge as a list in `doors`.
#[derive(Clone, Copy, Default)]
struct Meeting {
    start: u32,
    end: u32,
    last_door: u32,
}

pub struct Joins {
    openings: Openings,
    /// The most edges of a half out, and of a half back.
    out: u32,
    back: u32,
    /// The roots below this rank are gone.
    rank: u32,
    halves: Halves,
    /// The root's edges, each with the end of the halves that may close what it opens.
    edges: Vec<(Neighbor, usize)>,
    /// For each number that a half back ends at, and one more.
    meetings: Vec<Meeting>,
    tails: Vec<([u64; 2], u32)>,
    /// A half, and the place of the one before it in its list. Place 0 is none.
    doors: Vec<(u32, u32)>,
    /// Two halves for each, in `cycles[..found]`.
    cycles: Vec<[u32; 2]>,
    found: usize,
    shown: usize,
    tries: usize,
    /// The half out that the trail has, at each length.
    path: [u32; *JOINED_LENGTHS.end() as usize],
}

impl Joins {
    pub fn new(query: &Query, openings: Openings, trail: &mut Trail) -> Self {
        let max_length = query.max_length.unwrap_or(0);
        trail.reserve(max_length as usize + 1);
        Self {
            out: max_length.div_ceil(2),
            back: max_length / 2,
            rank: 0,
            halves: Halves::new(&query.graph, query.output),
            edges: Vec::new(),
            meetings: Vec::new(),
            tails: Vec::new(),
            doors: Vec::new(),
            cycles: Vec::new(),
            found: 0,
            shown: 0,
            tries: 0,
            path: [EMPTY; *JOINED_LENGTHS.end() as usize],
            openings,
        }
    }

    /// Finds the cycles of a root, for `show_next`. Ranks must rise. Returns how many they are,
    /// or `None` if the work was given up.
    #[inline(never)]
    pub fn find(&mut self, graph: &Graph, rank: u32, trail: &mut Trail) -> Option<usize> {
        let gone = &self.openings.roots.order()[self.rank as usize..=rank as usize];
        let root = gone[gone.len() - 1];
        self.halves.clear();
        gone.iter().for_each(|&v| self.halves.remove(v));
        (self.rank, self.found, self.shown, self.tries) = (rank + 1, 0, 0, 0);
        let outcome = self.grow_back(graph, root).and_then(|()| self.join_all(graph, root));
        let steps = self.halves.steps + self.tries / TRIES_PER_STEP;
        trail.spend(1 + graph.neighbors(root).len() + steps);
        trail.truncate(0);
        trail.push(root.0);
        self.path.fill(EMPTY);
        if outcome.is_none() {
            self.found = 0;
        } else if trail.unseen.is_some() {
            self.count(trail);
        }
        outcome.map(|()| self.found)
    }

    /// Grows the halves back, and makes room for them at their meetings.
    fn grow_back(&mut self, graph: &Graph, root: Vertex) -> Option<()> {
        let Self { openings, halves, edges, meetings, .. } = self;
        let sizes = (self.back, MOST_HALVES);
        edges.clear();
        edges.extend(openings.edges_of(root).map(|next| (next, 0)));
        if graph.is_directed() && !edges.is_empty() {
            for &door in graph.incoming(root) {
                halves.grow::<BACK>(graph, (root, door), sizes)?;
            }
        }
        // An undirected cycle closes by an earlier edge than it opens with.
        let mut earlier = None;
        for (next, end) in edges {
            if let Some(door) = earlier.replace(*next).filter(|_| !graph.is_directed()) {
                halves.grow::<BACK>(graph, (root, door), sizes)?;
            }
            *end = halves.len;
        }
        meetings.clear();
        meetings.resize(halves.numbers + 1, Meeting::default());
        halves.all[1..halves.len].iter().for_each(|half| meetings[half.end as usize].end += 1);
        let mut start = 0;
        for meeting in meetings {
            (meeting.start, meeting.end, start) = (start, start, start + meeting.end);
        }
        self.tails.resize(self.tails.len().max(halves.len), Default::default());
        self.doors.clear();
        self.doors.push((EMPTY, 0));
        Some(())
    }

    fn join_all(&mut self, graph: &Graph, root: Vertex) -> Option<()> {
        let mut filed = 1;
        for i in 0..self.edges.len() {
            let (next, end) = self.edges[i];
            (std::mem::replace(&mut filed, end)..end).for_each(|half| self.file(half));
            if !self.openings.opens(root, next) {
                continue;
            } else if next.vertex == root {
                let half = self.halves.add_loop(next);
                self.note([half, EMPTY])?;
            } else if filed > 1 {
                self.join_from(graph, root, next)?;
            }
        }
        Some(())
    }

    /// Lets a half back close cycles.
    #[inline]
    fn file(&mut self, half: usize) {
        let Half { inner, end, length, .. } = self.halves.all[half];
        let meeting = &mut self.meetings[end as usize];
        self.tails[meeting.end as usize] = (words(inner), half as u32);
        meeting.end += 1;
        if length == 1 {
            self.doors.push((half as u32, meeting.last_door));
            meeting.last_door = self.doors.len() as u32 - 1;
        }
    }

    /// Finds the cycles that open with an edge.
    fn join_from(&mut self, graph: &Graph, root: Vertex, first: Neighbor) -> Option<()> {
        let (halves, meetings) = (&mut self.halves, &self.meetings[..]);
        let start = halves.len;
        let level = halves.grow::<OUT>(graph, (root, first), (self.out - 1, MOST_HALVES))?;
        let (middle, none) = (halves.len, meetings.len() - 1);
        halves.add_level::<OUT, false>(graph, level, MOST_HALVES, |end| {
            let meeting = &meetings[none.min(end as usize)];
            meeting.start != meeting.end
        })?;
        for half in start..middle {
            let mut place = self.meetings[none.min(self.halves.all[half].end as usize)].last_door;
            while place != 0 {
                let (door, before) = self.doors[place as usize];
                self.note([half as u32, door])?;
                place = before;
            }
        }
        (middle..self.halves.len).try_for_each(|half| self.join(half as u32))
    }

    /// Tries a half out against all halves back from its end.
    #[inline]
    fn join(&mut self, half: u32) -> Option<()> {
        let Half { inner, end, .. } = self.halves.all[half as usize];
        let Meeting { start, end, .. } = self.meetings[end as usize];
        self.make_room((end - start) as usize)?;
        let (tails, [near, far]) = (&self.tails[start as usize..end as usize], words(inner));
        let (cycles, mut found, is_crowded) =
            (&mut self.cycles[..], self.found, self.halves.is_crowded());
        for &([their_near, their_far], tail) in tails {
            cycles[found] = [half, tail];
            let (near, far) = (near & their_near, far & their_far);
            found += usize::from(near | far == 0);
            if is_crowded && (near == 0) & (far != 0) {
                found += usize::from(self.halves.are_apart(half, tail));
                self.tries += 2 * TRIES_PER_STEP;
            }
        }
        (self.found, self.tries) = (found, self.tries + tails.len());
        (self.tries <= TRIES_PER_CYCLE * found + MOST_HALVES).then_some(())
    }

    fn note(&mut self, cycle: [u32; 2]) -> Option<()> {
        self.make_room(1)?;
        self.cycles[self.found] = cycle;
        self.found += 1;
        Some(())
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> Option<()> {
        if self.cycles.len() < self.found + more {
            let room = Some(self.found + more).filter(|&room| room <= MOST_CYCLES)?;
            self.cycles.resize(room.next_power_of_two(), [EMPTY; 2]);
        }
        Some(())
    }

    /// Passes over the cycles unseen.
    fn count(&mut self, trail: &mut Trail) {
        let mut counts = [0; *JOINED_LENGTHS.end() as usize + 1];
        for cycle in &self.cycles[..self.found] {
            let [out, back] = cycle.map(|half| self.halves.all[half as usize].length as usize);
            counts[out + back] += 1;
        }
        let lengths = counts.into_iter().enumerate().filter(|&(_, count)| count > 0);
        lengths.for_each(|(length, count)| trail.pass_over(1 + length, count));
        self.shown = self.found;
    }

    /// Moves the trail on to the next cycle that was found, if there is one.
    #[inline]
    pub fn show_next(&mut self, trail: &mut Trail) -> bool {
        let Some(&[mut out, back]) = self.cycles[..self.found].get(self.shown) else {
            return false;
        };
        self.shown += 1;
        let all = &self.halves.all[..];
        let length = all[out as usize].length as usize;
        let mut kept = length;
        let items = trail.room();
        while self.path[kept] != out {
            let half = &all[out as usize];
            (self.path[kept], items[kept]) = (out, half.item);
            (out, kept) = (half.parent, kept - 1);
        }
        let mut len = 1 + length;
        if length < self.out as usize {
            self.path[len..].fill(EMPTY);
        }
        for half in chain(all, back) {
            items[len] = half.item;
            len += 1;
        }
        trail.rewritten(1 + kept, len);
        true
    }
}

#[inline]
fn words(mask: u128) -> [u64; 2] {
    [mask as u64, (mask >> 64) as u64]
}

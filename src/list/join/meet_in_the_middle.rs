//! The cycles of one root under a bound, by joining halves that meet in the middle.
//!
//! In a sparse graph a root has few cycles to pay for its ball, and the walk to each is mostly
//! branches that the processor cannot predict. Here no ball is built: each half out is tried
//! against the halves back from its end, with one mask operation for each. That can be fruitless.
//! So all of a root's tries are planned first, and it gives up if it has too many halves, or if
//! too few of a sample of the tries succeed.
//!
//! A cycle is cut after `out` edges, or if it is not longer than that, before its last.

use super::half_paths::{EMPTY, GONE, HalfPath, HalfPaths, HalfProduct, chain};
use crate::graph::{Graph, Hop, In, Neighbor, Out, Vertex};
use crate::query::Goal;
use crate::reduce::{Factors, Openings, Problem};
use crate::work::{Bulk, GaveUp, Lister, Outcome, RootLister, Trail};

const MOST_EDGES: usize = 32;
/// A root may have this many halves, and one more for each step so far, so that the first result
/// comes soon. The most keeps its plans to a millisecond and a few megabytes.
const FIRST_HALVES: u64 = 1 << 14;
const MOST_HALVES: u64 = 1 << 16;
/// A walk is faster than so many tries for each cycle.
const TRIES_PER_CYCLE: usize = 32;
const SAMPLE: usize = 512;
/// So many tries count as a step, and so many are made at a time.
const TRIES_PER_STEP: usize = 4;
const TRIES_AT_A_TIME: usize = 2048;

/// Some places in `tails`.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

/// The halves back from one vertex that may close a cycle by now, and those of them with one edge.
#[derive(Clone, Copy, Default)]
struct Meeting {
    all: Span,
    closing: Span,
}

/// A half back, with its mask.
#[derive(Clone, Copy, Default)]
struct Tail {
    inner: [u64; 2],
    half: u32,
}

#[derive(Clone, Copy)]
struct RootEdge {
    next: Neighbor,
    /// The end of the halves that may close what it opens, and the end of their numbers.
    end: usize,
    numbers: u32,
}

pub struct MeetInTheMiddle {
    openings: Openings,
    /// The most edges of a half out, and of a half back.
    out: u32,
    back: u32,
    min_length: u32,
    /// The roots below this rank are gone.
    rank: u32,
    halves: HalfPaths,
    most_halves: usize,
    edges: Vec<RootEdge>,
    /// For each number that a half back ends at, and one more.
    meetings: Vec<Meeting>,
    /// The first is the empty half, which closes a loop.
    tails: Vec<Tail>,
    /// Each half out, and what to try it against. Those before `tried` are done.
    plans: Vec<(u32, Span)>,
    tried: usize,
    /// Two halves for each, in `cycles[shown..found]`.
    cycles: Vec<[u32; 2]>,
    shown: usize,
    found: usize,
    /// The half out that the trail has, at each length.
    path: [u32; MOST_EDGES],
    gains: u64,
    /// If cycles are summed in bulk: the factors, and the product of each half.
    factors: Factors,
    products: Vec<HalfProduct>,
}

impl MeetInTheMiddle {
    pub fn suits(problem: &Problem) -> bool {
        problem.goal == Goal::Cycles
            && problem.max_length.is_some_and(|max| (3..=MOST_EDGES).contains(&(max as usize)))
    }

    pub fn new(problem: &Problem, openings: Openings, trail: &mut Trail) -> Self {
        let max_length = problem.max_length.unwrap_or(0);
        trail.reserve(max_length as usize + 1);
        Self {
            out: max_length.div_ceil(2),
            back: max_length / 2,
            min_length: problem.min_length,
            rank: 0,
            halves: HalfPaths::new(&openings.subgraph, problem.output),
            most_halves: 0,
            edges: Vec::new(),
            meetings: Vec::new(),
            tails: vec![Tail::default()],
            plans: Vec::new(),
            tried: 0,
            cycles: Vec::new(),
            found: 0,
            shown: 0,
            path: [EMPTY; MOST_EDGES],
            gains: 0,
            factors: problem.factors.clone(),
            products: Vec::new(),
            openings,
        }
    }

    /// Grows the halves back, and makes room for them at their meetings.
    fn grow_back(&mut self, graph: &Graph, root: Vertex) -> Option<()> {
        let Self { openings, halves, edges, meetings, .. } = self;
        let grow = |halves: &mut HalfPaths, next| {
            halves.grow(graph, In, Hop { from: root, next }, self.back, self.most_halves)
        };
        edges.clear();
        edges.extend(openings.edges_of(root).map(|next| RootEdge { next, end: 0, numbers: 0 }));
        if graph.is_directed() && !edges.is_empty() {
            for &closing in graph.incoming(root) {
                grow(halves, closing)?;
            }
        }
        // An undirected cycle closes by an earlier edge than it opens with.
        let mut earlier = None;
        for RootEdge { next, end, numbers } in edges {
            if let Some(closing) = earlier.replace(*next)
                && !graph.is_directed()
            {
                grow(halves, closing)?;
            }
            *end = halves.len;
            *numbers = halves.numbers as u32;
        }
        meetings.clear();
        meetings.resize(halves.numbers + 1, Meeting::default());
        for half in &halves.all[1..halves.len] {
            let meeting = &mut meetings[half.end as usize];
            meeting.all.end += 1;
            meeting.closing.end += u32::from(half.length == 1);
        }
        let mut start = 1;
        for span in meetings.iter_mut().flat_map(|meeting| [&mut meeting.all, &mut meeting.closing])
        {
            let count = span.end;
            *span = Span { start, end: start };
            start += count;
        }
        self.tails.resize(self.tails.len().max(start as usize), Tail::default());
        Some(())
    }

    fn plan(&mut self, graph: &Graph, root: Vertex) -> Option<()> {
        let mut filed = 1;
        for i in 0..self.edges.len() {
            let RootEdge { next, end, numbers } = self.edges[i];
            self.file(std::mem::replace(&mut filed, end), end);
            if !self.openings.opens(root, next) {
                continue;
            } else if next.vertex == root {
                self.plans.push((self.halves.add_loop(next), Span { start: 0, end: 1 }));
            } else if filed > 1 {
                self.plan_from(graph, Hop { from: root, next }, numbers)?;
            }
        }
        Some(())
    }

    /// Lets these halves back close cycles.
    #[inline]
    fn file(&mut self, start: usize, end: usize) {
        let tails = &mut self.tails[..];
        let meetings = &mut self.meetings[..];
        for (&HalfPath { inner, end, length, .. }, half) in
            self.halves.all[start..end].iter().zip(start as u32..)
        {
            let mut add_to = |span: &mut Span| {
                tails[span.end as usize] = Tail { inner: words(inner ^ 1 << GONE), half };
                span.end += 1;
            };
            add_to(&mut meetings[end as usize].all);
            if length == 1 {
                add_to(&mut meetings[end as usize].closing);
            }
        }
    }

    /// Plans the cycles that open with an edge.
    fn plan_from(&mut self, graph: &Graph, first: Hop, numbers: u32) -> Option<()> {
        let halves = &mut self.halves;
        let meetings = &self.meetings[..];
        let meeting = |end: u32| &meetings[(end as usize).min(meetings.len() - 1)];
        let start = halves.len;
        let level = halves.grow(graph, Out, first, self.out - 1, self.most_halves)?;
        let middle = halves.len;
        halves.add_last_level(graph, level, self.most_halves, numbers)?;
        let ends = |start, end| {
            (start as u32..).zip(halves.all[start..end].iter().map(|half| meeting(half.end)))
        };
        let short = ends(start, middle).map(|(half, meeting)| (half, meeting.closing));
        self.plans.extend(short.filter(|(_, closing)| closing.len() > 0));
        self.plans.extend(ends(middle, halves.len).map(|(half, meeting)| (half, meeting.all)));
        Some(())
    }

    /// Whether the tries are few, or enough of some that are spread over them succeed.
    fn looks_fruitful(&mut self) -> bool {
        let tries: usize = self.plans.iter().map(|(_, span)| span.len()).sum();
        if tries <= TRIES_PER_CYCLE * SAMPLE {
            return true;
        }
        let rng = &mut fastrand::Rng::with_seed(0);
        let stride = (tries / SAMPLE) as u64;
        let mut ahead = 0;
        let mut successes = 0;
        for &(half, span) in &self.plans {
            while ahead < span.len() {
                let tail = self.tails[span.start as usize + ahead].half;
                successes += usize::from(self.halves.are_apart(half, tail));
                ahead += rng.u64(1..2 * stride) as usize;
            }
            ahead -= span.len();
        }
        self.halves.steps += SAMPLE * self.out as usize;
        TRIES_PER_CYCLE * successes >= SAMPLE
    }

    /// Makes some more tries, whose cycles `show_next` then has.
    #[inline(never)]
    fn join(&mut self, trail: &mut Trail) {
        let mut tries = 0;
        let mut found = 0;
        let is_crowded = self.halves.is_crowded();
        while let Some(&(half, span)) =
            self.plans.get(self.tried).filter(|_| tries < TRIES_AT_A_TIME)
        {
            self.tried += 1;
            tries += span.len();
            if self.cycles.len() < found + span.len() {
                self.cycles.resize((found + span.len()).next_power_of_two(), [EMPTY; 2]);
            }
            let cycles = &mut self.cycles[..];
            let [near, far] = words(self.halves.all[half as usize].inner);
            for tail in &self.tails[span.start as usize..span.end as usize] {
                cycles[found] = [half, tail.half];
                let near = near & tail.inner[0];
                let far = far & tail.inner[1];
                found += usize::from(near | far == 0);
                if is_crowded && (near == 0) & (far != 0) {
                    found += usize::from(self.halves.are_apart(half, tail.half));
                    tries += 2 * TRIES_PER_STEP;
                }
            }
        }
        trail.spend(1 + tries / TRIES_PER_STEP);
        self.shown = 0;
        self.found = found;
        if self.min_length > 3 {
            self.found = 0;
            for i in 0..found {
                let [out, back] = self.cycles[i].map(|half| self.halves.all[half as usize].length);
                self.cycles[self.found] = self.cycles[i];
                self.found += usize::from(out + back >= self.min_length);
            }
        }
        if trail.bulk == Bulk::Sums {
            self.sum(trail);
        }
        if trail.bulk != Bulk::Nothing {
            self.count(trail);
        }
        // Those that are too short count too, as far as the pruned search would be likely to find them.
        self.gains += found.min(16 * self.found) as u64;
    }

    /// Passes over the cycles unseen.
    fn count(&mut self, trail: &mut Trail) {
        let mut counts = [0; MOST_EDGES + 1];
        for cycle in &self.cycles[..self.found] {
            let [out, back] = cycle.map(|half| self.halves.all[half as usize].length as usize);
            counts[out + back] += 1;
        }
        let lengths = counts.into_iter().enumerate().filter(|&(_, count)| count > 0);
        for (length, count) in lengths {
            trail.pass_over(1 + length, count);
        }
        self.shown = self.found;
    }

    fn sum(&self, trail: &mut Trail) {
        let mut sums = [0.0; MOST_EDGES + 1];
        for cycle in &self.cycles[..self.found] {
            let [out, back] = cycle.map(|half| &self.products[half as usize]);
            sums[(out.length + back.length) as usize] += out.with_end * back.without_end;
        }
        let of_root = self.factors.of_vertex(Vertex(trail.items()[0]));
        for (length, sum) in sums.into_iter().enumerate().filter(|&(_, sum)| sum != 0.0) {
            trail.add_to_sum(1 + length, of_root * sum);
        }
    }

    /// Moves the trail on to the next cycle that was found, if there is one.
    #[inline]
    fn show_next(&mut self, trail: &mut Trail) -> bool {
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
            self.path[kept] = out;
            items[kept] = half.item;
            out = half.parent;
            kept -= 1;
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

impl Lister for MeetInTheMiddle {
    #[inline]
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        while !trail.pause_before(0) {
            if self.show_next(trail) {
                return Outcome::Found;
            } else if self.tried == self.plans.len() {
                return Outcome::Done;
            }
            self.join(trail);
        }
        Outcome::Paused
    }
}

impl RootLister for MeetInTheMiddle {
    /// Plans the tries of the root.
    fn take_root(&mut self, rank: u32, trail: &mut Trail) -> Result<(), GaveUp> {
        let graph = std::sync::Arc::clone(&self.openings.subgraph.graph);
        let order = self.openings.roots.order();
        let root = order[rank as usize];
        self.halves.clear();
        for &gone in &order[self.rank as usize..=rank as usize] {
            self.halves.remove(gone);
        }
        self.plans.clear();
        self.most_halves = MOST_HALVES.min(FIRST_HALVES + trail.steps) as usize;
        self.rank = rank + 1;
        self.tried = 0;
        self.gains = 0;
        let planned = match self.grow_back(&graph, root).and_then(|()| self.plan(&graph, root)) {
            None => Err(GaveUp::NoRoom),
            Some(()) if !self.looks_fruitful() => Err(GaveUp::Fruitless),
            Some(()) => Ok(()),
        };
        if planned.is_err() {
            self.plans.clear();
        }
        if trail.bulk == Bulk::Sums && !self.plans.is_empty() {
            self.halves.multiply(self.factors.tables(), &mut self.products);
        }
        trail.spend(1 + graph.neighbors(root).len() + self.halves.steps);
        trail.truncate(0);
        trail.push(root.0);
        self.path.fill(EMPTY);
        planned
    }

    fn gains(&self) -> u64 {
        self.gains
    }
}

impl Span {
    #[inline]
    fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[inline]
fn words(mask: u128) -> [u64; 2] {
    [mask as u64, (mask >> 64) as u64]
}

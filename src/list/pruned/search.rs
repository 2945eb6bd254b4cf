//! The depth-first search in a ball. It keeps the bound on length and blocks vertices itself, and
//! leaves all else to a pruner. It is compiled once for each type of that.

use std::cmp::Reverse;
use std::marker::PhantomData;

use super::ball::{BallArc, GOAL, NOWHERE};
use super::blocking::Blocking;
use super::chords::Chords;
use super::dead_ends::DeadEnds;
use super::hand_over::HandOver;
use super::last_steps::{LastSums, count_last_steps};
use super::pruners::Pruner;
use super::walk::{Site, Walk};
use crate::graph::{Dart, Neighbor, Vertex};
use crate::list::kernel::Limits;
use crate::reduce::Problem;
use crate::work::{Bulk, Lister, Outcome, Trail};

/// From so many on, it pays to find the lateness of each only once.
const MANY_CANDIDATES: usize = 16;

/// A step that was allowed, from the last of the path's first `depth` vertices.
#[derive(Clone, Copy, Default)]
struct Candidate<T> {
    arc: BallArc,
    depth: u32,
    carried: T,
}

pub struct Search<P: Pruner, B: Blocking> {
    pub walk: Walk,
    pruner: P,
    dead_ends: DeadEnds,
    chords: Option<Chords>,
    /// The length of the trail with the path's first vertex.
    base: usize,
    /// A stack, in `candidates[..top]`.
    candidates: Vec<Candidate<P::Carried>>,
    top: usize,
    /// The steps since the last result or measuring.
    fruitless: usize,
    /// The results since the last `reset`.
    pub found: usize,
    hand_over: HandOver,
    /// If results are summed in bulk.
    last_sums: Option<LastSums>,
    blocking: PhantomData<B>,
}

impl<P: Pruner, B: Blocking> Search<P, B> {
    pub fn new(problem: &Problem, walk: Walk, pruner: P, kernel: Limits) -> Self {
        Self {
            hand_over: HandOver::new(kernel, walk.bound.is_some()),
            walk,
            pruner,
            dead_ends: DeadEnds::default(),
            chords: problem.conditions.is_chordless().then(Chords::default),
            base: 0,
            candidates: Vec::new(),
            top: 0,
            fruitless: 0,
            found: 0,
            last_sums: None,
            blocking: PhantomData,
        }
    }

    /// Starts afresh in a newly grown ball. The trail ends with the vertex `start`.
    pub fn reset(&mut self, site: Site, start: u32, trail: &mut Trail) {
        self.walk.reset(start);
        self.dead_ends.reset(&self.walk);
        self.hand_over.reset(&self.walk.ball, B::LEARNS);
        self.make_room(self.walk.ball.size());
        self.base = trail.len();
        self.fruitless = 0;
        self.found = 0;
        if trail.bulk == Bulk::Sums && !B::LEARNS {
            self.last_sums = Some(LastSums::new(&self.walk.ball, site));
        }
        if let Some(chords) = &mut self.chords {
            trail.spend(chords.reset(&mut self.walk, site));
        }
        trail.spend(self.pruner.reset(&self.walk.ball, site));
    }

    /// Lets walks end by an edge of the goal, and returns the vertex at its other end.
    fn open(&mut self, closing: Neighbor) -> Option<u32> {
        let v = self.walk.ball.open(closing).filter(|&v| v != self.walk.path[0])?;
        self.walk.hops.unblock(v);
        if let Some(sums) = &mut self.last_sums {
            sums.open(&self.walk.ball, v);
        }
        Some(v)
    }

    /// Opens a closing edge between two searches.
    pub fn open_one(&mut self, closing: Neighbor, trail: &mut Trail) {
        if let Some(v) = self.open(closing) {
            trail.spend(self.repair(v, GOAL + 1));
        }
    }

    /// Opens several before the first search.
    pub fn open_all(&mut self, closing: impl Iterator<Item = Neighbor>, trail: &mut Trail) {
        for next in closing {
            self.open(next);
        }
        trail.spend(self.measure());
    }

    /// Adds the walks from the start, which these darts of the query's graph have led to.
    pub fn start_after(&mut self, darts: &[Dart], trail: &mut Trail) {
        if let Some(carried) = self.pruner.start(darts)
            && self.walk.left_after(0) > 0
        {
            let start = self.walk.path[0];
            trail.spend(self.push_candidates(start, carried));
            if let Some(chords) = &mut self.chords {
                chords.block_around(&mut self.walk, start);
            }
        }
    }

    /// Adds the walks that leave the goal by a dart of the query's graph, for a vertex of the
    /// subgraph.
    pub fn open_with(&mut self, problem: &Problem, dart: Dart, v: Vertex) {
        let arc = BallArc {
            to: self.walk.ball.number(v),
            item: problem.graph.item(dart, problem.output),
        };
        if let Some(carried) = self.pruner.start(&[dart])
            && arc.to != NOWHERE
        {
            // The arcs that leave the goal are not in the ball, and need room of their own.
            self.make_room(self.top + 1 + self.walk.ball.size());
            self.candidates[self.top] = Candidate { arc, depth: 1, carried };
            self.top += 1;
        }
    }

    fn make_room(&mut self, candidates: usize) {
        if self.candidates.len() < candidates {
            self.candidates.resize(candidates, Candidate::default());
        }
    }

    #[inline(always)]
    fn chords(&self) -> Option<&Chords> {
        self.chords.as_ref().filter(|_| B::MAY_BLOCK_AHEAD)
    }

    /// `None` if the kernel is to go on.
    #[inline]
    fn search(&mut self, trail: &mut Trail) -> Option<Outcome> {
        while self.top > 0 {
            if trail.pause_before(0) {
                return Some(Outcome::Paused);
            }
            let Candidate { arc: BallArc { to, item }, depth, carried } =
                self.candidates[self.top - 1];
            let depth = depth as usize;
            let left = self.walk.left_after(depth);
            trail.truncate(self.base + depth - 1);
            trail.push(item);
            trail.spend(1);

            // The last vertex of a result need not be put on the path.
            let closes = !B::LEARNS
                && self.pruner.ignores_closing_edge()
                && (left == 1 || self.chords().is_some_and(|chords| chords.goal_has_chords));
            if to == GOAL || (closes && self.walk.ball.open_edges(to).count == 1) {
                if to != GOAL {
                    trail.push(self.walk.ball.open_edges(to).item);
                }
                self.top -= 1;
                if B::LEARNS {
                    self.back_up(depth, trail);
                    self.walk.settled = depth;
                } else if !self.pruner.accepts(carried) || trail.len() < trail.shortest {
                    self.fruitless += depth;
                    continue;
                }
                self.fruitless = 0;
                self.found += 1;
                return Some(Outcome::Found);
            }

            self.back_up(depth, trail);
            if self.pruner.is_idle(carried)
                && self.hand_over.is_due(depth)
                && self.offer(depth, trail)
            {
                return None;
            }
            if !B::LEARNS && self.fruitless > self.walk.ball.size() {
                if trail.pause_before(self.walk.ball.size()) {
                    return Some(Outcome::Paused);
                }
                trail.spend(self.measure());
            }
            self.top -= 1;
            // A vertex that was blocked ahead has no distance. Its own steps will tell.
            let hops = &self.walk.hops;
            let is_near = hops.get(to) <= left || (B::MAY_BLOCK_AHEAD && hops.is_blocked(to));
            if is_near && self.pruner.may_enter(&self.walk, to, carried, trail) {
                self.enter(to, left, carried, trail);
            }
        }
        self.back_up(1, trail);
        Some(Outcome::Done)
    }

    /// Puts `v` on the path.
    #[inline(always)]
    fn enter(&mut self, v: u32, left: u32, carried: P::Carried, trail: &mut Trail) {
        let has_chords = self.chords().is_some();
        if !has_chords {
            self.walk.hops.block(v);
        }
        self.hand_over.start_subtree(self.walk.path.len(), trail);
        self.walk.path.push(v);
        let is_plain = !B::LEARNS && !has_chords && self.pruner.is_idle(carried);
        let steps = if is_plain && left == 2 && trail.bulk != Bulk::Nothing {
            let (count, steps) = count_last_steps(&self.walk, v, trail);
            if count > 0 {
                if let Some(sums) = &self.last_sums {
                    sums.add(&self.walk, v, trail);
                }
                self.fruitless = 0;
                self.found += count as usize;
                return trail.spend(steps);
            }
            steps
        } else {
            self.push_candidates(v, carried)
        };
        if B::MAY_BLOCK_AHEAD
            && let Some(chords) = &mut self.chords
        {
            chords.block_around(&mut self.walk, v);
        }
        self.fruitless += steps;
        // An arc takes the longer, the more a walk carries.
        trail.spend(steps * (1 + size_of::<P::Carried>() / 40));
    }

    /// From `v`, only the vertices below this are worth a look. They are numbered by distance.
    #[inline(always)]
    fn horizon(&self, v: u32, left: u32) -> u32 {
        let ball = &self.walk.ball;
        match left {
            _ if B::LEARNS => u32::MAX,
            _ if self.chords().is_some_and(|chords| chords.must_close(ball, v)) => GOAL + 1,
            1 => ball.closing_end(),
            _ => ball.end_of_layer(left),
        }
    }

    /// Pushes the steps from `v`, the end of the path, that are allowed.
    #[inline(always)]
    fn push_candidates(&mut self, v: u32, before: P::Carried) -> usize {
        let left = self.walk.left();
        let end = self.horizon(v, left);
        let Self { walk, pruner, candidates, .. } = self;
        let candidates = &mut candidates[..];
        let depth = walk.path.len() as u32;
        let first = walk.ball.first_arc(v);
        let mut place = first;
        let mut top = self.top;
        for &arc in walk.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            let (carried, is_allowed) = pruner.step(walk, before, place, arc.to);
            // Writing first and keeping after is faster than a test that cannot be predicted.
            candidates[top] = Candidate { arc, depth, carried };
            top += usize::from(is_allowed & (walk.hops.get(arc.to) <= left));
            place += 1;
        }
        let mut steps = 1 + place - first;
        if pruner.is_ordered(before) {
            let allowed = &mut candidates[self.top..top];
            // Among ties, the farthest from the goal goes first.
            let key = |step: &Candidate<P::Carried>| {
                (Reverse(pruner.lateness(walk, step.arc.to, step.carried)), step.arc.to)
            };
            if allowed.len() < MANY_CANDIDATES {
                allowed.sort_unstable_by_key(key);
            } else {
                allowed.sort_by_cached_key(key);
                steps += 2 * allowed.len();
            }
        }
        self.top = top;
        steps
    }

    /// Shortens the path to `depth` vertices.
    #[inline(always)]
    fn back_up(&mut self, depth: usize, trail: &mut Trail) {
        while self.walk.path.len() > depth {
            let last = self.walk.path.len() - 1;
            let v = self.walk.path[last];
            let was_settled = last < self.walk.settled;
            self.walk.path.truncate(last);
            if was_settled {
                self.walk.settled = last;
            }
            if self.chords().is_some() {
                self.free_around(was_settled, trail);
            } else {
                self.free(v, was_settled, trail);
            }
            if B::LEARNS && !was_settled {
                self.dead_ends.cut_off(&mut self.walk, v);
            }
            self.hand_over.end_subtree(last, trail);
        }
    }

    #[inline(always)]
    fn free(&mut self, v: u32, was_settled: bool, trail: &mut Trail) {
        self.walk.hops.unblock(v);
        if was_settled {
            trail.spend(self.repair(v, u32::MAX));
        }
    }

    /// Frees all that the vertex had blocked which was just taken off a chordless path.
    #[inline]
    fn free_around(&mut self, was_settled: bool, trail: &mut Trail) {
        let Self { walk, pruner, chords: Some(chords), .. } = self else { return };
        let start = chords.blocked_from.pop().unwrap_or(0);
        for v in chords.blocked.drain(start..) {
            walk.hops.unblock(v);
            if was_settled {
                trail.spend(
                    walk.hops.repair(&walk.ball, v, u32::MAX) + pruner.repair(walk, v, u32::MAX),
                );
            }
        }
    }

    /// Offers the kernel all candidates of the path's last vertex.
    #[cold]
    fn offer(&mut self, depth: usize, trail: &mut Trail) -> bool {
        let stack = &self.candidates[..self.top];
        let count = stack.iter().rev().take_while(|step| step.depth as usize == depth).count();
        let last = stack[self.top - 1];
        let before = trail.steps;
        let mut first = stack[self.top - count..].iter().map(|step| step.arc);
        trail.truncate(self.base + depth - 1);
        // Offers are fruitless work too, and must not add up to a long delay.
        if self.fruitless > self.walk.ball.size() {
            self.hand_over.decline(depth);
        } else if self.hand_over.offer(&self.walk, self.chords.as_ref(), &mut first, trail) {
            if B::LEARNS {
                self.walk.settled = depth;
            }
            self.top -= count;
            self.fruitless = 0;
            return true;
        }
        trail.push(last.arc.item);
        self.fruitless += (trail.steps - before) as usize;
        false
    }

    /// Makes all bounds exact for the present path. Returns the steps taken.
    #[cold]
    fn measure(&mut self) -> usize {
        self.fruitless = 0;
        self.walk.settled = self.walk.path.len();
        if B::LEARNS {
            return self.dead_ends.measure(&mut self.walk);
        }
        self.walk.hops.measure(&self.walk.ball) + self.pruner.measure(&self.walk)
    }

    #[inline(always)]
    fn repair(&mut self, v: u32, end: u32) -> usize {
        if B::LEARNS {
            return self.dead_ends.repair(&mut self.walk, v);
        }
        self.walk.hops.repair(&self.walk.ball, v, end) + self.pruner.repair(&self.walk, v, end)
    }
}

impl<P: Pruner, B: Blocking> Lister for Search<P, B> {
    #[inline(always)]
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        loop {
            if let Some(outcome) = self.hand_over.advance(trail) {
                self.found += 1;
                return outcome;
            }
            if let Some(outcome) = self.search(trail) {
                return outcome;
            }
        }
    }
}

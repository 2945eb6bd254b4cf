//! The depth-first search in a ball. It is compiled once for each type of condition.

use std::cmp::Reverse;

use super::ball::{Arc, Ball, GOAL, NOWHERE};
use super::bounds::Hops;
use super::conditions::{Condition, KernelTerms, Site};
use super::hand_over::HandOver;
use super::last_steps::count_last_steps;
use super::walk::Walk;
use crate::graph::{Dart, Neighbor, UNREACHED, Vertex};
use crate::kernel::Limits;
use crate::query::Query;
use crate::work::{Lister, Step, Trail};

/// A step that the conditions allowed, from the last of the path's first `depth` vertices.
#[derive(Clone, Copy, Default)]
struct Candidate<T> {
    arc: Arc,
    depth: u32,
    carried: T,
}

/// What a search is made from, apart from its condition.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The most edges of a walk in a ball.
    pub bound: Option<u32>,
    /// True if walks start at the goal too, and can take each edge both ways.
    pub is_symmetric: bool,
    pub kernel: Limits,
}

pub struct Search<C: Condition> {
    pub walk: Walk,
    condition: C,
    /// The length of the trail with the path's first vertex, which adds no item if it is an origin.
    base: usize,
    /// A stack, in `candidates[..top]`.
    candidates: Vec<Candidate<C::Carried>>,
    top: usize,
    /// The steps since the last result or measuring.
    fruitless: usize,
    /// The results since the last `reset`.
    pub found: usize,
    hand_over: HandOver,
}

impl<C: Condition> Search<C> {
    pub fn new(condition: C, ball: Ball, shape: Shape) -> Self {
        let hops = Hops::new(shape.bound.unwrap_or(UNREACHED - 1), shape.is_symmetric);
        Self {
            walk: Walk::new(ball, hops),
            condition,
            base: 0,
            candidates: Vec::new(),
            top: 0,
            fruitless: 0,
            found: 0,
            hand_over: HandOver::new(shape.kernel, shape.bound.is_some()),
        }
    }

    /// Starts afresh in a newly grown ball. The trail ends with the vertex `start`.
    pub fn reset(&mut self, site: Site, start: u32, trail: &mut Trail) {
        self.walk.reset(start);
        self.hand_over.reset(&self.walk.ball, self.condition.learns_from_failure());
        self.make_room(self.walk.ball.size());
        (self.base, self.fruitless, self.found) = (trail.len(), 0, 0);
        trail.spend(self.condition.reset(&mut self.walk, site));
    }

    /// Lets walks end by an edge of the goal, and returns the vertex at its other end.
    fn open(&mut self, closing: Neighbor) -> Option<u32> {
        let v = self.walk.ball.open(closing).filter(|&v| v != self.walk.path[0])?;
        self.walk.hops.unblock(v);
        Some(v)
    }

    /// Opens a closing edge between two searches.
    pub fn open_one(&mut self, closing: Neighbor, trail: &mut Trail) {
        if let Some(v) = self.open(closing) {
            trail.spend(self.condition.repair(&mut self.walk, v, GOAL + 1));
        }
    }

    /// Opens several before the first search.
    pub fn open_all(&mut self, closing: impl Iterator<Item = Neighbor>, trail: &mut Trail) {
        closing.for_each(|next| _ = self.open(next));
        trail.spend(self.measure());
    }

    /// Adds the walks from the start, which these darts of the query's graph have led to.
    pub fn start_after(&mut self, query: &Query, darts: &[Dart], trail: &mut Trail) {
        if let Some(carried) = self.condition.start(query, darts) {
            let start = self.walk.path[0];
            trail.spend(self.push_candidates(start, carried));
            self.condition.enter(&mut self.walk, start);
        }
    }

    /// Adds the walks that leave the goal by a dart of the query's graph, for a vertex of the
    /// subgraph.
    pub fn open_with(&mut self, query: &Query, dart: Dart, v: Vertex) {
        let arc = Arc { to: self.walk.ball.number(v), item: query.graph.item(dart, query.output) };
        if let Some(carried) = self.condition.start(query, &[dart]).filter(|_| arc.to != NOWHERE) {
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

    /// `None` if the kernel is to go on.
    #[inline]
    fn search(&mut self, trail: &mut Trail) -> Option<Step> {
        while self.top > 0 {
            if trail.pause_before(0) {
                return Some(Step::Paused);
            }
            let Candidate { arc: Arc { to, item }, depth, carried } = self.candidates[self.top - 1];
            let depth = depth as usize;
            trail.truncate(self.base + depth - 1);
            trail.push(item);
            trail.spend(1);

            // The last vertex of a result need not be put on the path.
            let closes =
                self.condition.ignores_closing_edge() && self.condition.must_close(carried);
            if to == GOAL || (closes && self.walk.ball.open_edges(to).count == 1) {
                if to != GOAL {
                    trail.push(self.walk.ball.open_edges(to).item);
                }
                self.top -= 1;
                if self.condition.learns_from_failure() {
                    self.back_up(depth, trail);
                    self.walk.settled = depth;
                } else if !self.condition.accepts(carried) || trail.len() < trail.shortest {
                    self.fruitless += depth;
                    continue;
                }
                (self.fruitless, self.found) = (0, self.found + 1);
                return Some(Step::Found);
            }

            self.back_up(depth, trail);
            if self.condition.for_kernel(carried, KernelTerms::default()).is_some()
                && self.hand_over.is_due(depth)
                && self.offer(depth, trail)
            {
                return None;
            }
            if !self.condition.learns_from_failure() && self.fruitless > self.walk.ball.size() {
                if trail.pause_before(self.walk.ball.size()) {
                    return Some(Step::Paused);
                }
                trail.spend(self.measure());
            }
            self.top -= 1;
            if self.condition.may_enter(&self.walk, to, carried, trail) {
                self.enter(to, carried, trail);
            }
        }
        self.back_up(1, trail);
        Some(Step::Done)
    }

    /// Puts `v` on the path.
    #[inline(always)]
    fn enter(&mut self, v: u32, carried: C::Carried, trail: &mut Trail) {
        if !self.condition.blocks_ahead() {
            self.walk.hops.block(v);
        }
        self.hand_over.start_subtree(self.walk.path.len(), trail);
        self.walk.path.push(v);
        let steps = if self.condition.is_two_from_end(carried) && trail.unseen.is_some() {
            let (count, steps) = count_last_steps(&self.walk, v, trail);
            if count > 0 {
                (self.fruitless, self.found) = (0, self.found + count as usize);
                return trail.spend(steps);
            }
            steps
        } else {
            self.push_candidates(v, carried)
        };
        self.condition.enter(&mut self.walk, v);
        self.fruitless += steps;
        trail.spend(steps);
    }

    /// Pushes the steps from `v`, the end of the path, that the conditions allow.
    #[inline(always)]
    fn push_candidates(&mut self, v: u32, before: C::Carried) -> usize {
        let Self { walk, condition, candidates, .. } = self;
        let (end, first) = (condition.horizon(walk, v, before), walk.ball.first_arc(v));
        let (depth, mut top, mut place) = (walk.path.len() as u32, self.top, first);
        for &arc in walk.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            let (carried, is_allowed) = condition.step(walk, before, place, arc.to);
            // Writing first and keeping after is faster than a test that cannot be predicted.
            candidates[top] = Candidate { arc, depth, carried };
            top += usize::from(is_allowed);
            place += 1;
        }
        if condition.is_ordered(before) {
            // Among ties, the farthest from the goal goes first.
            candidates[self.top..top].sort_unstable_by_key(|step| {
                (Reverse(condition.lateness(walk, step.arc.to, step.carried)), step.arc.to)
            });
        }
        self.top = top;
        1 + place - first
    }

    /// Shortens the path to `depth` vertices.
    #[inline(always)]
    fn back_up(&mut self, depth: usize, trail: &mut Trail) {
        let Self { walk, condition, .. } = self;
        while walk.path.len() > depth {
            let last = walk.path.len() - 1;
            let (v, was_settled) = (walk.path[last], last < walk.settled);
            walk.path.truncate(last);
            if was_settled {
                walk.settled = last;
            }
            if condition.blocks_ahead() {
                let start = walk.blocked_from.pop().unwrap_or(0);
                for i in start..walk.blocked_ahead.len() {
                    trail.spend(free(condition, walk, walk.blocked_ahead[i], was_settled));
                }
                walk.blocked_ahead.truncate(start);
            } else {
                trail.spend(free(condition, walk, v, was_settled));
            }
            if !was_settled {
                condition.leave(walk, v);
            }
            self.hand_over.end_subtree(last, trail);
        }
    }

    /// Offers the kernel all candidates of the path's last vertex.
    #[cold]
    fn offer(&mut self, depth: usize, trail: &mut Trail) -> bool {
        let stack = &self.candidates[..self.top];
        let count = stack.iter().rev().take_while(|step| step.depth as usize == depth).count();
        let (last, before) = (stack[self.top - 1], trail.steps);
        let mut first = stack[self.top - count..].iter().map(|step| step.arc);
        // Offers are fruitless work too, and must not add up to a long delay.
        let terms = self.condition.for_kernel(last.carried, KernelTerms::default());
        let terms = terms.filter(|_| self.fruitless <= self.walk.ball.size());
        trail.truncate(self.base + depth - 1);
        if !self.hand_over.offer(&self.walk, terms, &mut first, trail) {
            trail.push(last.arc.item);
            self.fruitless += (trail.steps - before) as usize;
            return false;
        }
        if self.condition.learns_from_failure() {
            self.walk.settled = depth;
        }
        (self.top, self.fruitless) = (self.top - count, 0);
        true
    }

    #[cold]
    fn measure(&mut self) -> usize {
        (self.fruitless, self.walk.settled) = (0, self.walk.path.len());
        self.condition.measure(&mut self.walk)
    }
}

#[inline(always)]
fn free(condition: &mut impl Condition, walk: &mut Walk, v: u32, was_settled: bool) -> usize {
    walk.hops.unblock(v);
    if was_settled { condition.repair(walk, v, u32::MAX) } else { 0 }
}

impl<C: Condition> Lister for Search<C> {
    #[inline(always)]
    fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            if let Some(step) = self.hand_over.advance(trail) {
                self.found += 1;
                return step;
            }
            if let Some(step) = self.search(trail) {
                return step;
            }
        }
    }
}

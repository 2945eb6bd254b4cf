//! Gives the kernel what is left to try at a vertex of a walk, when that is small and yet much
//! work.
//!
//! Loading the kernel costs about as much as a hundred results. So it is tried only at a depth at
//! which the last subtree was large, and is given up at a fraction of that subtree's cost.

use super::ball::{Ball, BallArc, GOAL};
use super::chords::Chords;
use super::walk::Walk;
use crate::graph::{ENTRY, EXIT};
use crate::list::kernel::{BOUNDED_VERTICES, Digraph, Kernel, Limits, masks};
use crate::work::{Outcome, Trail};

const MOST_PATIENCE: u64 = 1 << 13;
/// Under a bound fewer states recur, and only a subtree that is this much larger pays for loading.
const DEARER_UNDER_BOUND: u64 = 64;

pub struct HandOver {
    limits: Limits,
    /// Made on first use.
    kernel: Option<Box<Kernel>>,
    /// While the kernel is at work: the depth and the number of the first steps that it took.
    taken: Option<(usize, usize)>,
    /// For each depth.
    work: Vec<Work>,
    digraph: Digraph,
    /// The vertices of the ball that the digraph has, with their layers, and the number of each.
    members: Vec<(u32, u32)>,
    number: Vec<u32>,
}

impl HandOver {
    pub fn new(mut limits: Limits, is_bounded: bool) -> Self {
        limits.worth = limits.worth.saturating_mul(if is_bounded { DEARER_UNDER_BOUND } else { 1 });
        Self {
            limits,
            kernel: None,
            taken: None,
            work: Vec::new(),
            digraph: Digraph::default(),
            members: Vec::new(),
            number: Vec::new(),
        }
    }

    /// Makes room for a new ball. What is known of each depth stays, as a guess. `is_eager` says
    /// that all but the smallest balls are worth the kernel from the start.
    pub fn reset(&mut self, ball: &Ball, is_eager: bool) {
        if self.number.len() < ball.len() {
            self.number.resize(ball.len(), 0);
            self.work.resize(ball.len() + 1, Work::default());
        }
        if is_eager && ball.size() > masks::WORD {
            self.work[1].last = u64::MAX;
        }
    }

    #[inline]
    pub fn start_subtree(&mut self, depth: usize, trail: &Trail) {
        self.work[depth].started_at = trail.steps;
    }

    #[inline]
    pub fn end_subtree(&mut self, depth: usize, trail: &Trail) {
        self.work[depth].last = trail.steps - self.work[depth].started_at;
    }

    /// `None` unless the kernel is at work.
    #[inline(always)]
    pub fn advance(&mut self, trail: &mut Trail) -> Option<Outcome> {
        let ((depth, count), kernel) = self.taken.zip(self.kernel.as_mut())?;
        match kernel.advance(trail) {
            Outcome::Done => kernel.unload(),
            outcome => return Some(outcome),
        }
        self.end_subtree(depth, trail);
        self.work[depth].last /= count as u64;
        self.taken = None;
        None
    }

    #[inline]
    pub fn is_due(&self, depth: usize) -> bool {
        self.work[depth].last >= self.limits.worth
    }

    /// No offer is due at a depth until it has had another large subtree.
    pub fn decline(&mut self, depth: usize) {
        self.work[depth].last = 0;
    }

    /// Starts the kernel on the walks that go on from the path by one of `first`, if it can take
    /// them.
    #[inline(never)]
    pub fn offer(
        &mut self,
        walk: &Walk,
        chords: Option<&Chords>,
        first: &mut dyn ExactSizeIterator<Item = BallArc>,
        trail: &mut Trail,
    ) -> bool {
        let ball = &walk.ball;
        let depth = walk.path.len();
        let count = first.len();
        let work = std::mem::take(&mut self.work[depth].last);
        let bound = walk.bound.map(|_| walk.left() + 1);
        let patience = (work.saturating_mul(count as u64) / 2).clamp(64, MOST_PATIENCE);
        let fits =
            self.limits.vertices.min(if bound.is_some() { BOUNDED_VERTICES } else { masks::WORD });
        let is_small = self.gather(walk, chords, first, fits, trail.steps + patience, trail);
        if let Some(chords) = chords
            && is_small
        {
            self.digraph.touching.extend([0; 2]);
            for &(v, _) in &self.members {
                let mut mask = 0;
                chords.for_each_neighbor(ball, v, |w| mask |= 1 << self.number[w as usize]);
                self.digraph.touching.push(mask & !(1 << ENTRY.0));
            }
        }
        for (v, _) in self.members.drain(..) {
            self.number[v as usize] = 0;
        }
        let limits = self.limits;
        let is_taken = is_small
            && self.digraph.vertex_count <= fits
            && self.kernel.get_or_insert_with(|| Box::new(Kernel::new(limits))).start_on(
                &self.digraph,
                bound,
                trail,
            );
        self.start_subtree(depth, trail);
        self.taken = is_taken.then_some((depth, count));
        is_taken
    }

    /// Fills the digraph by breadth-first search, unless it meets more than `most` vertices or
    /// `deadline`.
    fn gather(
        &mut self,
        walk: &Walk,
        chords: Option<&Chords>,
        first: &mut dyn Iterator<Item = BallArc>,
        most: usize,
        deadline: u64,
        trail: &mut Trail,
    ) -> bool {
        let Walk { ball, hops, .. } = walk;
        let Self { digraph, members, number, .. } = self;
        digraph.clear();
        let bound = walk.left() + 1;
        let mut add = |members: &mut Vec<(u32, u32)>, from, layer: u32, to: u32, item| {
            if to == GOAL {
                digraph.push(from, EXIT.0, item);
            } else if hops.get(to) < bound - layer || (layer == 0 && chords.is_some()) {
                if number[to as usize] == 0 {
                    number[to as usize] = members.len() as u32 + 2;
                    members.push((to, layer + 1));
                }
                digraph.push(from, number[to as usize], item);
            }
        };
        for step in first {
            add(members, ENTRY.0, 0, step.to, step.item);
        }
        let mut done = 0;
        while let Some(&(v, layer)) = members.get(done) {
            if members.len() + 2 > most || trail.steps > deadline {
                return false;
            }
            let must_end = chords.is_some_and(|chords| chords.must_close(ball, v));
            let end = if must_end { GOAL + 1 } else { ball.end_of_layer(bound - layer - 1) };
            for arc in ball.arcs(v).iter().take_while(|arc| arc.to < end) {
                add(members, done as u32 + 2, layer, arc.to, arc.item);
                trail.spend(1);
            }
            done += 1;
        }
        self.digraph.vertex_count = members.len() + 2;
        true
    }
}

/// The steps at which the present subtree of a depth began, and those that the last one took.
#[derive(Clone, Copy, Default)]
struct Work {
    started_at: u64,
    last: u64,
}

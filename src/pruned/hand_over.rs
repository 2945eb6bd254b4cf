//! Gives the kernel what is left to try at a vertex of a walk, when that is small and yet much work.
//!
//! Loading the kernel costs about as much as a hundred results. So it is tried only at a depth at
//! which the last subtree was large, and is given up at a fraction of that subtree's cost.

use super::ball::{Ball, GOAL};
use super::chords::Chords;
use super::walk::Candidate;
use crate::graph::{ENTRY, EXIT, UNREACHED};
use crate::kernel::{BOUNDED_VERTICES, Digraph, Kernel, masks};
use crate::query::Limits;
use crate::work::Trail;

/// Without a bound, so many vertices may be merged down to a word.
const MOST_TO_MERGE: usize = 4 * masks::WORD;
/// Fewer than this are not worth merging.
const LEAST_TO_MERGE: usize = 24;
const MOST_PATIENCE: u64 = 1 << 13;
/// Under a bound fewer states recur, and only a subtree that is this much larger pays for loading.
const DEARER_UNDER_BOUND: u64 = 64;

pub struct HandOver {
    limits: Limits,
    /// Made on first use.
    pub kernel: Option<Box<Kernel>>,
    /// For each depth: the steps when its present subtree began, and those that the last one took.
    pub work: Vec<[u64; 2]>,
    ways: Digraph,
    /// The vertices of the ball that the ways have, with their layers, and the number of each.
    members: Vec<(u32, u32)>,
    number: Vec<u32>,
}

impl HandOver {
    pub fn new(mut limits: Limits, is_bounded: bool) -> Self {
        limits.worth = limits.worth.saturating_mul(if is_bounded { DEARER_UNDER_BOUND } else { 1 });
        let (work, members, number) = Default::default();
        Self { limits, kernel: None, work, ways: Digraph::default(), members, number }
    }

    /// Makes room for a new ball. What is known of each depth stays, as a guess.
    pub fn reset(&mut self, ball: &Ball) {
        if self.number.len() < ball.len() {
            self.number.resize(ball.len(), 0);
            self.work.resize(ball.len() + 1, [0; 2]);
        }
    }

    #[inline]
    pub fn is_due(&self, depth: usize) -> bool {
        self.work[depth][1] >= self.limits.worth
    }

    /// Starts the kernel on the walks that begin with one of `first` and have at most `bound`
    /// edges, if it can take them. `distance` has a lower bound for each vertex that is free.
    #[inline(never)]
    pub fn offer(
        &mut self,
        (ball, distance, chords): (&Ball, &[u32], Option<&Chords>),
        first: &[Candidate],
        bound: Option<u32>,
        trail: &mut Trail,
    ) -> bool {
        let work = std::mem::take(&mut self.work[first[0].depth as usize][1]);
        let patience = (work.saturating_mul(first.len() as u64) / 2).clamp(64, MOST_PATIENCE);
        let fits =
            self.limits.vertices.min(if bound.is_some() { BOUNDED_VERTICES } else { masks::WORD });
        let may_merge = bound.is_none() && chords.is_none();
        let most = if !may_merge || fits == 0 { fits } else { MOST_TO_MERGE };
        let is_small = self.gather(
            (ball, distance, chords),
            first,
            bound,
            (most, trail.steps + patience),
            trail,
        );
        if let Some(chords) = chords.filter(|_| is_small) {
            self.ways.touching.extend([0; 2]);
            for &(v, _) in &self.members {
                let mut mask = 0;
                chords.for_each_touching(ball, v, |w| mask |= 1 << self.number[w as usize]);
                self.ways.touching.push(mask & !(1 << ENTRY.0));
            }
        }
        self.members.drain(..).for_each(|(v, _)| self.number[v as usize] = 0);
        if is_small && may_merge && self.ways.vertex_count > LEAST_TO_MERGE.min(fits) {
            trail.spend(self.ways.merge());
        }
        let limits = self.limits;
        is_small
            && self.ways.vertex_count <= fits
            && self
                .kernel
                .get_or_insert_with(|| Box::new(Kernel::new(limits)))
                .start_on(&self.ways, bound, trail)
    }

    /// Breadth-first search for the ways, unless it meets more than `most` vertices or `deadline`.
    fn gather(
        &mut self,
        (ball, distance, chords): (&Ball, &[u32], Option<&Chords>),
        first: &[Candidate],
        bound: Option<u32>,
        (most, deadline): (usize, u64),
        trail: &mut Trail,
    ) -> bool {
        let Self { ways, members, number, .. } = self;
        ways.clear();
        let bound = bound.unwrap_or(UNREACHED);
        let mut add = |members: &mut Vec<(u32, u32)>, from, layer: u32, to: u32, item| {
            if to == GOAL {
                ways.push(from, EXIT.0, item);
            } else if distance[to as usize] < bound - layer || (layer == 0 && chords.is_some()) {
                if number[to as usize] == 0 {
                    number[to as usize] = members.len() as u32 + 2;
                    members.push((to, layer + 1));
                }
                ways.push(from, number[to as usize], item);
            }
        };
        first.iter().for_each(|step| add(members, ENTRY.0, 0, step.to, step.item));
        let mut done = 0;
        while let Some(&(v, layer)) = members.get(done) {
            if members.len() + 2 > most || trail.steps > deadline {
                return false;
            }
            let must_end =
                chords.is_some_and(|chords| chords.target_has_chords) && ball.has_open_door(v);
            let end = if must_end { GOAL + 1 } else { ball.end_of_layer(bound - layer - 1) };
            for arc in ball.arcs(v).iter().take_while(|arc| arc.to < end) {
                add(members, done as u32 + 2, layer, arc.to, arc.item);
                trail.spend(1);
            }
            done += 1;
        }
        self.ways.vertex_count = members.len() + 2;
        true
    }
}

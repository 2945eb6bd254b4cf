//! The search without any condition, which is Johnson's algorithm (1975). Its delay is O(n + m).
//!
//! All that matters is whether a vertex is cut off from the goal, and failure tells that for free.
//! A vertex that led to no result stays cut off, until one that it leads to is freed. That is sound
//! only if the walk carries nothing, so this combines with no other condition.

use super::{Condition, KernelTerms, Site};
use crate::graph::{Dart, UNREACHED};
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

#[derive(Default)]
pub struct DeadEnds {
    /// At most so many vertices are cut off.
    count: usize,
    stack: Vec<u32>,
}

impl Condition for DeadEnds {
    type Carried = ();

    fn start(&self, _: &Query, _: &[Dart]) -> Option<()> {
        Some(())
    }

    #[inline]
    fn step(&self, walk: &Walk, (): (), _: usize, to: u32) -> ((), bool) {
        ((), walk.hops.get(to) < UNREACHED)
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, (): (), _: &mut Trail) -> bool {
        walk.hops.get(v) < UNREACHED
    }

    fn reset(&mut self, walk: &mut Walk, _: Site) -> usize {
        self.count = walk.ball.len();
        0
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        let steps = walk.hops.measure(&walk.ball);
        self.count = (0..walk.ball.len() as u32).filter(|&v| walk.hops.get(v) == UNREACHED).count();
        steps
    }

    /// Frees the dead ends that lead to `v`, and those that lead to them.
    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, _: u32) -> usize {
        if walk.hops.get(v) == UNREACHED {
            walk.hops.set(v, 1);
            self.count -= 1;
        }
        let (mut next, mut steps) = (Some(v), 0);
        while let Some(v) = next.filter(|_| self.count > 0) {
            let Walk { ball, hops, .. } = walk;
            for arc in ball.arcs_in(v) {
                if hops.get(arc.to) == UNREACHED {
                    hops.set(arc.to, 1);
                    self.count -= 1;
                    self.stack.push(arc.to);
                }
            }
            steps += ball.arcs_in(v).len();
            next = self.stack.pop();
        }
        self.stack.clear();
        steps
    }

    #[inline]
    fn leave(&mut self, walk: &mut Walk, v: u32) {
        walk.hops.set(v, UNREACHED);
        self.count += 1;
    }

    #[inline]
    fn learns_from_failure(&self) -> bool {
        true
    }

    #[inline]
    fn for_kernel<'a>(&'a self, (): (), terms: KernelTerms<'a>) -> Option<KernelTerms<'a>> {
        Some(terms)
    }
}

//! The search without any condition, which is Johnson's algorithm (1975). Its delay is O(n + m).
//!
//! All that matters is whether a vertex is cut off from the goal, and failure tells that for free.
//! A vertex that led to no result stays cut off, until one that it leads to is freed. That is sound
//! only if the walk carries nothing, so this combines with no pruner.

use super::walk::Walk;
use crate::distance::UNREACHED;

#[derive(Default)]
pub struct DeadEnds {
    /// At most so many vertices are cut off.
    count: usize,
    stack: Vec<u32>,
}

impl DeadEnds {
    pub fn reset(&mut self, walk: &Walk) {
        self.count = walk.ball.len();
    }

    pub fn measure(&mut self, walk: &mut Walk) -> usize {
        let steps = walk.hops.measure(&walk.ball);
        self.count = (0..walk.ball.len() as u32).filter(|&v| walk.hops.get(v) == UNREACHED).count();
        steps
    }

    /// Frees the dead ends that lead to `v`, and those that lead to them.
    #[inline]
    pub fn repair(&mut self, walk: &mut Walk, v: u32) -> usize {
        if walk.hops.get(v) == UNREACHED {
            walk.hops.set(v, 1);
            self.count -= 1;
        }
        let mut next = Some(v);
        let mut steps = 0;
        while let Some(v) = next
            && self.count > 0
        {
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

    /// For a vertex that has been taken off the path, and has led to no result.
    #[inline]
    pub fn cut_off(&mut self, walk: &mut Walk, v: u32) {
        walk.hops.set(v, UNREACHED);
        self.count += 1;
    }
}

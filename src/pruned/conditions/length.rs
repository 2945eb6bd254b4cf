//! A bound on length. A walk carries the edges that it has left.
//!
//! Without a bound this still keeps the walk to the vertices from which the goal can be reached.

use super::{Condition, KernelTerms};
use crate::graph::{Dart, UNREACHED};
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

pub struct Length {
    bound: Option<u32>,
}

impl Length {
    pub fn new(bound: Option<u32>) -> Self {
        Self { bound }
    }
}

impl Condition for Length {
    type Carried = u32;

    fn start(&self, _: &Query, darts: &[Dart]) -> Option<u32> {
        self.bound.unwrap_or(UNREACHED - 1).checked_sub(darts.len() as u32).filter(|&left| left > 0)
    }

    #[inline]
    fn step(&self, walk: &Walk, left: u32, _: usize, to: u32) -> (u32, bool) {
        (left - 1, walk.hops.get(to) < left)
    }

    /// A vertex that was blocked ahead has no distance. Its own steps will tell.
    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, left: u32, _: &mut Trail) -> bool {
        walk.hops.get(v) <= left || walk.hops.is_blocked(v)
    }

    #[inline]
    fn horizon(&self, walk: &Walk, _: u32, left: u32) -> u32 {
        if left == 2 { walk.ball.closing_end() } else { walk.ball.end_of_layer(left - 1) }
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        walk.hops.measure(&walk.ball)
    }

    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        walk.hops.repair(&walk.ball, v, end)
    }

    #[inline]
    fn must_close(&self, left: u32) -> bool {
        left == 1
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        true
    }

    #[inline]
    fn is_two_from_end(&self, left: u32) -> bool {
        left == 2
    }

    #[inline]
    fn for_kernel<'a>(&'a self, left: u32, terms: KernelTerms<'a>) -> Option<KernelTerms<'a>> {
        Some(KernelTerms { bound: self.bound.map(|_| left + 1), ..terms })
    }
}

//! Two pruners as one, and a pruner that a query may not need.

use super::pruner::Pruner;
use crate::graph::Dart;
use crate::list::pruned::ball::Ball;
use crate::list::pruned::walk::{Site, Walk};
use crate::work::Trail;

impl<A: Pruner, B: Pruner> Pruner for (A, B) {
    type Carried = (A::Carried, B::Carried);

    fn start(&self, darts: &[Dart]) -> Option<Self::Carried> {
        self.0.start(darts).zip(self.1.start(darts))
    }

    #[inline]
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool) {
        let (first, first_allows) = self.0.step(walk, before.0, place, to);
        let (second, second_allows) = self.1.step(walk, before.1, place, to);
        ((first, second), first_allows & second_allows)
    }

    #[inline]
    fn accepts(&self, carried: Self::Carried) -> bool {
        self.0.accepts(carried.0) && self.1.accepts(carried.1)
    }

    #[inline]
    fn may_enter(
        &mut self,
        walk: &Walk,
        v: u32,
        carried: Self::Carried,
        trail: &mut Trail,
    ) -> bool {
        self.0.may_enter(walk, v, carried.0, trail) && self.1.may_enter(walk, v, carried.1, trail)
    }

    #[inline]
    fn is_ordered(&self, carried: Self::Carried) -> bool {
        self.0.is_ordered(carried.0) || self.1.is_ordered(carried.1)
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        self.0.lateness(walk, v, carried.0).max(self.1.lateness(walk, v, carried.1))
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        self.0.reset(ball, site) + self.1.reset(ball, site)
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.0.measure(walk) + self.1.measure(walk)
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.0.repair(walk, v, end) + self.1.repair(walk, v, end)
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.0.ignores_closing_edge() && self.1.ignores_closing_edge()
    }

    #[inline]
    fn is_idle(&self, carried: Self::Carried) -> bool {
        self.0.is_idle(carried.0) && self.1.is_idle(carried.1)
    }
}

impl<P: Pruner> Pruner for Option<P> {
    type Carried = P::Carried;

    fn start(&self, darts: &[Dart]) -> Option<Self::Carried> {
        self.as_ref().map_or(Some(P::Carried::default()), |pruner| pruner.start(darts))
    }

    #[inline]
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool) {
        self.as_ref().map_or((before, true), |pruner| pruner.step(walk, before, place, to))
    }

    #[inline]
    fn accepts(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_none_or(|pruner| pruner.accepts(carried))
    }

    #[inline]
    fn may_enter(
        &mut self,
        walk: &Walk,
        v: u32,
        carried: Self::Carried,
        trail: &mut Trail,
    ) -> bool {
        self.as_mut().is_none_or(|pruner| pruner.may_enter(walk, v, carried, trail))
    }

    #[inline]
    fn is_ordered(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_some_and(|pruner| pruner.is_ordered(carried))
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        self.as_ref().map_or(0, |pruner| pruner.lateness(walk, v, carried))
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        self.as_mut().map_or(0, |pruner| pruner.reset(ball, site))
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.as_mut().map_or(0, |pruner| pruner.measure(walk))
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.as_mut().map_or(0, |pruner| pruner.repair(walk, v, end))
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.as_ref().is_none_or(|pruner| pruner.ignores_closing_edge())
    }

    #[inline]
    fn is_idle(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_none_or(|pruner| pruner.is_idle(carried))
    }
}

//! Two conditions as one, and a condition that a query may not have.

use super::{Condition, KernelTerms, Site};
use crate::graph::Dart;
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

impl<A: Condition, B: Condition> Condition for (A, B) {
    type Carried = (A::Carried, B::Carried);

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<Self::Carried> {
        self.0.start(query, darts).zip(self.1.start(query, darts))
    }

    #[inline]
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool) {
        let (a, b) =
            (self.0.step(walk, before.0, place, to), self.1.step(walk, before.1, place, to));
        ((a.0, b.0), a.1 & b.1)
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

    #[inline]
    fn horizon(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        self.0.horizon(walk, v, carried.0).min(self.1.horizon(walk, v, carried.1))
    }

    #[inline]
    fn reset(&mut self, walk: &mut Walk, site: Site) -> usize {
        self.0.reset(walk, site) + self.1.reset(walk, site)
    }

    #[inline]
    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.0.measure(walk) + self.1.measure(walk)
    }

    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        self.0.repair(walk, v, end) + self.1.repair(walk, v, end)
    }

    #[inline]
    fn enter(&mut self, walk: &mut Walk, v: u32) {
        self.0.enter(walk, v);
        self.1.enter(walk, v);
    }

    #[inline]
    fn leave(&mut self, walk: &mut Walk, v: u32) {
        self.0.leave(walk, v);
        self.1.leave(walk, v);
    }

    #[inline]
    fn blocks_ahead(&self) -> bool {
        self.0.blocks_ahead() || self.1.blocks_ahead()
    }

    #[inline]
    fn must_close(&self, carried: Self::Carried) -> bool {
        self.0.must_close(carried.0) || self.1.must_close(carried.1)
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.0.ignores_closing_edge() && self.1.ignores_closing_edge()
    }

    #[inline]
    fn for_kernel<'a>(
        &'a self,
        carried: Self::Carried,
        terms: KernelTerms<'a>,
    ) -> Option<KernelTerms<'a>> {
        self.1.for_kernel(carried.1, self.0.for_kernel(carried.0, terms)?)
    }
}

impl<C: Condition> Condition for Option<C> {
    type Carried = C::Carried;

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<Self::Carried> {
        self.as_ref().map_or(Some(C::Carried::default()), |own| own.start(query, darts))
    }

    #[inline]
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool) {
        self.as_ref().map_or((before, true), |own| own.step(walk, before, place, to))
    }

    #[inline]
    fn accepts(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_none_or(|own| own.accepts(carried))
    }

    #[inline]
    fn may_enter(
        &mut self,
        walk: &Walk,
        v: u32,
        carried: Self::Carried,
        trail: &mut Trail,
    ) -> bool {
        self.as_mut().is_none_or(|own| own.may_enter(walk, v, carried, trail))
    }

    #[inline]
    fn is_ordered(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_some_and(|own| own.is_ordered(carried))
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        self.as_ref().map_or(0, |own| own.lateness(walk, v, carried))
    }

    #[inline]
    fn horizon(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        self.as_ref().map_or(u32::MAX, |own| own.horizon(walk, v, carried))
    }

    #[inline]
    fn reset(&mut self, walk: &mut Walk, site: Site) -> usize {
        self.as_mut().map_or(0, |own| own.reset(walk, site))
    }

    #[inline]
    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.as_mut().map_or(0, |own| own.measure(walk))
    }

    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        self.as_mut().map_or(0, |own| own.repair(walk, v, end))
    }

    #[inline]
    fn enter(&mut self, walk: &mut Walk, v: u32) {
        if let Some(own) = self {
            own.enter(walk, v);
        }
    }

    #[inline]
    fn leave(&mut self, walk: &mut Walk, v: u32) {
        if let Some(own) = self {
            own.leave(walk, v);
        }
    }

    #[inline]
    fn blocks_ahead(&self) -> bool {
        self.as_ref().is_some_and(|own| own.blocks_ahead())
    }

    #[inline]
    fn must_close(&self, carried: Self::Carried) -> bool {
        self.as_ref().is_some_and(|own| own.must_close(carried))
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.as_ref().is_none_or(|own| own.ignores_closing_edge())
    }

    #[inline]
    fn for_kernel<'a>(
        &'a self,
        carried: Self::Carried,
        terms: KernelTerms<'a>,
    ) -> Option<KernelTerms<'a>> {
        self.as_ref().map_or(Some(terms), |own| own.for_kernel(carried, terms))
    }
}

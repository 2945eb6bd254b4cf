//! Any number of pruners of one type, as one.
//!
//! What they carry has no fixed size, so it stands in a table, and a walk carries the number of its
//! *slot* there. Each arc has a slot, since the search never holds two steps along one arc.

use std::cell::RefCell;

use super::pruner::Pruner;
use crate::graph::Dart;
use crate::list::pruned::ball::Ball;
use crate::list::pruned::walk::{Site, Walk};
use crate::work::Trail;

pub struct Several<P: Pruner> {
    members: Vec<Member<P>>,
}

struct Member<P: Pruner> {
    pruner: P,
    /// The slots of the arcs, and then one for each start.
    slots: RefCell<Vec<P::Carried>>,
}

impl<P: Pruner> Member<P> {
    #[inline]
    fn carried(&self, slot: u32) -> P::Carried {
        self.slots.borrow()[slot as usize]
    }
}

impl<P: Pruner> FromIterator<P> for Several<P> {
    fn from_iter<I: IntoIterator<Item = P>>(pruners: I) -> Self {
        let member = |pruner| Member { pruner, slots: RefCell::default() };
        Self { members: pruners.into_iter().map(member).collect() }
    }
}

impl<P: Pruner> Pruner for Several<P> {
    type Carried = u32;

    fn start(&self, darts: &[Dart]) -> Option<u32> {
        let all = self.members.iter().map(|member| member.pruner.start(darts));
        let all: Vec<P::Carried> = all.collect::<Option<_>>()?;
        let slot = self.members.first().map_or(0, |member| member.slots.borrow().len());
        for (member, carried) in self.members.iter().zip(all) {
            member.slots.borrow_mut().push(carried);
        }
        Some(slot as u32)
    }

    #[inline]
    fn step(&self, walk: &Walk, before: u32, place: usize, to: u32) -> (u32, bool) {
        let mut all_allow = true;
        for Member { pruner, slots } in &self.members {
            let mut slots = slots.borrow_mut();
            let (carried, allows) = pruner.step(walk, slots[before as usize], place, to);
            slots[place] = carried;
            all_allow &= allows;
        }
        (place as u32, all_allow)
    }

    #[inline]
    fn accepts(&self, slot: u32) -> bool {
        self.members.iter().all(|member| member.pruner.accepts(member.carried(slot)))
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, slot: u32, trail: &mut Trail) -> bool {
        self.members.iter_mut().all(|member| {
            let carried = member.carried(slot);
            member.pruner.may_enter(walk, v, carried, trail)
        })
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        let reset = |Member { pruner, slots }: &mut Member<P>| {
            slots.get_mut().resize(ball.edges().len(), P::Carried::default());
            pruner.reset(ball, site)
        };
        self.members.iter_mut().map(reset).sum()
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.members.iter_mut().map(|member| member.pruner.measure(walk)).sum()
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.members.iter_mut().map(|member| member.pruner.repair(walk, v, end)).sum()
    }
}

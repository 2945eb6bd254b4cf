//! Cycles under a bound, root by root: by meeting in the middle, which falls back on the pruned
//! search.

use std::ops::Range;

use crate::plan::{Method, Planner, meeting_earns};
use crate::pruned;
use crate::query::{Openings, Query};
use crate::special::MeetInTheMiddle;
use crate::work::{Lister, Race, RootLister, Step, Trail};

pub struct ByRoot {
    query: Query,
    planner: Planner,
    openings: Openings,
    /// The roots that are still to come.
    ranks: Range<u32>,
    race: Race,
    middle: MeetInTheMiddle,
    /// Made on first use.
    pruned: Option<Box<dyn RootLister>>,
    /// While the pruned search has a root: the steps at which it took it.
    pruned_since: Option<u64>,
    /// True if meeting in the middle has declined the next root.
    is_declined: bool,
}

impl ByRoot {
    pub fn new(query: &Query, planner: &Planner, openings: Openings, trail: &mut Trail) -> Self {
        Self {
            query: query.clone(),
            planner: *planner,
            ranks: openings.ranks.clone(),
            race: planner.race(query, Method::MeetInTheMiddle, Method::Pruned),
            middle: MeetInTheMiddle::new(query, openings.clone(), trail),
            pruned: None,
            pruned_since: None,
            is_declined: false,
            openings,
        }
    }

    #[inline(never)]
    fn go_on(&mut self, trail: &mut Trail) -> Step {
        loop {
            let before = trail.steps;
            if let Some((pruned, since)) = self.pruned.as_mut().zip(self.pruned_since) {
                match pruned.advance(trail) {
                    Step::Done => self.race.rival_spends(trail.steps - since),
                    step => return step,
                }
                self.pruned_since = None;
            } else if trail.pause_before(0) {
                return Step::Paused;
            } else if self.middle.show_next(trail) {
                return Step::Found;
            } else if !self.middle.is_done() {
                self.race.lead_earns(meeting_earns(self.middle.join(trail)));
                self.race.lead_spends(trail.steps - before);
            } else if self.ranks.is_empty() {
                return Step::Done;
            } else if !self.is_declined && self.race.owed().is_none() {
                self.is_declined =
                    !self.middle.take(&self.openings.subgraph.graph, self.ranks.start, trail);
                if self.is_declined {
                    self.race = self.race.after(0);
                    self.race.restart();
                }
                self.ranks.start += u32::from(!self.is_declined);
                self.race.lead_spends(trail.steps - before);
            } else if let Some(pruned) = &mut self.pruned {
                pruned.take_root(self.ranks.start);
                self.ranks.start += 1;
                (self.pruned_since, self.is_declined) = (Some(before), false);
            } else if trail.pause_before(self.query.graph.size()) {
                return Step::Paused;
            } else {
                self.pruned = Some(pruned::cycles(
                    &self.query,
                    self.openings.clone(),
                    self.planner.for_pruned(),
                    trail,
                ));
                trail.end_stretch();
            }
        }
    }
}

impl Lister for ByRoot {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        if !trail.pause_is_due() && self.middle.show_next(trail) {
            return Step::Found;
        }
        self.go_on(trail)
    }
}

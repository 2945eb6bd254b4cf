//! Cycles under a bound, root by root: by joining halves where that pays, and else by the pruned
//! search. After joins that did not pay, the pruned search keeps the work for several times as long.

use std::ops::Range;

use crate::pruned::Rounds;
use crate::query::{Openings, Query};
use crate::special::MeetInTheMiddle;
use crate::work::{Step, Trail};

/// Joins pay if they take at most so many steps for each cycle.
const WORTH: i64 = 64;
/// For each step that did not pay, the pruned search gets so many.
const PENALTY: u64 = 16;

pub struct Relay {
    joins: MeetInTheMiddle,
    /// Made on first use, since it needs the blocks of the whole graph.
    rounds: Option<Box<Rounds>>,
    openings: Openings,
    /// The roots that are still to come.
    ranks: Range<u32>,
    is_joining: bool,
    /// The steps that joins may still take in vain. At first that is what the blocks would cost.
    credit: i64,
    /// Joins are not tried before this step.
    next_try: u64,
}

impl Relay {
    pub fn new(query: &Query, openings: Openings, trail: &mut Trail) -> Self {
        let (joins, ranks) =
            (MeetInTheMiddle::new(query, openings.clone(), trail), openings.ranks.clone());
        let credit = 2 * query.graph.size() as i64;
        Self { joins, rounds: None, openings, ranks, is_joining: true, credit, next_try: 0 }
    }

    #[inline]
    pub fn advance(&mut self, query: &Query, trail: &mut Trail) -> Step {
        if self.is_joining && !trail.pause_is_due() && self.joins.show_next(trail) {
            return Step::Found;
        }
        self.go_on(query, trail)
    }

    #[inline(never)]
    fn go_on(&mut self, query: &Query, trail: &mut Trail) -> Step {
        loop {
            match &mut self.rounds {
                Some(rounds) if !self.is_joining => match rounds.advance(trail) {
                    Step::Done => self.is_joining = true,
                    step => return step,
                },
                _ if trail.pause_before(0) => return Step::Paused,
                _ if self.joins.show_next(trail) => return Step::Found,
                _ if !self.joins.is_done() => self.try_joins(query, trail),
                _ if self.ranks.is_empty() => return Step::Done,
                _ if trail.steps >= self.next_try => self.try_joins(query, trail),
                Some(rounds) => {
                    rounds.take_only(self.ranks.start);
                    (self.ranks.start, self.is_joining) = (self.ranks.start + 1, false);
                }
                None if trail.pause_before(query.graph.size()) => return Step::Paused,
                None => {
                    self.rounds = Some(Box::new(Rounds::new(query, self.openings.clone(), trail)));
                    trail.end_stretch();
                }
            }
        }
    }

    fn try_joins(&mut self, query: &Query, trail: &mut Trail) {
        let before = trail.steps;
        if !self.joins.is_done() {
            self.credit += WORTH * self.joins.join(trail) as i64;
        } else if self.joins.take(&query.graph, self.ranks.start, trail) {
            self.ranks.start += 1;
        } else {
            self.credit = 0;
        }
        self.credit -= (trail.steps - before) as i64;
        if self.joins.is_done() && self.credit < 0 {
            self.next_try = trail.steps + PENALTY * std::mem::take(&mut self.credit).unsigned_abs();
        }
    }
}

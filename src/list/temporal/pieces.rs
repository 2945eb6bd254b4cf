//! Finds the *piece* of each first edge: the events that lie on a walk from it to an end, in time.
//!
//! A search near the first edge is tried first, which is all that a sparse ledger needs. Where that
//! spreads too far, the first edge waits for others, and up to 64 share one scan of their windows.

use std::ops::Range;

use super::explore::Explorer;
use super::rules::{Opening, Rules};
use super::scan::Scanner;
use super::sift::Sieve;
use crate::graph::{Event, Out, Time};
use crate::query::Class;
use crate::reduce::{InTime, Problem, RuleWalks};
use crate::work::{Outcome, Trail};

/// A shared scan costs each first edge as much as a search takes for one step in so many of its
/// window. Under a bound on length or on waiting, the scan keeps far too much, and a search gets
/// more steps.
const SCAN_OVER_SEARCH: u32 = 96;
const SCAN_OVER_BOUNDED_SEARCH: u32 = 4;
/// No search is tried with fewer steps than this.
const LEAST_PATIENCE: usize = 32;
/// First edges share a scan even if there are so many events between their windows.
const MOST_GAP: u32 = 256;
/// The most events that the pieces of one scan can hold.
const MOST_HELD: u32 = 1 << 24;
/// The first scan holds only so many, and each further one twice as many, so that the first
/// results do not wait for the pieces of later ones.
const FIRST_HELD: u32 = 1 << 17;

pub struct Pieces {
    pub rules: Rules,
    /// The first edges to come. Unless they can leave any vertex, `listed` has them, the last
    /// first.
    positions: Range<u32>,
    listed: Option<Vec<u32>>,
    window_end: u32,
    most_held: u32,
    /// The first edges that wait for a scan, and those that have had it, the last first.
    waiting: Vec<Opening>,
    scanned: Vec<Opening>,
    explorer: Explorer,
    scanner: Scanner,
    sieve: Sieve,
    /// For a query with stops or a budget.
    in_time: Option<InTime>,
    /// For one with changes, or with spreads beside its window.
    rule_walks: Option<RuleWalks>,
    /// The piece in hand: its events in order, and for each the fewest edges from its start to an
    /// end. Without bounds, `hops` is empty.
    pub opening: Opening,
    pub events: Vec<u32>,
    pub hops: Vec<u32>,
}

impl Pieces {
    /// For a query that has times. It has no first edges until it is given some.
    pub fn new(problem: &Problem) -> Self {
        let rules = Rules::new(problem);
        let conditions = &problem.conditions;
        let has_more = conditions.has(Class::Stops) || conditions.has(Class::Budget);
        Self {
            in_time: has_more.then(|| InTime::new(problem, &rules.step)),
            rule_walks: RuleWalks::new(problem),
            positions: 0..0,
            listed: None,
            window_end: 0,
            most_held: FIRST_HELD,
            waiting: Vec::new(),
            scanned: Vec::new(),
            explorer: Explorer::new(rules.timeline.len()),
            scanner: Scanner::default(),
            sieve: Sieve::default(),
            opening: Opening::default(),
            events: Vec::new(),
            hops: Vec::new(),
            rules,
        }
    }

    /// Once it is done: turns to the first edges with these keys.
    pub fn take(&mut self, keys: Range<u32>) {
        let Rules { problem, timeline, is_cycles, most, .. } = &self.rules;
        self.positions =
            timeline.position(keys.start)..if *most > 0 { timeline.position(keys.end) } else { 0 };
        self.window_end = 0;
        self.listed = (!is_cycles && problem.goal.sources().len() < problem.graph.vertex_count())
            .then(|| {
                let out = problem
                    .goal
                    .sources()
                    .iter()
                    .flat_map(|&v| timeline.at(Out, v, self.positions.clone()));
                let mut listed: Vec<u32> = out.copied().collect();
                listed.sort_unstable_by(|a, b| b.cmp(a));
                listed
            });
    }

    /// Works until there is a piece that may have results.
    pub fn advance(&mut self, trail: &mut Trail) -> Outcome {
        while !trail.pause_before(0) {
            let needs_sifting = if let Some(opening) = self.scanned.pop() {
                self.scanner.take(self.scanned.len(), &mut self.events);
                self.opening = opening;
                self.rules.has_bounds()
            } else if self.is_scan_due() {
                self.most_held = MOST_HELD.min(2 * self.most_held);
                self.waiting.reverse();
                trail.spend(self.scanner.scan(&self.rules, &self.waiting));
                std::mem::swap(&mut self.waiting, &mut self.scanned);
                continue;
            } else if let Some(position) =
                self.listed.as_mut().map_or_else(|| self.positions.next(), Vec::pop)
            {
                trail.spend(4);
                if !self.open(position, trail) {
                    continue;
                }
                true
            } else {
                return Outcome::Done;
            };
            self.hops.clear();
            if !self.meets_stops_and_budget(trail) {
                continue;
            }
            if needs_sifting && !self.events.is_empty() {
                trail.spend(self.sieve.sift(
                    &self.rules,
                    &self.opening,
                    &mut self.events,
                    &mut self.hops,
                ));
            }
            if !self.events.is_empty() || self.rules.is_end(&self.opening, self.opening.head) {
                return Outcome::Found;
            }
        }
        Outcome::Paused
    }

    /// Keeps the events of the piece in hand that those leave, and says whether it may have results.
    #[inline]
    fn meets_stops_and_budget(&mut self, trail: &mut Trail) -> bool {
        let Self { in_time: Some(in_time), events, opening, .. } = self else { return true };
        if events.is_empty() {
            return true;
        }
        events.insert(0, opening.position);
        trail.spend(in_time.sift_after_first(events));
        let has_any = !events.is_empty();
        if has_any {
            events.remove(0);
        }
        has_any
    }

    #[inline]
    fn is_scan_due(&self) -> bool {
        let Some(Opening { window, .. }) = self.waiting.first() else { return false };
        let next = self
            .listed
            .as_ref()
            .map_or(self.positions.clone().next(), |listed| listed.last().copied());
        let most = (self.most_held / (1 + window.len() as u32)).min(u64::BITS);
        self.waiting.len() as u32 >= most || next.is_none_or(|next| next >= window.end + MOST_GAP)
    }

    /// Searches near a first edge, and says whether that has found all events that it may need.
    #[inline]
    fn open(&mut self, position: u32, trail: &mut Trail) -> bool {
        let Self { rules, events, .. } = self;
        let event @ Event { from: root, to: head, .. } = rules.event(position);
        if (root == head && !rules.is_cycles) || rules.is_avoided(position) {
            return false;
        }
        let time = rules.timeline.times[position as usize];
        let deadline = rules.window.as_ref().map_or(Time::MAX, |window| window.until(time));
        self.window_end = rules.timeline.end_by(deadline, self.window_end.max(event.ties[1]));
        let end = rules.end_from(root);
        self.opening =
            Opening { position, root, head, end, window: rules.around(event)[0]..self.window_end };
        events.clear();
        if end == Some(head) || rules.most == 1 {
            return true;
        }
        if let Some(walks) = &mut self.rule_walks
            && walks.find(rules.timeline.darts[position as usize], trail)
        {
            events.extend(walks.positions());
            events.sort_unstable();
            return true;
        }
        let share = if rules.has_bounds() { SCAN_OVER_BOUNDED_SEARCH } else { SCAN_OVER_SEARCH };
        let patience = self.opening.window.len() / share as usize;
        let (is_whole, steps) = if patience < LEAST_PATIENCE {
            (false, 0)
        } else {
            self.explorer.explore(rules, &self.opening, patience, events)
        };
        trail.spend(steps);
        if !is_whole {
            self.waiting.push(self.opening.clone());
        }
        is_whole
    }
}

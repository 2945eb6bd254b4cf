//! Finds the *piece* of each first edge: the events that lie on a walk from it to an end, in time.
//!
//! A search near the first edge is tried first, which is all that a sparse ledger needs. Where that
//! spreads too far, the first edge waits for others, and up to 64 share one scan of their windows.

use std::ops::Range;
use std::sync::Arc;

use super::explore::Explorer;
use super::scan::Scanner;
use super::sift::Sieve;
use crate::graph::{Event, Time, Timeline, UNREACHED, Vertex};
use crate::query::{Goal, Query, Timing};
use crate::work::{Step, Trail};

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

/// What the query asks of each walk.
pub struct Rules {
    pub query: Query,
    pub timeline: Arc<Timeline>,
    pub timing: Timing,
    pub is_cycles: bool,
    /// The most edges of a result.
    pub most: u32,
    /// If paths have several targets, and so may pass one: whether each vertex is one.
    is_target: Vec<bool>,
}

/// A first edge.
#[derive(Clone, Default)]
pub struct Opening {
    pub position: u32,
    pub root: Vertex,
    pub head: Vertex,
    /// Where its results must end, unless they can end at several vertices.
    pub end: Option<Vertex>,
    /// The positions that its other edges can have.
    pub window: Range<u32>,
}

impl Rules {
    #[inline]
    pub fn event(&self, position: u32) -> Event {
        self.timeline.events[position as usize]
    }

    /// The first position that can follow an event, and the end of those that it can follow.
    #[inline]
    pub fn around(&self, event: Event) -> [u32; 2] {
        let side = usize::from(self.timing.is_strict);
        [event.ties[side], event.ties[1 - side]]
    }

    /// The latest time of an event that can follow this one.
    #[inline]
    pub fn until(&self, position: u32) -> Time {
        let times = self.timing.wait.and(self.query.graph.times());
        times.map_or(Time::MAX, |times| {
            times.deadline(self.timeline.times[position as usize], self.timing.wait)
        })
    }

    #[inline]
    pub fn is_avoided(&self, position: u32) -> bool {
        self.query.avoided.is_some()
            && self.query.avoids(self.timeline.darts[position as usize].edge())
    }

    #[inline]
    pub fn is_target(&self, v: Vertex) -> bool {
        self.is_target.get(v.0 as usize) == Some(&true)
    }

    #[inline]
    pub fn is_end(&self, opening: &Opening, v: Vertex) -> bool {
        opening.end == Some(v) || self.is_target(v)
    }

    pub fn targets(&self) -> &[Vertex] {
        if let Goal::Paths(_, targets) = &self.query.goal { targets } else { &[] }
    }

    fn has_bounds(&self) -> bool {
        self.query.max_length.is_some() || self.timing.wait.is_some()
    }
}

pub struct Pieces {
    pub rules: Rules,
    /// The first edges to come. Unless they can leave any vertex, `listed` has them, the last
    /// first.
    positions: Range<u32>,
    listed: Option<Vec<u32>>,
    window_end: u32,
    /// The first edges that wait for a scan, and those that have had it, the last first.
    waiting: Vec<Opening>,
    scanned: Vec<Opening>,
    explorer: Explorer,
    scanner: Scanner,
    sieve: Sieve,
    /// The piece in hand: its events in order, and for each the fewest edges from its start to an
    /// end. Without bounds, `hops` is empty.
    pub opening: Opening,
    pub events: Vec<u32>,
    pub hops: Vec<u32>,
}

impl Pieces {
    /// For a query that has times. It has no first edges until it is given some.
    pub fn new(query: &Query) -> Self {
        let (graph, most) = (&query.graph, query.max_length.unwrap_or(UNREACHED));
        let (timeline, &timing) =
            graph.timeline().zip(query.timing()).expect("the query has times");
        let is_target = vec![false; if query.has_sink() { graph.vertex_count() } else { 0 }];
        let mut rules = Rules {
            query: query.clone(),
            timeline: Arc::clone(timeline),
            timing,
            is_cycles: query.is_cycles(),
            most,
            is_target,
        };
        if let (Goal::Paths(_, targets), true) = (&query.goal, query.has_sink()) {
            targets.iter().for_each(|&v| rules.is_target[v] = true);
        }
        let (positions, listed, window_end, waiting, scanned, opening, events, hops) =
            Default::default();
        let (explorer, scanner, sieve) =
            (Explorer::new(timeline.len()), Scanner::default(), Sieve::default());
        Self {
            rules,
            positions,
            listed,
            window_end,
            waiting,
            scanned,
            explorer,
            scanner,
            sieve,
            opening,
            events,
            hops,
        }
    }

    /// Once it is done: turns to the first edges at these positions.
    pub fn take(&mut self, positions: Range<u32>) {
        let Rules { query, timeline, is_cycles, most, .. } = &self.rules;
        self.positions =
            positions.start..positions.end.min(if *most > 0 { timeline.len() } else { 0 });
        self.window_end = 0;
        self.listed =
            (!is_cycles && query.sources().len() < query.graph.vertex_count()).then(|| {
                let out =
                    query.sources().iter().flat_map(|&v| timeline.at(0, v, self.positions.clone()));
                let mut listed: Vec<u32> = out.copied().collect();
                listed.sort_unstable_by(|a, b| b.cmp(a));
                listed
            });
    }

    /// Works until there is a piece that may have results.
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        while !trail.pause_before(0) {
            let needs_sifting = if let Some(opening) = self.scanned.pop() {
                self.scanner.take(self.scanned.len(), &mut self.events);
                self.opening = opening;
                self.rules.has_bounds()
            } else if self.is_scan_due() {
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
                return Step::Done;
            };
            self.hops.clear();
            if needs_sifting && !self.events.is_empty() {
                trail.spend(self.sieve.sift(
                    &self.rules,
                    &self.opening,
                    &mut self.events,
                    &mut self.hops,
                ));
            }
            if !self.events.is_empty() || self.rules.is_end(&self.opening, self.opening.head) {
                return Step::Found;
            }
        }
        Step::Paused
    }

    #[inline]
    fn is_scan_due(&self) -> bool {
        let Some(Opening { window, .. }) = self.waiting.first() else { return false };
        let next = self
            .listed
            .as_ref()
            .map_or(self.positions.clone().next(), |listed| listed.last().copied());
        let most = (MOST_HELD / (1 + window.len() as u32)).min(u64::BITS);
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
        let times = rules.query.graph.times().expect("the query has times");
        let deadline = times.deadline(rules.timeline.times[position as usize], rules.timing.window);
        self.window_end = rules.timeline.end_by(deadline, self.window_end.max(event.ties[1]));
        let end = if rules.is_cycles {
            Some(root)
        } else {
            rules.is_target.is_empty().then(|| rules.targets()[0])
        };
        self.opening =
            Opening { position, root, head, end, window: rules.around(event)[0]..self.window_end };
        events.clear();
        if end == Some(head) || rules.most == 1 {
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
        self.waiting.extend((!is_whole).then(|| self.opening.clone()));
        is_whole
    }
}

//! One pass forward through the windows of up to 64 first edges, and one back, with a bit for each.
//! The first tells what each can reach in time, and the second what of that leads to an end.

use super::rules::{Opening, Rules};
use super::sift::MOST_ROUNDS;
use crate::graph::{Event, Vertex};

/// For a vertex: the first edges that have got to it, that lead to it, and that leave it.
#[derive(Clone, Copy, Default)]
struct Masks {
    reached: u64,
    head: u64,
    root: u64,
}

/// An event, with the first edges that can reach it.
#[derive(Clone, Copy, Default)]
struct Reached {
    position: u32,
    mask: u64,
}

/// The pass forward.
struct Forward<'a> {
    rules: &'a Rules,
    masks: &'a mut [Masks],
    reached: &'a mut [Reached],
    count: usize,
    /// The first edges whose windows are open.
    active: u64,
    /// The one end of all paths, from which nothing goes on.
    target: Option<Vertex>,
}

impl Forward<'_> {
    #[inline(always)]
    fn mask_of(&self, position: u32, Event { from, to, .. }: Event) -> u64 {
        let is_useful =
            (from != to) & (Some(from) != self.target) && !self.rules.is_avoided(position);
        self.masks[from].reached
            & self.active
            & !self.masks[to].head
            & u64::from(is_useful).wrapping_neg()
    }

    /// Says whether that is news at the event's end.
    #[inline(always)]
    fn arrive(&mut self, event: Event, mask: u64) -> bool {
        let at_end = &mut self.masks[event.to];
        let new = mask & !at_end.root & !at_end.reached;
        at_end.reached |= new;
        new != 0
    }

    /// Takes the events from `at` on that have its time, and returns the position after them.
    #[inline(always)]
    fn take(&mut self, events: &[Event], at: u32) -> u32 {
        let event = events[at as usize];
        if event.ties[1] == at + 1 {
            let mask = self.mask_of(at, event);
            self.arrive(event, mask);
            self.reached[self.count] = Reached { position: at, mask };
            self.count += usize::from(mask != 0);
            return at + 1;
        }
        let ties = (at..event.ties[1]).map(|at| (at, events[at as usize]));
        let is_strict = self.rules.step.is_strict;
        if !is_strict {
            let mut has_changed = || {
                ties.clone().fold(false, |any, (at, event)| {
                    any | self.arrive(event, self.mask_of(at, event))
                })
            };
            if (0..MOST_ROUNDS).all(|_| has_changed()) {
                for (_, event) in ties.clone() {
                    self.arrive(event, self.active);
                }
            }
        }
        let before = self.count;
        for (position, event) in ties {
            let mask = self.mask_of(position, event);
            self.reached[self.count] = Reached { position, mask };
            // Whatever has changed a vertex must be listed, so that it is cleared.
            self.count += usize::from(mask != 0 || !is_strict);
        }
        for place in before..self.count {
            let Reached { position, mask } = self.reached[place];
            self.arrive(events[position as usize], mask);
        }
        event.ties[1]
    }
}

#[derive(Default)]
pub struct Scanner {
    /// Made on first use, and all 0 between uses.
    masks: Vec<Masks>,
    /// The events that some first edge can reach.
    reached: Vec<Reached>,
    /// For each bit: its events, the last first.
    pieces: Vec<Vec<u32>>,
}

impl Scanner {
    /// `openings` has the last first. Returns the steps taken.
    pub fn scan(&mut self, rules: &Rules, openings: &[Opening]) -> usize {
        self.masks.resize(rules.problem.graph.vertex_count(), Masks::default());
        self.pieces.resize(u64::BITS as usize, Vec::new());
        for (i, opening) in openings.iter().enumerate() {
            self.masks[opening.head].head |= 1 << i;
            self.masks[opening.root].root |= 1 << i;
        }
        let (passed, count) = self.forward(rules, openings);
        let Self { masks, reached, .. } = self;
        for &Reached { position, .. } in &reached[..count] {
            masks[rules.event(position).to].reached = 0;
        }
        for opening in openings.iter() {
            masks[opening.head].reached = 0;
        }
        let kept = self.backward(rules, openings[0].end, count);
        for v in openings.iter().flat_map(|opening| [opening.root, opening.head]) {
            self.masks[v] = Masks::default();
        }
        passed + 2 * count + kept
    }

    /// Returns the events that it has passed, and the number of those in `reached`.
    fn forward(&mut self, rules: &Rules, openings: &[Opening]) -> (usize, usize) {
        let events = &rules.timeline.events[..];
        let start = openings[openings.len() - 1].window.start;
        let end = openings[0].window.end;
        self.reached.resize(self.reached.len().max((end - start) as usize + 1), Reached::default());
        let target = openings[0].end.filter(|_| !rules.is_cycles);
        let mut pass = Forward {
            rules,
            masks: &mut self.masks,
            reached: &mut self.reached,
            count: 0,
            active: 0,
            target,
        };
        // So many first edges have yet to open their windows, and to close them.
        let mut unopened = openings.len();
        let mut unclosed = openings.len();
        let mut at = start;
        while at < end {
            while unopened > 0 && openings[unopened - 1].window.start <= at {
                unopened -= 1;
                pass.masks[openings[unopened].head].reached |= 1 << unopened;
                pass.active |= 1 << unopened;
            }
            while openings[unclosed - 1].window.end <= at {
                unclosed -= 1;
                pass.active &= !(1 << unclosed);
            }
            let opens = unopened.checked_sub(1).map_or(end, |i| openings[i].window.start);
            let change = opens.min(openings[unclosed - 1].window.end);
            while at < change {
                at = pass.take(events, at);
            }
        }
        ((end - start) as usize, pass.count)
    }

    /// Fills the pieces, and returns their size. Here `Masks::reached` is what can get to an end.
    fn backward(&mut self, rules: &Rules, end: Option<Vertex>, count: usize) -> usize {
        let Self { masks, reached, pieces } = self;
        let events = &rules.timeline.events[..];
        let target = end.filter(|_| !rules.is_cycles);
        let mut kept = 0;
        let live = |masks: &[Masks], Reached { position, mask }| {
            let to = events[position as usize].to;
            let Masks { reached, root, .. } = masks[to];
            let is_target = Some(to) == target || rules.is_target(to);
            mask & if rules.is_cycles {
                reached | root
            } else {
                (reached | u64::from(is_target).wrapping_neg()) & !root
            }
        };
        let leave = |masks: &mut [Masks], position: u32, mask: u64| {
            let known = &mut masks[events[position as usize].from].reached;
            std::mem::replace(known, *known | mask) != *known
        };
        let ties = |event: &Reached| events[event.position as usize].ties[0];
        for run in reached[..count].chunk_by_mut(|a, b| ties(a) == ties(b)).rev() {
            if !rules.step.is_strict && run.len() > 1 {
                let mut has_changed = || {
                    run.iter().rev().fold(false, |any, &Reached { position, mask }| {
                        let mask = live(masks, Reached { position, mask });
                        any | leave(masks, position, mask)
                    })
                };
                if (0..MOST_ROUNDS).all(|_| has_changed()) {
                    for &Reached { position, mask } in run.iter() {
                        leave(masks, position, mask);
                    }
                }
            }
            for entry in run.iter_mut() {
                entry.mask = live(masks, *entry);
            }
            for &Reached { position, mut mask } in run.iter().rev() {
                leave(masks, position, mask);
                while mask != 0 {
                    pieces[mask.trailing_zeros() as usize].push(position);
                    mask &= mask - 1;
                    kept += 1;
                }
            }
        }
        for &Reached { position, .. } in &reached[..count] {
            masks[events[position as usize].from].reached = 0;
        }
        kept
    }

    /// Moves the events of the `i`th first edge into `events`, in order.
    pub fn take(&mut self, i: usize, events: &mut Vec<u32>) {
        events.clear();
        events.extend(self.pieces[i].drain(..).rev());
    }
}

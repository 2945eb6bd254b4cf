//! One pass forward through the windows of up to 64 first edges, and one back, with a bit for each.
//! The first tells what each can reach in time, and the second what of that leads to an end.

use super::pieces::{Opening, Rules};
use super::sift::MOST_ROUNDS;
use crate::graph::{Event, Vertex};

/// For a vertex: the first edges that have got to it, that lead to it, and that leave it.
#[derive(Clone, Copy, Default)]
struct Masks {
    reached: u64,
    head: u64,
    root: u64,
}

#[derive(Default)]
pub struct Scanner {
    /// Made on first use, and all 0 between uses.
    masks: Vec<Masks>,
    /// The events that some first edge can reach, with the mask of those.
    reached: Vec<(u32, u64)>,
    /// For each bit: its events, the last first.
    pieces: Vec<Vec<u32>>,
}

impl Scanner {
    /// `openings` has the last first. Returns the steps taken.
    pub fn scan(&mut self, rules: &Rules, openings: &[Opening]) -> usize {
        self.masks.resize(rules.query.graph.vertex_count(), Masks::default());
        self.pieces.resize(u64::BITS as usize, Vec::new());
        for (i, opening) in openings.iter().enumerate() {
            self.masks[opening.head].head |= 1 << i;
            self.masks[opening.root].root |= 1 << i;
        }
        let (passed, count) = self.forward(rules, openings);
        let Self { masks, reached, .. } = self;
        reached[..count]
            .iter()
            .for_each(|&(position, _)| masks[rules.event(position).to].reached = 0);
        openings.iter().for_each(|opening| masks[opening.head].reached = 0);
        let kept = self.backward(rules, openings[0].end, count);
        for v in openings.iter().flat_map(|opening| [opening.root, opening.head]) {
            self.masks[v] = Masks::default();
        }
        passed + 2 * count + kept
    }

    /// Returns the events that it has passed, and the number of those in `reached`.
    fn forward(&mut self, rules: &Rules, openings: &[Opening]) -> (usize, usize) {
        let (events, start) =
            (&rules.timeline.events[..], openings[openings.len() - 1].window.start);
        let (end, target) = (openings[0].window.end, openings[0].end.filter(|_| !rules.is_cycles));
        if self.reached.len() <= (end - start) as usize {
            self.reached.resize((end - start) as usize + 1, (0, 0));
        }
        let (masks, reached) = (&mut self.masks[..], &mut self.reached[..]);
        let (mut at, mut count, mut active) = (start, 0, 0u64);
        // So many first edges have yet to open their windows, and to close them.
        let (mut unopened, mut unclosed) = (openings.len(), openings.len());
        while at < end {
            while unopened > 0 && openings[unopened - 1].window.start <= at {
                unopened -= 1;
                masks[openings[unopened].head].reached |= 1 << unopened;
                active |= 1 << unopened;
            }
            while openings[unclosed - 1].window.end <= at {
                unclosed -= 1;
                active &= !(1 << unclosed);
            }
            let opens = unopened.checked_sub(1).map_or(end, |i| openings[i].window.start);
            let change = opens.min(openings[unclosed - 1].window.end);
            let mask_of = |masks: &[Masks], position: u32, Event { from, to, .. }: Event| {
                let is_useful =
                    (from != to) & (Some(from) != target) && !rules.is_avoided(position);
                masks[from].reached & active & !masks[to].head & u64::from(is_useful).wrapping_neg()
            };
            let arrive = |masks: &mut [Masks], event: Event, mask: u64| {
                let new = mask & !masks[event.to].root & !masks[event.to].reached;
                masks[event.to].reached |= new;
                new != 0
            };
            while at < change {
                let event = events[at as usize];
                if event.ties[1] == at + 1 {
                    let mask = mask_of(masks, at, event);
                    arrive(masks, event, mask);
                    reached[count] = (at, mask);
                    (at, count) = (at + 1, count + usize::from(mask != 0));
                    continue;
                }
                let (run, before) =
                    ((at..event.ties[1]).map(|at| (at, events[at as usize])), count);
                if !rules.timing.is_strict {
                    let mut has_changed = || {
                        run.clone().fold(false, |any, (at, event)| {
                            let mask = mask_of(masks, at, event);
                            any | arrive(masks, event, mask)
                        })
                    };
                    if (0..MOST_ROUNDS).all(|_| has_changed()) {
                        run.clone().for_each(|(_, event)| _ = arrive(masks, event, active));
                    }
                }
                for (at, event) in run {
                    let mask = mask_of(masks, at, event);
                    reached[count] = (at, mask);
                    // Whatever has changed a vertex must be listed, so that it is cleared.
                    count += usize::from(mask != 0 || !rules.timing.is_strict);
                }
                reached[before..count]
                    .iter()
                    .for_each(|&(at, mask)| _ = arrive(masks, events[at as usize], mask));
                at = event.ties[1];
            }
        }
        ((end - start) as usize, count)
    }

    /// Fills the pieces, and returns their size. Here `Masks::reached` is what can get to an end.
    fn backward(&mut self, rules: &Rules, end: Option<Vertex>, count: usize) -> usize {
        let Self { masks, reached, pieces } = self;
        let (events, target, mut kept) =
            (&rules.timeline.events[..], end.filter(|_| !rules.is_cycles), 0);
        let live = |masks: &[Masks], (position, mask): (u32, u64)| {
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
        let ties = |&(position, _): &(u32, u64)| events[position as usize].ties[0];
        for run in reached[..count].chunk_by_mut(|a, b| ties(a) == ties(b)).rev() {
            if !rules.timing.is_strict && run.len() > 1 {
                let mut has_changed = || {
                    run.iter().rev().fold(false, |any, &own| {
                        let mask = live(masks, own);
                        any | leave(masks, own.0, mask)
                    })
                };
                if (0..MOST_ROUNDS).all(|_| has_changed()) {
                    run.iter().for_each(|&(position, mask)| _ = leave(masks, position, mask));
                }
            }
            run.iter_mut().for_each(|own| own.1 = live(masks, *own));
            for &(position, mut mask) in run.iter().rev() {
                leave(masks, position, mask);
                while mask != 0 {
                    pieces[mask.trailing_zeros() as usize].push(position);
                    (mask, kept) = (mask & (mask - 1), kept + 1);
                }
            }
        }
        reached[..count]
            .iter()
            .for_each(|&(position, _)| masks[events[position as usize].from].reached = 0);
        kept
    }

    /// Moves the events of the `i`th first edge into `events`, in order.
    pub fn take(&mut self, i: usize, events: &mut Vec<u32>) {
        events.clear();
        events.extend(self.pieces[i].drain(..).rev());
    }
}

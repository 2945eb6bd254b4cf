//! A breadth-first search in time from a first edge, and one back from the end. It stops when
//! either runs out, or when their radii add up to the bound on length.

use super::pieces::{Opening, Rules};
use crate::graph::Vertex;

/// With more targets than this, there is no search back from them.
const MOST_TARGETS: usize = 8;
/// The steps of finding the events at a vertex.
const LOOK_UP: usize = 4;

#[derive(Default)]
struct Side {
    /// The events reached, each with its depth. The first `done` have been looked from.
    seen: Vec<(u32, u32)>,
    done: usize,
    /// A bit for each event of the timeline.
    is_seen: Vec<u64>,
    steps: usize,
}

pub struct Explorer {
    sides: [Side; 2],
}

impl Explorer {
    pub fn new(events: u32) -> Self {
        Self {
            sides: [(); 2].map(|()| Side {
                is_seen: vec![0; events.div_ceil(64) as usize],
                ..Side::default()
            }),
        }
    }

    /// Fills `events` with all that the results of a first edge can use, and more, in order. Says
    /// whether that was done within `patience`, and returns the steps taken.
    #[inline]
    pub fn explore(
        &mut self,
        rules: &Rules,
        opening: &Opening,
        patience: usize,
        events: &mut Vec<u32>,
    ) -> (bool, usize) {
        let Opening { position, head, end, ref window, .. } = *opening;
        let first = onward(rules, opening, 0, head, position);
        if first.is_empty() {
            return (true, LOOK_UP);
        }
        let (ends, mut ends_done) =
            (if end.is_some() { end.as_slice() } else { rules.targets() }, 0);
        // For each side: the events that it is to take next, and their depth.
        let mut next = [(first, 1), (&[][..], 1)];
        let whole = 'search: loop {
            for (s, side) in
                self.sides.iter_mut().enumerate().take(1 + usize::from(ends.len() <= MOST_TARGETS))
            {
                while next[s].0.is_empty() {
                    side.steps += LOOK_UP;
                    if let Some(&v) = ends.get(ends_done).filter(|_| s == 1) {
                        (next[1].0, ends_done) =
                            (rules.timeline.at(1, v, window.clone()), ends_done + 1);
                        continue;
                    }
                    let Some(&(from, depth)) = side.seen.get(side.done) else {
                        break 'search Some(s..s + 1);
                    };
                    side.done += 1;
                    let (event, last) = (rules.event(from), if s == 0 { end } else { Some(head) });
                    let v = if s == 0 { event.to } else { event.from };
                    next[s] = (
                        if Some(v) == last { &[] } else { onward(rules, opening, s, v, from) },
                        depth + 1,
                    );
                }
            }
            if next[0].1 + next[1].1 > rules.most {
                break Some(0..2);
            }
            let cost = |s: usize| self.sides[s].steps + next[s].0.len();
            let s = usize::from(!next[1].0.is_empty() && cost(1) < cost(0));
            if cost(s) + self.sides[1 - s].steps > patience {
                break None;
            }
            let (positions, depth) = (std::mem::take(&mut next[s].0), next[s].1);
            if s == 0 {
                self.sides[0].take(rules, opening, positions.iter(), depth);
            } else {
                self.sides[1].take(rules, opening, positions.iter().rev(), depth);
            }
        };
        if let Some(sides) = whole.clone() {
            let found = self.sides[sides].iter().flat_map(|side| &side.seen);
            events.extend(found.map(|&(position, _)| position));
            events.sort_unstable();
            events.dedup();
        }
        let mut steps = 0;
        for side in &mut self.sides {
            side.seen.drain(..).for_each(|(position, _)| side.is_seen[position as usize / 64] = 0);
            side.done = 0;
            steps += std::mem::take(&mut side.steps);
        }
        (whole.is_some(), steps)
    }
}

/// The events at `v` that can follow the one at a position, or on side 1 that it can follow. That
/// side pays no heed to waiting.
#[inline]
fn onward<'a>(
    rules: &'a Rules,
    Opening { window, .. }: &Opening,
    side: usize,
    v: Vertex,
    position: u32,
) -> &'a [u32] {
    let [after, before] = rules.around(rules.event(position));
    let range = if side == 0 {
        after..window.end.min(rules.timeline.end_by(rules.until(position), position))
    } else {
        window.start..before
    };
    rules.timeline.at(side, v, range)
}

impl Side {
    /// The events come with the nearest in time first. Without a bound on waiting, all after one
    /// that was seen have been seen too.
    #[inline]
    fn take<'a>(
        &mut self,
        rules: &Rules,
        opening: &Opening,
        positions: impl Iterator<Item = &'a u32>,
        depth: u32,
    ) {
        for &position in positions {
            self.steps += 1;
            let (word, bit) = (&mut self.is_seen[position as usize / 64], 1 << (position % 64));
            if *word & bit != 0 && rules.timing.wait.is_none() {
                return;
            }
            let event = rules.event(position);
            let is_useless = event.from == event.to
                || event.to == opening.head
                || event.from == opening.root
                || Some(event.from) == opening.end
                || (event.to == opening.root && !rules.is_cycles);
            if *word & bit == 0 && !is_useless && !rules.is_avoided(position) {
                *word |= bit;
                self.seen.push((position, depth));
            }
        }
    }
}

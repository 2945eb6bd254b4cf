//! A breadth-first search in time from a first edge, and one back from the end. It stops when
//! either runs out, or when their radii add up to the bound on length.

use super::rules::{Opening, Rules};
use crate::graph::{Direction, In, Out, Vertex};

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
        let first = onward(rules, opening, Out, opening.head, opening.position);
        if first.is_empty() {
            return (true, LOOK_UP);
        }
        let enough = self.search(rules, opening, first, patience);
        for &direction in enough {
            events.extend(self.sides[direction].seen.iter().map(|&(position, _)| position));
        }
        events.sort_unstable();
        events.dedup();
        let mut steps = 0;
        for side in &mut self.sides {
            for (position, _) in side.seen.drain(..) {
                side.is_seen[position as usize / 64] = 0;
            }
            side.done = 0;
            steps += std::mem::take(&mut side.steps);
        }
        (!enough.is_empty(), steps)
    }

    /// Returns the sides that have seen all that is needed, or none if its patience ran out.
    #[inline]
    fn search<'a>(
        &mut self,
        rules: &'a Rules,
        opening: &Opening,
        first: &'a [u32],
        patience: usize,
    ) -> &'static [Direction] {
        let ends = if opening.end.is_some() { opening.end.as_slice() } else { rules.targets() };
        let directions = if ends.len() <= MOST_TARGETS { &Direction::BOTH[..] } else { &[Out] };
        let mut ends = ends.iter();
        // For each side: the events that it is to take next, and their depth.
        let mut next = [first, &[]];
        let mut depths = [1; 2];
        loop {
            for &direction in directions {
                let side = &mut self.sides[direction];
                while next[direction].is_empty() {
                    side.steps += LOOK_UP;
                    if direction == In
                        && let Some(&v) = ends.next()
                    {
                        next[In] = rules.timeline.at(In, v, opening.window.clone());
                        continue;
                    }
                    let Some(&(from, depth)) = side.seen.get(side.done) else {
                        return if direction == Out { &[Out] } else { &[In] };
                    };
                    side.done += 1;
                    let event = rules.event(from);
                    let v = [event.to, event.from][direction];
                    if Some(v) != [opening.end, Some(opening.head)][direction] {
                        next[direction] = onward(rules, opening, direction, v, from);
                    }
                    depths[direction] = depth + 1;
                }
            }
            if depths[Out] + depths[In] > rules.most {
                return &Direction::BOTH;
            }
            let cost = |direction: Direction| self.sides[direction].steps + next[direction].len();
            let direction = if !next[In].is_empty() && cost(In) < cost(Out) { In } else { Out };
            if cost(direction) + self.sides[direction.opposite()].steps > patience {
                return &[];
            }
            let positions = std::mem::take(&mut next[direction]).iter();
            match direction {
                Out => self.sides[Out].take(rules, opening, positions, depths[Out]),
                In => self.sides[In].take(rules, opening, positions.rev(), depths[In]),
            }
        }
    }
}

/// The events at `v` that can follow the one at a position, or going in, that it can follow. That
/// direction pays no heed to waiting.
#[inline]
fn onward<'a>(
    rules: &'a Rules,
    Opening { window, .. }: &Opening,
    direction: Direction,
    v: Vertex,
    position: u32,
) -> &'a [u32] {
    let [after, before] = rules.around(rules.event(position));
    let range = if direction == Out {
        after..window.end.min(rules.timeline.end_by(rules.until(position), position))
    } else {
        window.start..before
    };
    rules.timeline.at(direction, v, range)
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
            let word = &mut self.is_seen[position as usize / 64];
            let bit = 1 << (position % 64);
            if *word & bit != 0 && rules.step.max.is_none() {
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

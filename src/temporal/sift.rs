//! Keeps those events of a first edge that are on a walk to an end, under the bounds on length and
//! on waiting. It takes one pass forward in time, and one back.

use super::pieces::{Opening, Rules};
use crate::graph::{Time, UNREACHED, Vertex};

/// Events of one time can follow each other in any order, unless time is strict. They are gone
/// through until nothing changes, and after so many rounds they are all taken to be reached.
pub const MOST_ROUNDS: usize = 32;

/// For a vertex: one more than the fewest edges of a walk between it and the start of the pass, or
/// 0 if there is none; and up to which time such a walk can go on. Going back, times have their
/// signs turned.
type Reached = (u32, Time);

#[derive(Default)]
pub struct Sieve {
    /// Made on first use, and all 0 between uses.
    reached: Vec<Reached>,
    /// Each event, with the fewest edges of a walk that ends with it, and that starts with it.
    items: Vec<(u32, [u32; 2])>,
}

impl Sieve {
    /// Leaves in `hops` the fewest edges from the start of each event to an end. Returns the steps
    /// taken.
    pub fn sift(
        &mut self,
        rules: &Rules,
        opening: &Opening,
        events: &mut Vec<u32>,
        hops: &mut Vec<u32>,
    ) -> usize {
        self.reached.resize(rules.query.graph.vertex_count(), (0, 0));
        self.items.extend(events.drain(..).map(|position| (position, [2, UNREACHED])));
        let steps = 4 * self.items.len();
        // The pass back goes first, since most first edges have no event that leads to an end.
        self.items.reverse();
        self.pass::<1>(rules, opening);
        self.items.reverse();
        self.items.iter_mut().for_each(|item| item.1[0] = UNREACHED);
        self.reached[opening.head] = (2, rules.until(opening.position));
        self.pass::<0>(rules, opening);
        self.reached[opening.head] = (0, 0);
        for (position, [_, onward]) in self.items.drain(..) {
            events.push(position);
            hops.push(onward);
        }
        steps
    }

    fn pass<const SIDE: usize>(&mut self, rules: &Rules, opening: &Opening) {
        let Self { reached, items } = self;
        // The vertex that an event is reached at and the one that it leads on to, and the times for
        // both.
        let view = |position: u32| -> ([Vertex; 2], [Time; 2]) {
            let (event, time, until) = (
                rules.event(position),
                rules.timeline.times[position as usize],
                rules.until(position),
            );
            if SIDE == 0 {
                ([event.from, event.to], [time, until])
            } else {
                ([event.to, event.from], [-until, -time])
            }
        };
        let look = |reached: &[Reached], (position, hops): &mut (u32, [u32; 2])| {
            let ([v, _], [time, _]) = view(*position);
            let own = match reached[v] {
                _ if SIDE == 1 && rules.is_end(opening, v) => 1,
                (own, until) if own > 0 && time <= until => own,
                _ => UNREACHED,
            };
            let is_better = own < hops[SIDE] && own + hops[1 - SIDE] <= rules.most + 1;
            hops[SIDE] = if is_better { own } else { hops[SIDE] };
            is_better
        };
        let note = |reached: &mut [Reached], &(position, hops): &(u32, [u32; 2])| {
            let ([_, v], [_, until]) = view(position);
            if hops[SIDE] < UNREACHED {
                reached[v] =
                    ((hops[SIDE] + 1).min(reached[v].0.wrapping_sub(1).saturating_add(1)), until);
            }
        };
        for run in items.chunk_by_mut(|a, b| rules.event(a.0).ties == rules.event(b.0).ties) {
            let rounds = if rules.timing.is_strict || run.len() == 1 { 1 } else { MOST_ROUNDS };
            let is_unsettled = (0..rounds).all(|_| {
                let has_changed = run.iter_mut().fold(false, |any, item| any | look(reached, item));
                run.iter().for_each(|item| note(reached, item));
                has_changed
            });
            if is_unsettled && rounds > 1 {
                run.iter_mut().for_each(|item| item.1[SIDE] = 1);
                run.iter().for_each(|item| note(reached, item));
            }
        }
        items.retain(|item| item.1[SIDE] < UNREACHED);
        items.iter().for_each(|item| reached[view(item.0).0[1]] = (0, 0));
    }
}

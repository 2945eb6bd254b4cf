//! Keeps those events of a first edge that are on a walk to an end, under the bounds on length and
//! on waiting. It takes one pass forward in time, and one back.

use super::rules::{Opening, Rules};
use crate::distance::UNREACHED;
use crate::graph::{Direction, Event, In, Out, Time, Vertex};

/// Events of one time can follow each other in any order, unless time is strict. They are gone
/// through until nothing changes, and after so many rounds they are all taken to be reached.
pub const MOST_ROUNDS: usize = 32;

/// What a pass knows of a vertex.
#[derive(Clone, Copy, Default)]
struct Reached {
    /// One more than the fewest edges of a walk between it and the start of the pass, or 0 if there
    /// is none.
    edges: u32,
    /// Up to which time such a walk can go on.
    until: Time,
}

/// An event that may be kept.
struct Item {
    position: u32,
    /// The fewest edges of a walk that ends with it, and of one that starts with it.
    hops: [u32; 2],
}

/// An event as a pass sees it. Going back, its ends are swapped, and times have their signs turned.
struct View {
    from: Vertex,
    to: Vertex,
    time: Time,
    until: Time,
}

impl View {
    #[inline(always)]
    fn of(item: &Item, direction: Direction, rules: &Rules) -> Self {
        let Event { from, to, .. } = rules.event(item.position);
        let time = rules.timeline.times[item.position as usize];
        let until = rules.until(item.position);
        match direction {
            Out => Self { from, to, time, until },
            In => Self { from: to, to: from, time: -until, until: -time },
        }
    }
}

impl Item {
    /// Takes the edges that lead to it from its vertex, and says whether they are fewer than it had.
    #[inline(always)]
    fn look(
        &mut self,
        direction: Direction,
        reached: &[Reached],
        rules: &Rules,
        opening: &Opening,
    ) -> bool {
        let View { from, time, .. } = View::of(self, direction, rules);
        let edges = match reached[from] {
            _ if direction == In && rules.is_end(opening, from) => 1,
            Reached { edges, until } if edges > 0 && time <= until => edges,
            _ => UNREACHED,
        };
        let hops = &mut self.hops;
        let is_better =
            edges < hops[direction] && edges + hops[direction.opposite()] <= rules.most + 1;
        hops[direction] = if is_better { edges } else { hops[direction] };
        is_better
    }

    /// Hands them on to the vertex that it leads to.
    #[inline(always)]
    fn note(&self, direction: Direction, reached: &mut [Reached], rules: &Rules) {
        if self.hops[direction] < UNREACHED {
            let View { to, until, .. } = View::of(self, direction, rules);
            let known = reached[to].edges.wrapping_sub(1).saturating_add(1);
            reached[to] = Reached { edges: known.min(self.hops[direction] + 1), until };
        }
    }
}

#[derive(Default)]
pub struct Sieve {
    /// Made on first use, and all 0 between uses.
    reached: Vec<Reached>,
    items: Vec<Item>,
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
        self.reached.resize(rules.problem.graph.vertex_count(), Reached::default());
        self.items.extend(events.drain(..).map(|position| Item { position, hops: [2, UNREACHED] }));
        let steps = 4 * self.items.len();
        // The pass back goes first, since most first edges have no event that leads to an end.
        self.items.reverse();
        self.pass::<false>(rules, opening);
        self.items.reverse();
        for item in self.items.iter_mut() {
            item.hops[Out] = UNREACHED;
        }
        self.reached[opening.head] = Reached { edges: 2, until: rules.until(opening.position) };
        self.pass::<true>(rules, opening);
        self.reached[opening.head] = Reached::default();
        for Item { position, hops: [_, onward] } in self.items.drain(..) {
            events.push(position);
            hops.push(onward);
        }
        steps
    }

    fn pass<const IS_FORWARD: bool>(&mut self, rules: &Rules, opening: &Opening) {
        let Self { reached, items } = self;
        let direction = if IS_FORWARD { Out } else { In };
        let ties = |item: &Item| rules.event(item.position).ties;
        for run in items.chunk_by_mut(|a, b| ties(a) == ties(b)) {
            let rounds = if rules.step.is_strict || run.len() == 1 { 1 } else { MOST_ROUNDS };
            let mut has_changed = false;
            for _ in 0..rounds {
                has_changed = false;
                for item in run.iter_mut() {
                    has_changed |= item.look(direction, reached, rules, opening);
                }
                for item in run.iter() {
                    item.note(direction, reached, rules);
                }
                if !has_changed {
                    break;
                }
            }
            if has_changed && rounds > 1 {
                for item in run {
                    item.hops[direction] = 1;
                    item.note(direction, reached, rules);
                }
            }
        }
        items.retain(|item| item.hops[direction] < UNREACHED);
        for item in items.iter() {
            reached[View::of(item, direction, rules).to] = Reached::default();
        }
    }
}

//! States for thin cores, however large: the frontier method (Knuth's Simpath).
//!
//! Edges are decided one at a time: in the cycle, or not. The *frontier* is the vertices that have
//! both decided and undecided edges. What was taken so far is some disjoint paths, and all that
//! matters about them is how they meet the frontier. So the number of states depends on the width
//! of the frontier, and not on the size of the core.

use super::core::Core;
use super::order;
use super::sweep::Machine;
use crate::graph::{Edge, Vertex};
use crate::work::{Stopped, Watch};

/// A state has a field of this many bits for each *slot*, which holds a vertex of the frontier.
const BITS: u32 = 5;
const FIELD: u128 = (1 << BITS) - 1;
pub const SLOTS: usize = 25;

/// A field is one of these two, or `END + s` for the end of a path whose other end is in slot `s`.
const UNTOUCHED: u32 = 0;
const PASSED: u32 = 1;
const END: u32 = 2;

/// The lowest bit of each field, and the others, of which only the end of a path sets any.
const LOW_BITS: u128 = ((1 << (BITS * SLOTS as u32)) - 1) / FIELD;
const END_BITS: u128 = LOW_BITS * (FIELD - 1);
/// Set once a marked edge has been taken.
const HAS_MARK: u128 = 1 << 127;

/// One level: the decision about one edge.
struct Decision {
    edge: Edge,
    length: u32,
    slots: [u32; 2],
    /// `HAS_MARK` if the edge is marked.
    mark: u128,
    /// `HAS_MARK` if no marked edge comes later.
    needed: u128,
    /// The fields of the vertices that have no later edge.
    leaving: u128,
    share: f64,
}

pub struct Frontier(Vec<Decision>);

impl Frontier {
    /// A plan and a guess at its states, unless that is above `rival` or the frontier is too wide.
    pub fn plan(core: &Core, rival: f64, watch: &Watch) -> Result<Option<(Self, f64)>, Stopped> {
        // A lone marked edge is in every cycle. Deciding it first costs two slots and no states.
        let lone = core.marked().next().filter(|_| core.marked().nth(1).is_none());
        let Some(order) = order::narrow(&core.graph, lone, SLOTS - 2, watch)? else {
            return Ok(None);
        };
        let cost: f64 = order.iter().map(|&(_, width)| order::states(width)).sum();
        if cost > rival {
            return Ok(None);
        }

        let mut undecided: Vec<usize> =
            core.graph.vertices().map(|v| core.graph.neighbors(v).len()).collect();
        let mut slot_of: Vec<Option<u32>> = vec![None; core.graph.vertex_count()];
        let (mut taken, mut marks_left) = (0u32, core.marked().count());
        let edges = lone.map(|edge| (edge, 0)).into_iter().chain(order);
        let decide = |(edge, width): (Edge, usize)| {
            let ends: [Vertex; 2] = core.graph.ends(edge);
            let slots = ends.map(|v| {
                let slot = *slot_of[v].get_or_insert(taken.trailing_ones());
                taken |= 1 << slot;
                slot
            });
            let mut leaving = 0;
            for (v, slot) in ends.into_iter().zip(slots) {
                undecided[v] -= 1;
                if undecided[v] == 0 {
                    taken &= !(1 << slot);
                    leaving |= FIELD << (BITS * slot);
                }
            }
            marks_left -= usize::from(core.is_marked[edge]);
            let [mark, needed] =
                [core.is_marked[edge], marks_left == 0].map(|is| if is { HAS_MARK } else { 0 });
            let share = order::states(width) / cost;
            Decision { edge, length: core.lengths[edge], slots, mark, needed, leaving, share }
        };
        Ok(Some((Self(edges.map(decide).collect()), cost)))
    }

    /// The machine that builds the cycles that do not use `edge`.
    pub fn without(&self, edge: Option<Edge>) -> impl Machine {
        Without { decisions: &self.0, edge }
    }
}

struct Without<'a> {
    decisions: &'a [Decision],
    edge: Option<Edge>,
}

impl Machine for Without<'_> {
    fn levels(&self) -> usize {
        self.decisions.len()
    }

    fn start(&self) -> u128 {
        0
    }

    fn share(&self, level: usize) -> f64 {
        self.decisions[level].share
    }

    #[inline]
    fn expand(&self, level: usize, state: u128, mut go: impl FnMut(Option<u128>, u32)) {
        let decision = &self.decisions[level];
        if let Some(next) = decision.settle(state) {
            go(Some(next), 0);
        }
        let [a, b] = decision.slots;
        if field(state, a) == PASSED
            || field(state, b) == PASSED
            || self.edge == Some(decision.edge)
        {
            return;
        }
        // The edge joins two paths, where an untouched vertex is a path by itself.
        let far_end =
            |slot| if field(state, slot) == UNTOUCHED { slot } else { field(state, slot) - END };
        let (x, y) = (far_end(a), far_end(b));
        let joined = with_field(with_field(state | decision.mark, a, PASSED), b, PASSED);
        if x == b {
            if joined & (END_BITS | HAS_MARK) == HAS_MARK {
                go(None, decision.length);
            }
        } else if let Some(next) =
            decision.settle(with_field(with_field(joined, x, END + y), y, END + x))
        {
            go(Some(next), decision.length);
        }
    }
}

impl Decision {
    /// The state once vertices have left the frontier, unless it can no longer become a cycle.
    #[inline]
    fn settle(&self, state: u128) -> Option<u128> {
        let is_alive = state & self.leaving & END_BITS == 0 && state & self.needed == self.needed;
        is_alive.then_some(state & !self.leaving)
    }
}

#[inline]
fn field(state: u128, slot: u32) -> u32 {
    (state >> (BITS * slot) & FIELD) as u32
}

#[inline]
fn with_field(state: u128, slot: u32, value: u32) -> u128 {
    state & !(FIELD << (BITS * slot)) | u128::from(value) << (BITS * slot)
}

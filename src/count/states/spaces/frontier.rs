//! States for thin cores, however large: the frontier method (Knuth's Simpath).
//!
//! Edges are decided one at a time: in the cycle, or not. The *frontier* is the vertices that have
//! both decided and undecided edges. What was taken so far is some disjoint paths, and all that
//! matters about them is how they meet the frontier. So the number of states depends on the width
//! of the frontier, and not on the size of the core.

use super::edge_order;
use super::space::{Moves, StateSpace, VertexSpace};
use crate::count::passes::{ACCEPT, Move, NO_EDGE};
use crate::distance::distances;
use crate::graph::{Edge, Graph, Vertex};
use crate::reduce::Core;
use crate::work::{Resources, Stopped};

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

/// Distances on the frontier are worked out only if that takes no more steps than this.
const MOST_MEASURING: usize = 1 << 25;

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
    /// The fraction of the work that is likely to come before it.
    progress: f64,
    /// The fields that pick the shard of a state at this level. No decision touches them before the
    /// level `stable_until`.
    stable: u128,
    stable_until: u32,
}

/// Which vertex is in which slot, as the edges are decided one after another.
struct Holding {
    held: [Option<Vertex>; SLOTS],
    slot_of: Vec<Option<u32>>,
    /// For each vertex: its edges that are still to come.
    undecided: Vec<usize>,
}

impl Holding {
    fn new(graph: &Graph) -> Self {
        Self {
            held: [None; SLOTS],
            slot_of: vec![None; graph.vertex_count()],
            undecided: graph.vertices().map(|v| graph.neighbors(v).len()).collect(),
        }
    }

    /// The fields of the slots that hold a vertex.
    fn fields(&self) -> u128 {
        (0..SLOTS)
            .filter(|&slot| self.held[slot].is_some())
            .map(|slot| FIELD << (BITS * slot as u32))
            .sum()
    }

    /// The slot of a vertex. One that has none gets the first that is free.
    fn enter(&mut self, v: Vertex) -> u32 {
        let free = self.held.iter().take_while(|v| v.is_some()).count() as u32;
        let slot = *self.slot_of[v].get_or_insert(free);
        self.held[slot as usize] = Some(v);
        slot
    }

    /// Notes that an edge of a vertex is decided. Returns its field if that was its last, or else 0.
    fn leave_if_done(&mut self, v: Vertex) -> u128 {
        self.undecided[v] -= 1;
        let Some(slot) = self.slot_of[v].filter(|_| self.undecided[v] == 0) else { return 0 };
        self.held[slot as usize] = None;
        FIELD << (BITS * slot)
    }
}

/// The distances between the vertices in two slots, over the edges that are undecided.
type Distances = [[u8; SLOTS]; SLOTS];

pub struct Frontier {
    decisions: Vec<Decision>,
    /// A guess at its states without a bound.
    pub cost: f64,
    bound: Option<u32>,
    /// Under a bound: for each level, unless the core is too large for that.
    distances: Vec<Distances>,
}

impl Frontier {
    /// `None` if the frontier is too wide.
    pub fn plan(core: &Core, resources: &mut Resources) -> Result<Option<Self>, Stopped> {
        // A lone marked edge is in every cycle. Deciding it first costs two slots and no states.
        let lone = core.marked().next().filter(|_| core.marked().nth(1).is_none());
        let Some(order) =
            edge_order::narrow(&core.graph, lone, SLOTS - 2, core.bound.is_some(), resources)?
        else {
            return Ok(None);
        };
        let cost: f64 = order.iter().map(|&(_, width)| edge_order::states(width)).sum();
        let measuring = order.iter().map(|&(_, width)| width * core.graph.size()).sum::<usize>();
        let measures =
            core.bound.is_some() && measuring < MOST_MEASURING && (measuring as f64) < 8.0 * cost;

        let mut holding = Holding::new(&core.graph);
        let mut is_decided = vec![false; core.graph.edge_count()];
        let mut marks_left = core.marked().count();
        let mut progress = 0.0;
        let mut decisions = Vec::new();
        let mut distances = Vec::new();
        for (edge, width) in lone.map(|edge| (edge, 0)).into_iter().chain(order) {
            if measures {
                distances.push(measure(&core.graph, &holding.held, &is_decided));
                resources.spend(width * core.graph.size())?;
            }
            let held_before = holding.fields();
            let slots = core.graph.ends(edge).map(|v| holding.enter(v));
            let leaving = core.graph.ends(edge).map(|v| holding.leave_if_done(v)).iter().sum();
            is_decided[edge] = true;
            marks_left -= usize::from(core.is_marked[edge]);
            let [mark, needed] =
                [core.is_marked[edge], marks_left == 0].map(|is| if is { HAS_MARK } else { 0 });
            decisions.push(Decision {
                edge,
                length: core.length(edge),
                slots,
                mark,
                needed,
                leaving,
                progress,
                stable: held_before,
                stable_until: 0,
            });
            progress += edge_order::states(width) / cost;
        }
        find_stable_fields(&mut decisions);
        Ok(Some(Self { decisions, cost, bound: core.bound, distances }))
    }

    /// For each edge: the level at which it is decided.
    pub fn levels(&self) -> Vec<u32> {
        let mut levels = vec![0; self.decisions.len()];
        for (decision, level) in self.decisions.iter().zip(0..) {
            levels[decision.edge] = level;
        }
        levels
    }

    /// A guess at the steps of a whole sweep, which has taken `steps` to get to a level of
    /// `breadth`.
    pub fn outlook(&self, level: u32, breadth: usize, steps: u64) -> u64 {
        steps + 40 * (breadth * (self.decisions.len() - level as usize)) as u64
    }

    /// A lower bound on the edges that it takes to close the paths of a state into one cycle.
    ///
    /// Each end must be joined to another, and not to that of its own path unless there is only
    /// one. So it takes half of each end's way to the nearest, and all of it for one of them.
    #[inline]
    fn still_needed(&self, level: usize, state: u128) -> u32 {
        let mut ends = [0; SLOTS];
        let mut count = 0;
        let mut bits = state & END_BITS;
        while bits != 0 {
            let slot = bits.trailing_zeros() / BITS;
            bits &= !(FIELD << (BITS * slot));
            ends[count] = slot as usize;
            count += 1;
        }
        let Some(distance) = self.distances.get(level).filter(|_| count > 0) else {
            return count as u32 / 2;
        };
        let ends = &ends[..count];
        if let &[a, b] = ends {
            return distance[a][b].into();
        }
        let partners = |a: usize| {
            let mate = (field(state, a as u32) - END) as usize;
            ends.iter().copied().filter(move |&b| b != a && b != mate)
        };
        let mut nearest = [0; SLOTS];
        let mut sum = 0;
        let mut furthest = ends[0];
        for &a in ends {
            nearest[a] = partners(a).map(|b| u32::from(distance[a][b])).min().unwrap_or(0);
            sum += nearest[a];
            furthest = if nearest[a] > nearest[furthest] { a } else { furthest };
        }
        let joined =
            partners(furthest).map(|b| 2 * u32::from(distance[furthest][b]) - nearest[b]).min();
        (sum - nearest[furthest] + joined.unwrap_or(0)).div_ceil(2)
    }
}

/// Cuts the levels into runs, each of which leaves some of the frontier untouched. Before, `stable`
/// has all fields of the frontier.
fn find_stable_fields(decisions: &mut [Decision]) {
    let mut start = 0;
    while let Some(first) = decisions.get(start) {
        // The ends of all paths are even in number, so one field must be left out.
        let mut stable =
            first.stable & !(FIELD << (BITS * first.slots[0]) | FIELD << (BITS * first.slots[1]));
        let mut end = start + 1;
        // They must be enough to share the states out evenly.
        let least = (stable.count_ones() / 2).max(5 * BITS);
        while let Some(Decision { slots: [a, b], .. }) =
            decisions.get(end - 1).filter(|_| end < decisions.len())
        {
            let untouched = stable & !(FIELD << (BITS * a) | FIELD << (BITS * b));
            if untouched.count_ones() < least {
                break;
            }
            stable = untouched;
            end += 1;
        }
        for decision in &mut decisions[start..end] {
            decision.stable = stable;
            decision.stable_until = end as u32;
        }
        start = end;
    }
}

fn measure(graph: &Graph, held: &[Option<Vertex>; SLOTS], is_decided: &[bool]) -> Distances {
    held.map(|from| {
        let onward =
            |v| graph.neighbors(v).iter().filter(|next| !is_decided[next.dart.edge().0 as usize]);
        let distance = from.map(|from| distances(graph, [from], onward));
        held.map(|to| {
            distance.as_ref().zip(to).map_or(0, |(distance, to)| distance[to].min(255) as u8)
        })
    })
}

impl StateSpace for &Frontier {
    fn width(&self) -> usize {
        2
    }

    fn cover(&self) -> u32 {
        1
    }

    fn keeps_parity(&self) -> bool {
        true
    }

    fn progress(&self, level: u32) -> f64 {
        self.decisions.get(level as usize).map_or(1.0, |decision| decision.progress)
    }

    fn expand(&self, level: u32, key: &[u64], shortest: u32, moves: &mut Moves) -> u32 {
        let Some(decision) = self.decisions.get(level as usize) else { return 0 };
        let state = state_of(key);
        moves.steps += if self.bound.is_some() { 20 } else { 4 };
        let bound = self.bound.unwrap_or(u32::MAX - 1);
        let mut most = u32::MAX - 1;
        if self.bound.is_some() {
            match bound.checked_sub(self.still_needed(level as usize, state)) {
                Some(room) if room >= shortest => most = room,
                _ => return 0,
            }
        }
        decision.branch(state, shortest + decision.length <= bound, |next, is_taken| {
            add_move(moves, level + 1, next, if is_taken { decision.edge.0 } else { NO_EDGE });
        });
        most
    }

    /// A far decision can change the other end of a path, but not whether a vertex is an end.
    fn shard_code(&self, level: u32, key: &[u64], _: u64) -> u32 {
        let stable = self.decisions.get(level as usize).map_or(0, |decision| decision.stable);
        let state = state_of(key) & stable;
        let ends = (((state & END_BITS) >> 1) + LOW_BITS * (FIELD >> 1)) >> (BITS - 1) & LOW_BITS;
        let passed = state & LOW_BITS & !ends;
        let pattern = ends | passed << 1;
        let word = pattern as u64 ^ (pattern >> 64) as u64;
        // The parity alone shares the states most evenly between two threads.
        ((word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as u32) << 1 | ends.count_ones() & 1
    }

    fn same_shard_until(&self, level: u32) -> u32 {
        self.decisions.get(level as usize).map_or(0, |decision| decision.stable_until)
    }
}

/// A vertex is added by its first edge.
impl VertexSpace for &Frontier {
    fn added_ends(&self, level: u32, key: &[u64], _: Edge) -> [bool; 2] {
        self.decisions[level as usize].slots.map(|slot| field(state_of(key), slot) == UNTOUCHED)
    }
}

/// For a plain count. Few states merge unless a vertex leaves, so a decision where none does is
/// made along with the next, up to three at a time. That spares many states, but a move no longer
/// tells its edges.
pub struct MultiEdgeMoves<'a>(pub &'a Frontier);

impl StateSpace for MultiEdgeMoves<'_> {
    fn width(&self) -> usize {
        self.0.width()
    }

    fn cover(&self) -> u32 {
        1
    }

    fn keeps_parity(&self) -> bool {
        false
    }

    fn progress(&self, level: u32) -> f64 {
        self.0.progress(level)
    }

    fn expand(&self, level: u32, key: &[u64], _: u32, moves: &mut Moves) -> u32 {
        moves.steps += 4;
        let state = Some(state_of(key));
        match &self.0.decisions[level as usize..] {
            [] => {}
            [a, b, c, ..] if a.leaving | b.leaving == 0 => {
                a.then(b.then(c.then(arrive(level + 3, moves))))(state);
            }
            [a, b, ..] if a.leaving == 0 => a.then(b.then(arrive(level + 2, moves)))(state),
            [a, ..] => a.then(arrive(level + 1, moves))(state),
        }
        u32::MAX - 1
    }

    fn shard_code(&self, level: u32, key: &[u64], hash: u64) -> u32 {
        self.0.shard_code(level, key, hash)
    }

    fn same_shard_until(&self, level: u32) -> u32 {
        self.0.same_shard_until(level)
    }
}

/// The end of a move of several decisions.
#[inline(always)]
fn arrive(level: u32, moves: &mut Moves) -> impl FnMut(Option<u128>) {
    #[inline(always)]
    move |next| add_move(moves, level, next, NO_EDGE)
}

#[inline(always)]
fn state_of(key: &[u64]) -> u128 {
    u128::from(key[0]) | u128::from(key[1]) << 64
}

#[inline(always)]
fn add_move(moves: &mut Moves, level: u32, next: Option<u128>, edge: u32) {
    let (level, next) = next.map_or((ACCEPT, 0), |next| (level, next));
    moves.moves.push(Move { level, edge, times: 1 });
    // `extend` is not inlined here, and would take a twentieth of a count's time.
    moves.keys.push(next as u64);
    moves.keys.push((next >> 64) as u64);
}

impl Decision {
    /// Puts this decision before the `rest` of a move. A whole cycle passes through.
    #[inline(always)]
    fn then(&self, mut rest: impl FnMut(Option<u128>)) -> impl FnMut(Option<u128>) {
        #[inline(always)]
        move |state| match state {
            Some(state) => self.branch(
                state,
                true,
                #[inline(always)]
                |next, _| rest(next),
            ),
            None => rest(None),
        }
    }

    /// Gives `go` each state that can follow, or `None` for a whole cycle, and whether the edge was
    /// taken for it.
    #[inline(always)]
    fn branch(&self, state: u128, may_take: bool, mut go: impl FnMut(Option<u128>, bool)) {
        if let Some(next) = self.settle(state) {
            go(Some(next), false);
        }
        let [a, b] = self.slots;
        if field(state, a) == PASSED || field(state, b) == PASSED || !may_take {
            return;
        }
        // The edge joins two paths, where an untouched vertex is a path by itself.
        let far_end =
            |slot| if field(state, slot) == UNTOUCHED { slot } else { field(state, slot) - END };
        let x = far_end(a);
        let y = far_end(b);
        let joined = with_field(with_field(state | self.mark, a, PASSED), b, PASSED);
        if x == b {
            if joined & (END_BITS | HAS_MARK) == HAS_MARK {
                go(None, true);
            }
        } else if let Some(next) =
            self.settle(with_field(with_field(joined, x, END + y), y, END + x))
        {
            go(Some(next), true);
        }
    }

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

//! States for cores that are a few cliques but for some edges: the frontier method, with all
//! vertices of a clique taken as twins. It can count, but cannot tell which edges a cycle has.
//!
//! Only the *exceptions* are decided one at a time. An edge that a clique lacks is counted with the
//! clique, and taken away again by an exception that counts negative. What was taken so far is some
//! disjoint paths. Once a vertex has no exception left, an end at it is known only by its clique.
//! Once a clique has none left, it is *closed*: its ends are joined up, directly or by way of its
//! unused vertices, and only the number of ways to do that matters.

use super::communities::{Communities, Exception, MOST_CLIQUES, MOST_VERTICES};
use super::slots::{CLIQUE, End, Slots};
use super::space::{Moves, StateSpace};
use crate::count::passes::{ACCEPT, EdgeValues, Move, NO_EDGE};
use crate::count::semiring::Signed;
use crate::graph::{Edge, Vertex};
use crate::reduce::Core;

const MOST_PATHS: usize = 40;
/// A key has a word for the vertices that are passed, two for the cliques, and then the paths.
const HEAD_WORDS: usize = 1 + MOST_CLIQUES / 8;

#[derive(Clone, Copy)]
struct State {
    /// By slot: the vertices with exceptions left that have both of their edges.
    passed: u64,
    /// For each clique: how many of its other vertices are in use.
    used: [u8; MOST_CLIQUES],
    /// The labels of each path's ends, the greater in the high byte; in falling order.
    paths: [u16; MOST_PATHS],
    len: usize,
}

#[derive(Clone, Copy)]
enum Stage {
    /// The two edges at a hub go to any two cliques.
    Hub,
    Decide(Decision),
    Close(Closing),
}

#[derive(Clone, Copy)]
struct Decision {
    ends: [End; 2],
    /// The number of its edge in `EdgeValues`, and whether every cycle has it.
    edge: u32,
    is_needed: bool,
}

#[derive(Clone, Copy)]
struct Closing {
    /// The label of the clique, its size, and the level at which its stage starts.
    label: u8,
    size: u8,
    start: u32,
}

pub struct Cliques {
    /// For each level: its stage, and the level at which the next one starts.
    stages: Vec<(Stage, u32)>,
    clique_count: u8,
    most_paths: usize,
    bound: Option<u32>,
    /// The number in `EdgeValues` of an edge of a clique. The next is that of one that it lacks.
    plain: u32,
}

impl Cliques {
    /// For a core with one marked edge. If it wants no short cycles, the marked edges may also join
    /// a *hub* to all other vertices.
    pub fn plan(core: &Core) -> Option<Self> {
        let graph = &core.graph;
        let n = graph.vertex_count();
        if graph.is_directed() || n > MOST_VERTICES || graph.edge_count() < 3 * n {
            return None;
        }
        let marked: Vec<Edge> = core.marked().collect();
        let hub = hub_of(core, &marked);
        if hub.is_none() && marked.len() > 1 {
            return None;
        }
        let Communities { groups, mut exceptions } = Communities::new(core, |v| Some(v) != hub)?;
        let lone =
            Exception { ends: graph.ends(marked[0]).map(|v| v.0 as usize), edge: Some(marked[0]) };
        let lone = hub.is_none().then_some(lone);
        let cliques: Vec<_> =
            groups.iter().filter(|members| members.len() > 1 || hub.is_some()).collect();
        let mut slots = Slots::new(n, &cliques, exceptions.iter().chain(&lone));
        let mut plan = Self {
            stages: Vec::new(),
            clique_count: cliques.len() as u8,
            most_paths: 1,
            bound: core.bound,
            plain: graph.edge_count() as u32,
        };
        match lone {
            Some(lone) => plan.add_decision(&mut slots, lone, true)?,
            None => plan.push(Stage::Hub, 1),
        }
        for members in &groups {
            while let Some(place) = slots.most_urgent(&exceptions, members) {
                plan.add_decision(&mut slots, exceptions.remove(place), false)?;
            }
            let label = slots.labels[members[0]];
            if label != 0 {
                let closing =
                    Closing { label, size: members.len() as u8, start: plan.stages.len() as u32 };
                plan.push(Stage::Close(closing), members.len() as u32 + 3);
            }
            for &v in members {
                slots.is_touched[v] = false;
            }
        }
        plan.most_paths =
            plan.most_paths.min(core.bound.map_or(MOST_PATHS, |bound| 2 + bound as usize));
        (plan.most_paths < MOST_PATHS && cliques.len() <= MOST_CLIQUES).then_some(plan)
    }

    /// `None` if there are too few slots.
    fn add_decision(
        &mut self,
        slots: &mut Slots,
        exception: Exception,
        is_needed: bool,
    ) -> Option<()> {
        let edge = exception.edge.map_or(self.plain + 1, |edge| edge.0);
        self.push(Stage::Decide(Decision { ends: slots.decide(exception)?, edge, is_needed }), 1);
        let touched = slots.is_touched.iter().filter(|&&is_touched| is_touched).count();
        self.most_paths = self.most_paths.max(2 + touched / 2);
        Some(())
    }

    fn push(&mut self, stage: Stage, levels: u32) {
        let end = self.stages.len() as u32 + levels;
        self.stages.resize(end as usize, (stage, end));
    }

    /// Adds its own two kinds of edge to the values of a core's edges. The second counts negative.
    pub fn extend(&self, values: &mut EdgeValues<Signed>) {
        if !values.lengths.is_empty() {
            values.lengths.extend([1, 1]);
        }
        values.factors.extend([false, true]);
    }

    #[inline]
    fn go(&self, mut state: State, by: Move, moves: &mut Moves) {
        state.paths[..state.len].sort_unstable_by(|a, b| b.cmp(a));
        moves.moves.push(by);
        moves.keys.push(state.passed);
        moves.keys.extend(state.used.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes)));
        let words = state.paths.as_chunks::<4>().0[..StateSpace::width(&self) - HEAD_WORDS].iter();
        moves.keys.extend(
            words.map(|four| four.iter().rev().fold(0, |word, &path| word << 16 | u64::from(path))),
        );
    }

    fn decide(
        &self,
        state: State,
        Decision { ends, edge, is_needed }: Decision,
        level: u32,
        moves: &mut Moves,
    ) {
        if !is_needed && let Some(state) = state.after(ends) {
            self.go(state, Move { level, edge: NO_EDGE, times: 1 }, moves);
        }
        if state.passed & (ends[0].slot | ends[1].slot) != 0 {
            return;
        }
        let mut joined = state;
        let x = joined.take(ends[0]);
        if x == ends[1].label {
            if joined.len == 0 {
                self.go(joined, Move { level: ACCEPT, edge, times: 1 }, moves);
            }
            return;
        }
        let y = joined.take(ends[1]);
        joined.add(x, y);
        if let Some(state) = joined.after(ends) {
            self.go(state, Move { level, edge, times: 1 }, moves);
        }
    }

    /// Gives one end in the clique its next edge. Each such move uses up a vertex, or two ends.
    fn close(
        &self,
        mut state: State,
        Closing { label: clique, size, start }: Closing,
        next_stage: u32,
        moves: &mut Moves,
    ) {
        let c = usize::from(clique - CLIQUE);
        let edge = self.plain;
        let ends_in =
            |path: u16| path.to_le_bytes().iter().filter(|&&label| label == clique).count() as u32;
        let far_end = |path: u16| (path >> 8) as u8 ^ path as u8 ^ clique;
        let go = |mut state: State, edge, times, moves: &mut Moves| {
            let ends: u32 = state.paths[..state.len].iter().map(|&path| ends_in(path)).sum();
            // Each end but those at a hub is a vertex in use.
            let level = start + 2 + u32::from(state.used[c]) - ends / 2;
            state.used[c] *= u8::from(ends > 0);
            self.go(
                state,
                Move { level: if ends > 0 { level } else { next_stage }, edge, times },
                moves,
            );
        };
        let ends: u32 = state.paths[..state.len].iter().map(|&path| ends_in(path)).sum();
        let Some(first) = state.paths[..state.len].iter().position(|&path| ends_in(path) > 0)
        else {
            return go(state, NO_EDGE, 1, moves);
        };
        if ends % 2 == 1 {
            return;
        }
        if state.used[c] < size {
            let mut longer = state;
            longer.used[c] += 1;
            go(longer, edge, u32::from(size - state.used[c]), moves);
        }
        let x = far_end(state.remove(first));
        if state.len == 0 {
            self.go(state, Move { level: ACCEPT, edge, times: 1 }, moves);
        }
        let mut i = 0;
        for alike in state.paths[..state.len].chunk_by(|a, b| a == b) {
            if ends_in(alike[0]) > 0 {
                let mut joined = state;
                let y = far_end(joined.remove(i));
                joined.add(x, y);
                go(joined, edge, alike.len() as u32 * ends_in(alike[0]), moves);
            }
            i += alike.len();
        }
    }
}

/// The vertex that the marked edges join to all others, if the core can have one.
fn hub_of(core: &Core, marked: &[Edge]) -> Option<Vertex> {
    let graph = &core.graph;
    let others = graph.vertex_count() - 1;
    let is_hub = |&v: &Vertex| {
        let mut neighbors: Vec<_> = graph.neighbors(v).iter().map(|next| next.vertex).collect();
        neighbors.sort_unstable();
        neighbors.dedup();
        neighbors.len() == others
            && marked.len() == others
            && marked.iter().all(|&edge| graph.ends(edge).contains(&v) && core.length(edge) == 1)
    };
    let hub = graph.ends(marked[0]).into_iter().filter(|_| core.wants_no_short).find(is_hub);
    hub.filter(|&v| graph.neighbors(v).len() == others)
}

impl State {
    #[inline]
    fn add(&mut self, a: u8, b: u8) {
        self.paths[self.len] = u16::from_le_bytes([a.min(b), a.max(b)]);
        self.len += 1;
    }

    #[inline]
    fn remove(&mut self, i: usize) -> u16 {
        let path = self.paths[i];
        self.paths.copy_within(i + 1..=self.len, i);
        self.len -= 1;
        path
    }

    /// Removes the path that ends at a vertex, and returns the label of its other end.
    #[inline]
    fn take_path(&mut self, label: u8) -> Option<u8> {
        let i =
            self.paths[..self.len].iter().position(|path| path.to_le_bytes().contains(&label))?;
        let [a, b] = self.remove(i).to_le_bytes();
        Some(a ^ b ^ label)
    }

    /// For a new edge at `end`: the far end of its path, where an untouched vertex is one by
    /// itself.
    #[inline]
    fn take(&mut self, end: End) -> u8 {
        self.take_path(end.label).inspect(|_| self.passed |= end.slot).unwrap_or(end.label)
    }

    /// The state once those ends have lost their names that have no exception left.
    #[inline]
    fn after(mut self, ends: [End; 2]) -> Option<Self> {
        for end in ends {
            let Some(clique) = end.leaves_as else { continue };
            let far_end = self.take_path(end.label);
            if clique != 0 && (far_end.is_some() || self.passed & end.slot != 0) {
                self.used[usize::from(clique - CLIQUE)] += 1;
            }
            if let Some(far_end) = far_end {
                self.add(Some(clique).filter(|&clique| clique != 0)?, far_end);
            }
            self.passed &= !end.slot;
        }
        Some(self)
    }
}

impl StateSpace for &Cliques {
    fn width(&self) -> usize {
        HEAD_WORDS + self.most_paths.div_ceil(4)
    }

    fn cover(&self) -> u32 {
        1 + u32::from(matches!(self.stages[0].0, Stage::Hub))
    }

    fn keeps_parity(&self) -> bool {
        false
    }

    fn progress(&self, level: u32) -> f64 {
        f64::from(level) / self.stages.len() as f64
    }

    fn expand(&self, level: u32, key: &[u64], shortest: u32, moves: &mut Moves) -> u32 {
        let mut state =
            State { passed: key[0], used: [0; MOST_CLIQUES], paths: [0; MOST_PATHS], len: 0 };
        for (bytes, word) in state.used.as_chunks_mut().0.iter_mut().zip(&key[1..]) {
            *bytes = word.to_le_bytes();
        }
        let paths = key[HEAD_WORDS..]
            .iter()
            .flat_map(|word| [0, 16, 32, 48].map(|shift| (word >> shift) as u16));
        for path in paths.take_while(|&path| path != 0) {
            state.paths[state.len] = path;
            state.len += 1;
        }
        moves.steps += 40;
        // Each path needs an edge to the next.
        let most =
            self.bound.map_or(Some(u32::MAX - 1), |bound| bound.checked_sub(state.len as u32));
        let (Some(most), Some(&(stage, next))) =
            (most.filter(|&most| most >= shortest), self.stages.get(level as usize))
        else {
            return 0;
        };
        match stage {
            Stage::Hub => {
                let labels = CLIQUE..CLIQUE + self.clique_count;
                for (a, b) in labels.clone().flat_map(|a| labels.clone().map(move |b| (a, b))) {
                    let mut opened = state;
                    opened.add(a, b);
                    self.go(opened, Move { level: next, edge: NO_EDGE, times: 1 }, moves);
                }
            }
            Stage::Decide(decision) => self.decide(state, decision, next, moves),
            Stage::Close(closing) => self.close(state, closing, next, moves),
        }
        most
    }
}

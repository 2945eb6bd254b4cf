//! The patterns of a query's nodes and edges as one automaton, which reads a walk dart by dart.
//!
//! The *symbol* of a dart is the class of its tail with that of its edge. So the last vertex of a
//! path is read apart, and the first vertex of a cycle is not read again.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::language::{DEAD, Language, TooLarge};
use crate::distance::UNREACHED;
use crate::graph::{Csr, Dart, Edge, Graph, Vertex};

/// The most states, and the most transitions, of both patterns together.
const MOST_STATES: usize = 4096;
const MOST_TRANSITIONS: usize = 1 << 22;

/// The pattern of the nodes, or of the edges.
#[derive(Clone)]
pub struct TypePattern {
    /// The words that it matches.
    pub language: Arc<Language>,
    /// The class of each type that the graph has.
    pub class_of: Vec<u8>,
}

impl TypePattern {
    pub(crate) fn as_lengths(&self) -> Option<RangeInclusive<u32>> {
        self.language.as_lengths()
    }
}

/// State 0 is the first, and the last is one from which no result can be finished.
pub struct Pattern {
    pub(super) graph: Arc<Graph>,
    pub(super) is_cycles: bool,
    /// What each type of a vertex, and of an edge, adds to a symbol. Empty without a pattern.
    pub(super) vertex_codes: Vec<u32>,
    pub(super) edge_codes: Vec<u32>,
    pub(super) node_classes: usize,
    /// The last symbol is the `silence`.
    symbols: usize,
    next: Vec<u32>,
    /// For each state and symbol: the states from which that leads there.
    sources: Csr<u32>,
    /// For each state and class of a vertex: the fewest edges from there to the end of a result.
    to_end: Vec<u32>,
    /// For each state: the fewest edges that lead to it.
    pub from_start: Vec<u32>,
    /// The most edges of a result, if there is a most.
    pub longest: Option<u32>,
    /// For each state: whether every walk on from there matches. Found on first use.
    pub(super) is_settled: OnceLock<Arc<[bool]>>,
}

impl Pattern {
    pub(crate) fn new(
        graph: &Arc<Graph>,
        is_cycles: bool,
        of_nodes: Option<&TypePattern>,
        of_edges: Option<&TypePattern>,
    ) -> Result<Self, TooLarge> {
        let any = Language::any();
        let nodes = of_nodes.map_or(&any, |pattern| &pattern.language);
        let edges = of_edges.map_or(&any, |pattern| &pattern.language);
        let codes = |pattern: Option<&TypePattern>, each: usize| {
            let classes = pattern.into_iter().flat_map(|pattern| &pattern.class_of);
            classes.map(|&class| u32::from(class) * each as u32).collect()
        };
        let mut pattern = Self {
            graph: Arc::clone(graph),
            is_cycles,
            vertex_codes: codes(of_nodes, 1),
            edge_codes: codes(of_edges, nodes.classes),
            node_classes: nodes.classes,
            symbols: nodes.classes * edges.classes + 1,
            next: Vec::new(),
            sources: Csr::default(),
            to_end: Vec::new(),
            from_start: vec![0],
            longest: None,
            is_settled: OnceLock::new(),
        };
        let pairs = pattern.multiply(nodes, edges)?;
        pattern.to_end = vec![UNREACHED; pattern.states() * nodes.classes];
        for (ends, &[of_nodes, of_edges]) in pattern.to_end.chunks_mut(nodes.classes).zip(&pairs) {
            for (class, end) in ends.iter_mut().enumerate() {
                let last = if is_cycles { of_nodes } else { nodes.next(of_nodes, class) };
                if edges.accepts(of_edges) && nodes.accepts(last) {
                    *end = 0;
                }
            }
        }
        pattern.turn_round();
        pattern.measure();
        Ok(pattern)
    }

    /// A pattern of cycles with the same symbols as this one, which are the letters of `language`.
    pub(super) fn with_language(&self, language: &Language) -> Self {
        let dead = language.states() as u32;
        let mut pattern = Self {
            graph: Arc::clone(&self.graph),
            vertex_codes: self.vertex_codes.clone(),
            edge_codes: self.edge_codes.clone(),
            next: Vec::new(),
            sources: Csr::default(),
            to_end: Vec::new(),
            from_start: vec![UNREACHED; dead as usize + 1],
            is_settled: OnceLock::new(),
            ..*self
        };
        pattern.from_start[0] = 0;
        // The states are in breadth-first order.
        for state in 0..dead {
            let further = pattern.from_start[state as usize] + 1;
            for symbol in 0..self.silence() {
                let next = language.next(state, symbol as usize).min(dead);
                pattern.next.push(next);
                if next < dead && pattern.from_start[next as usize] == UNREACHED {
                    pattern.from_start[next as usize] = further;
                }
            }
            pattern.next.push(state);
            let to_end = if language.accepts(state) { 0 } else { UNREACHED };
            pattern.to_end.resize(pattern.to_end.len() + self.node_classes, to_end);
        }
        pattern.next.resize(pattern.next.len() + self.symbols, dead);
        pattern.to_end.resize(pattern.to_end.len() + self.node_classes, UNREACHED);
        pattern.turn_round();
        pattern.measure();
        pattern
    }

    /// The pattern of all that this one does not match. Its dead state now matches for good.
    pub fn complement(&self) -> Self {
        let new_dead = self.states() as u32;
        let of_others = &self.next[..self.next.len() - self.symbols];
        let to_old_dead = if of_others.contains(&self.dead()) { 1 } else { UNREACHED };
        let flipped = self.to_end.iter().map(|&edges| if edges == 0 { UNREACHED } else { 0 });
        let mut pattern = Self {
            graph: Arc::clone(&self.graph),
            vertex_codes: self.vertex_codes.clone(),
            edge_codes: self.edge_codes.clone(),
            next: [&self.next[..], &vec![new_dead; self.symbols]].concat(),
            sources: Csr::default(),
            to_end: flipped.chain(vec![UNREACHED; self.node_classes]).collect(),
            from_start: [&self.from_start[..self.dead() as usize], &[to_old_dead, UNREACHED]]
                .concat(),
            is_settled: OnceLock::new(),
            ..*self
        };
        pattern.turn_round();
        pattern.measure();
        pattern
    }

    /// Fills `next` and `from_start`. Returns the state of both languages for each of its own.
    fn multiply(&mut self, nodes: &Language, edges: &Language) -> Result<Vec<[u32; 2]>, TooLarge> {
        let Self { next, from_start, symbols, .. } = self;
        let mut pairs = vec![[0, 0]];
        let mut numbers = FxHashMap::from_iter([([0, 0], 0)]);
        while let Some(&[of_nodes, of_edges]) = pairs.get(next.len() / *symbols) {
            let state = next.len() / *symbols;
            if pairs.len() > MOST_STATES || pairs.len() * *symbols > MOST_TRANSITIONS {
                return Err(TooLarge::Product);
            }
            for symbol in 0..*symbols - 1 {
                let pair = [
                    nodes.next(of_nodes, symbol % nodes.classes),
                    edges.next(of_edges, symbol / nodes.classes),
                ];
                if pair.contains(&DEAD) {
                    next.push(DEAD);
                    continue;
                }
                next.push(*numbers.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    from_start.push(from_start[state] + 1);
                    pairs.len() as u32 - 1
                }));
            }
            next.push(state as u32);
        }
        next.resize(next.len() + *symbols, DEAD);
        for state in next {
            *state = (*state).min(pairs.len() as u32);
        }
        from_start.push(UNREACHED);
        Ok(pairs)
    }

    fn turn_round(&mut self) {
        let symbols = self.symbols as u32;
        let dead = self.dead();
        // The later states come first.
        let live = self.next.iter().enumerate().rev().filter(|&(_, &to)| to != dead);
        let turned = live.map(|(i, &to)| (to * symbols + i as u32 % symbols, i as u32 / symbols));
        self.sources.group(self.next.len(), turned);
    }

    /// Finds `to_end` by breadth-first search, and then `longest` in topological order.
    fn measure(&mut self) {
        let classes = self.node_classes;
        let least_of = |ends: &[u32]| ends.iter().copied().fold(UNREACHED, u32::min);
        let mut least: Vec<u32> = self.to_end.chunks(classes).map(least_of).collect();
        let mut queue: VecDeque<u32> =
            (0..self.states() as u32).filter(|&state| least[state as usize] == 0).collect();
        let mut waiting = vec![0; self.states()];
        while let Some(state) = queue.pop_front() {
            let further = least[state as usize] + 1;
            for symbol in 0..self.silence() {
                for &from in self.sources.row(state * self.symbols as u32 + symbol) {
                    let known =
                        &mut self.to_end[from as usize * classes + symbol as usize % classes];
                    *known = further.min(*known);
                    waiting[state as usize] += 1;
                    if least[from as usize] == UNREACHED {
                        least[from as usize] = further;
                        queue.push_back(from);
                    }
                }
            }
        }
        let mut most = vec![0; self.states()];
        let mut ready = if waiting[0] == 0 { vec![0] } else { Vec::new() };
        while let Some(state) = ready.pop() {
            let onward = (0..self.silence()).map(|symbol| self.next(state, symbol) as usize);
            for to in onward.filter(|&to| least[to] < UNREACHED) {
                most[to] = most[to].max(most[state as usize] + 1);
                waiting[to] -= 1;
                if waiting[to] == 0 {
                    ready.push(to as u32);
                }
            }
        }
        self.longest = most.into_iter().max().filter(|_| waiting.iter().all(|&count| count == 0));
    }

    pub fn states(&self) -> usize {
        self.from_start.len()
    }

    /// The symbol that changes no state.
    #[inline]
    pub fn silence(&self) -> u32 {
        self.symbols as u32 - 1
    }

    /// The class of a vertex.
    #[inline]
    pub(super) fn code_of(&self, v: Vertex) -> u32 {
        code(&self.vertex_codes, &self.graph.types().of_vertices, v.0)
    }

    /// The class of an edge, times the number of classes of vertices.
    #[inline]
    pub(super) fn code_of_edge(&self, edge: Edge) -> u32 {
        code(&self.edge_codes, &self.graph.types().of_edges, edge.0)
    }

    /// The symbol of leaving a vertex by an edge.
    #[inline]
    pub fn symbol(&self, from: Vertex, edge: Edge) -> u32 {
        self.code_of(from) + self.code_of_edge(edge)
    }

    #[inline]
    pub fn next(&self, state: u32, symbol: u32) -> u32 {
        self.next[state as usize * self.symbols + symbol as usize]
    }

    /// The states from which a symbol leads to this one.
    #[inline]
    pub fn before(&self, state: u32, symbol: u32) -> &[u32] {
        self.sources.row(state * self.symbols as u32 + symbol)
    }

    /// A lower bound on the edges that must follow at `v`. It is 0 just if a result can end there.
    #[inline]
    pub fn to_end(&self, state: u32, v: Vertex) -> u32 {
        self.to_end[state as usize * self.node_classes + self.code_of(v) as usize]
    }

    /// `to_end` at each class of vertices.
    pub(super) fn to_end_by_class(&self, state: u32) -> &[u32] {
        &self.to_end[state as usize * self.node_classes..][..self.node_classes]
    }

    /// Whether a result can be finished from a state.
    pub(super) fn is_live(&self, state: u32) -> bool {
        self.to_end_by_class(state).iter().any(|&edges| edges < UNREACHED)
    }

    /// The greatest state, from which no result can be finished.
    #[inline]
    pub fn dead(&self) -> u32 {
        self.states() as u32 - 1
    }

    #[inline]
    pub fn step(&self, state: u32, dart: Dart) -> u32 {
        self.next(state, self.symbol(self.graph.tail(dart), dart.edge()))
    }

    pub fn after(&self, darts: &[Dart]) -> u32 {
        darts.iter().fold(0, |state, &dart| self.step(state, dart))
    }

    pub fn accepts(&self, start: Vertex, darts: impl Iterator<Item = Dart>) -> bool {
        let is_settled = self.settled_states();
        let mut state = 0;
        let mut last = None;
        for dart in darts {
            state = self.step(state, dart);
            last = Some(dart);
            if state == self.dead() || is_settled[state as usize] {
                break;
            }
        }
        self.to_end(state, last.map_or(start, |dart| self.graph.head(dart))) == 0
    }
}

#[inline]
fn code(codes: &[u32], types: &[u32], id: u32) -> u32 {
    types.get(id as usize).and_then(|&number| codes.get(number as usize)).copied().unwrap_or(0)
}

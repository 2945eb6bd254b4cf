//! The patterns of a query's nodes and edges as one automaton, which reads a walk dart by dart.
//!
//! The *symbol* of a dart is the class of its tail with that of its edge. So the last vertex of a
//! path is read apart, and the first vertex of a cycle is not read again.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::language::{DEAD, Language, TooLarge};
use crate::graph::{Dart, Edge, Graph, UNREACHED, Vertex, running_totals};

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

/// State 0 is the first, and the last is one from which no result can be finished.
pub struct Pattern {
    graph: Arc<Graph>,
    /// For nodes and for edges: what each type adds to a symbol. Empty without a pattern.
    codes: [Vec<u32>; 2],
    node_classes: usize,
    /// The last symbol is for the edges that the query has added, and changes no state.
    symbols: usize,
    next: Vec<u32>,
    /// The states that each transition can come from are `sources[first[i]..first[i + 1]]`.
    first: Vec<u32>,
    sources: Vec<u32>,
    /// For each state and class of a vertex: the fewest edges from there to the end of a result.
    to_end: Vec<u32>,
    /// For each state: the fewest edges that lead to it.
    pub from_start: Vec<u32>,
    /// The most edges of a result, if there is a most.
    pub longest: Option<u32>,
}

impl Pattern {
    pub(super) fn new(
        graph: &Arc<Graph>,
        is_cycles: bool,
        patterns: [Option<&TypePattern>; 2],
    ) -> Result<Self, TooLarge> {
        let any = Language::any();
        let [nodes, edges] = patterns.map(|own| own.map_or(&any, |own| &own.language));
        let symbols = nodes.classes * edges.classes + 1;
        let (mut pairs, mut number) = (vec![[0, 0]], FxHashMap::from_iter([([0, 0], 0)]));
        let (mut next, mut from_start) = (Vec::new(), vec![0]);
        while let Some(&[of_nodes, of_edges]) = pairs.get(next.len() / symbols) {
            let state = next.len() / symbols;
            if pairs.len() > MOST_STATES || pairs.len() * symbols > MOST_TRANSITIONS {
                return Err(TooLarge::Product);
            }
            for symbol in 0..symbols - 1 {
                let pair = [
                    nodes.next(of_nodes, symbol % nodes.classes),
                    edges.next(of_edges, symbol / nodes.classes),
                ];
                next.push(if pair.contains(&DEAD) {
                    DEAD
                } else {
                    *number.entry(pair).or_insert_with(|| {
                        pairs.push(pair);
                        from_start.push(from_start[state] + 1);
                        pairs.len() as u32 - 1
                    })
                });
            }
            next.push(state as u32);
        }
        next.resize(next.len() + symbols, DEAD);
        next.iter_mut().for_each(|state| *state = (*state).min(pairs.len() as u32));
        from_start.push(UNREACHED);

        let mut to_end = vec![UNREACHED; from_start.len() * nodes.classes];
        for (ends, &[of_nodes, of_edges]) in to_end.chunks_mut(nodes.classes).zip(&pairs) {
            for (class, end) in ends.iter_mut().enumerate() {
                if edges.accepts(of_edges)
                    && nodes.accepts(if is_cycles { of_nodes } else { nodes.next(of_nodes, class) })
                {
                    *end = 0;
                }
            }
        }
        let codes = |side: usize, each: usize| {
            let classes = patterns[side].iter().flat_map(|own| &own.class_of);
            classes.map(|&class| u32::from(class) * each as u32).collect()
        };
        let mut pattern = Self {
            graph: Arc::clone(graph),
            codes: [codes(0, 1), codes(1, nodes.classes)],
            node_classes: nodes.classes,
            symbols,
            next,
            first: Vec::new(),
            sources: Vec::new(),
            to_end,
            from_start,
            longest: None,
        };
        pattern.turn_round();
        pattern.measure();
        Ok(pattern)
    }

    fn turn_round(&mut self) {
        let Self { next, first, sources, symbols, .. } = self;
        let live =
            next.iter().enumerate().filter(|&(_, &to)| (to as usize + 1) * *symbols < next.len());
        let turned =
            live.map(|(i, &to)| (to as usize * *symbols + i % *symbols, (i / *symbols) as u32));
        first.resize(next.len() + 1, 0);
        turned.clone().for_each(|(place, _)| first[place] += 1);
        running_totals(first);
        sources.resize(first[next.len()] as usize, 0);
        for (place, from) in turned {
            first[place] -= 1;
            sources[first[place] as usize] = from;
        }
    }

    /// Finds `to_end` by breadth-first search, and then `longest` in topological order.
    fn measure(&mut self) {
        let (classes, symbols) = (self.node_classes, 0..self.symbols as u32 - 1);
        let least =
            self.to_end.chunks(classes).map(|ends| ends.iter().fold(UNREACHED, |a, &b| a.min(b)));
        let mut least: Vec<u32> = least.collect();
        let mut queue: VecDeque<u32> =
            (0..self.states() as u32).filter(|&state| least[state as usize] == 0).collect();
        let mut waiting = vec![0; self.states()];
        while let Some(state) = queue.pop_front() {
            for symbol in symbols.clone() {
                for i in 0..self.before(state, symbol).len() {
                    let (from, further) =
                        (self.before(state, symbol)[i] as usize, least[state as usize] + 1);
                    let own = &mut self.to_end[from * classes + symbol as usize % classes];
                    *own = further.min(*own);
                    waiting[state as usize] += 1;
                    if least[from] == UNREACHED {
                        least[from] = further;
                        queue.push_back(from as u32);
                    }
                }
            }
        }
        let (mut most, mut ready) =
            (vec![0; self.states()], Vec::from_iter((waiting[0] == 0).then_some(0)));
        while let Some(state) = ready.pop() {
            for to in symbols
                .clone()
                .map(|symbol| self.next(state, symbol))
                .filter(|&to| least[to as usize] < UNREACHED)
            {
                most[to as usize] = most[to as usize].max(most[state as usize] + 1);
                waiting[to as usize] -= 1;
                ready.extend((waiting[to as usize] == 0).then_some(to));
            }
        }
        self.longest = most.into_iter().max().filter(|_| waiting.iter().all(|&count| count == 0));
    }

    pub fn states(&self) -> usize {
        self.from_start.len()
    }

    #[inline]
    fn code(&self, side: usize, id: u32) -> u32 {
        let own = self.graph.types()[side].get(id as usize);
        own.and_then(|&own| self.codes[side].get(own as usize)).copied().unwrap_or(0)
    }

    /// The symbol of leaving a vertex by an edge.
    #[inline]
    pub fn symbol(&self, from: Vertex, edge: Edge) -> u32 {
        if edge.0 as usize >= self.graph.edge_count() {
            return self.symbols as u32 - 1;
        }
        self.code(0, from.0) + self.code(1, edge.0)
    }

    #[inline]
    pub fn next(&self, state: u32, symbol: u32) -> u32 {
        self.next[state as usize * self.symbols + symbol as usize]
    }

    /// The states from which a symbol leads to this one.
    #[inline]
    pub fn before(&self, state: u32, symbol: u32) -> &[u32] {
        let place = state as usize * self.symbols + symbol as usize;
        &self.sources[self.first[place] as usize..self.first[place + 1] as usize]
    }

    /// A lower bound on the edges that must follow at `v`. It is 0 just if a result can end there.
    #[inline]
    pub fn to_end(&self, state: u32, v: Vertex) -> u32 {
        self.to_end[state as usize * self.node_classes + self.code(0, v.0) as usize]
    }

    #[inline]
    pub fn step(&self, state: u32, dart: Dart) -> u32 {
        self.next(state, self.symbol(self.graph.head(dart.reversed()), dart.edge()))
    }

    pub fn after(&self, darts: &[Dart]) -> u32 {
        darts.iter().fold(0, |state, &dart| self.step(state, dart))
    }
}

//! Which types a pattern can match, and what it still says of walks that have only those.

use std::sync::Arc;

use super::automaton::Pattern;
use crate::distance::UNREACHED;
use crate::graph::{Edge, Vertex};

/// Some classes of vertices and of edges.
#[derive(Clone)]
pub struct Alphabet {
    pattern: Arc<Pattern>,
    letters: Letters,
    /// The classes of the vertices at which a path can end.
    lasts: Vec<bool>,
}

/// Whether the code of each class is there.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Letters {
    vertices: Vec<bool>,
    edges: Vec<bool>,
}

impl Letters {
    fn none(pattern: &Pattern) -> Self {
        let edges = vec![false; pattern.silence() as usize];
        Self { vertices: vec![false; pattern.node_classes], edges }
    }

    /// The classes that the graph has.
    pub(super) fn of_graph(pattern: &Pattern) -> Self {
        let mut letters = Self::none(pattern);
        let Self { vertices, edges } = &mut letters;
        for (has, codes) in [(vertices, &pattern.vertex_codes), (edges, &pattern.edge_codes)] {
            has[0] = codes.is_empty();
            for &code in codes {
                has[code as usize] = true;
            }
        }
        letters
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = u32> {
        codes(&self.edges).flat_map(|edge| codes(&self.vertices).map(move |vertex| edge + vertex))
    }

    /// For each state: whether every walk on from there matches, if it has only these classes.
    fn settled_states(&self, pattern: &Pattern) -> Vec<bool> {
        let may_end = |state| {
            codes(&self.vertices).all(|class| pattern.to_end_by_class(state)[class as usize] == 0)
        };
        let mut is_settled: Vec<bool> = (0..pattern.dead()).map(may_end).collect();
        for state in 0..pattern.dead() {
            is_settled[state as usize] &=
                self.symbols().all(|symbol| pattern.next(state, symbol) != pattern.dead());
        }
        let mut open: Vec<u32> = (0..pattern.dead()).filter(|&q| !is_settled[q as usize]).collect();
        while let Some(state) = open.pop() {
            for &before in self.symbols().flat_map(|symbol| pattern.before(state, symbol)) {
                if is_settled[before as usize] {
                    is_settled[before as usize] = false;
                    open.push(before);
                }
            }
        }
        is_settled.push(false);
        is_settled
    }
}

fn codes(has: &[bool]) -> impl Iterator<Item = u32> {
    (0..has.len() as u32).filter(|&code| has[code as usize])
}

impl Pattern {
    /// For each state: whether every walk on from there matches.
    pub fn settled_states(&self) -> &Arc<[bool]> {
        self.is_settled.get_or_init(|| Letters::of_graph(self).settled_states(self).into())
    }
}

impl Alphabet {
    /// The classes that some match has.
    pub fn of(pattern: &Arc<Pattern>) -> Self {
        let in_graph = Letters::of_graph(pattern);
        let mut letters = Letters::none(pattern);
        let mut lasts = letters.vertices.clone();
        for state in (0..pattern.dead()).filter(|&it| pattern.from_start[it as usize] < UNREACHED) {
            for symbol in in_graph.symbols().filter(|&it| pattern.is_live(pattern.next(state, it)))
            {
                let class = symbol as usize % pattern.node_classes;
                letters.vertices[class] = true;
                letters.edges[symbol as usize - class] = true;
            }
            for class in codes(&in_graph.vertices).map(|class| class as usize) {
                if !pattern.is_cycles && pattern.to_end_by_class(state)[class] == 0 {
                    letters.vertices[class] = true;
                    lasts[class] = true;
                }
            }
        }
        Self { pattern: Arc::clone(pattern), letters, lasts }
    }

    /// Whether it has every type of the graph.
    pub fn is_whole(&self) -> bool {
        self.letters == Letters::of_graph(&self.pattern)
    }

    #[inline]
    pub fn has_vertex(&self, v: Vertex) -> bool {
        self.letters.vertices[self.pattern.code_of(v) as usize]
    }

    /// Whether it has an edge, and both its ends.
    #[inline]
    pub fn has_edge(&self, edge: Edge) -> bool {
        let graph = &self.pattern.graph;
        // An edge that a reduction has added has no type.
        edge.0 as usize >= graph.edge_count()
            || (self.letters.edges[self.pattern.code_of_edge(edge) as usize]
                && graph.ends(edge).iter().all(|&v| self.has_vertex(v)))
    }

    /// Whether a path that matches can end at a vertex.
    pub fn may_end_at(&self, v: Vertex) -> bool {
        self.lasts[self.pattern.code_of(v) as usize]
    }

    /// Whether the pattern matches every walk of an edge or more that keeps to it.
    pub fn is_enough(&self) -> bool {
        let is_settled = self.letters.settled_states(&self.pattern);
        self.letters.symbols().all(|symbol| is_settled[self.pattern.next(0, symbol) as usize])
    }
}

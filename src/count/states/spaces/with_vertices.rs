//! A state space in which vertices have factors.
//!
//! A cycle has two edges at each of its vertices, and only one of them may have that vertex's factor.
//! So each edge has four *variants*, by which of its ends a move adds. The passes take those for
//! edges of their own.

use super::space::{Moves, StateSpace, VertexSpace};
use crate::count::passes::{EdgeValues, NO_EDGE};
use crate::count::semiring::Semiring;
use crate::graph::{Edge, Vertex};
use crate::reduce::{Core, Problem};

/// An edge, and which of its ends come with it.
#[derive(Clone, Copy)]
pub struct Variant {
    pub edge: Edge,
    pub added_ends: [bool; 2],
}

impl Variant {
    pub const OF_EACH_EDGE: usize = 4;

    /// For a core of so many edges. An edge without its ends keeps its own number.
    pub fn numbered(number: usize, edge_count: usize) -> Self {
        let bits = number / edge_count;
        Self {
            edge: Edge((number % edge_count) as u32),
            added_ends: [bits & 1 != 0, bits & 2 != 0],
        }
    }

    #[inline]
    fn number(self, edge_count: u32) -> u32 {
        let [first, second] = self.added_ends.map(u32::from);
        self.edge.0 + edge_count * (first + 2 * second)
    }
}

/// Turns the values of the edges of a core into those of their variants.
pub fn add_variants<S: Semiring>(values: &mut EdgeValues<S>, core: &Core, problem: &Problem) {
    for (edge, factor) in core.graph.edges().zip(&mut values.factors) {
        *factor = S::at_vertices(problem, *factor, core.inner_vertices(edge));
    }
    // The term has the factors of those.
    let terminals = core.terminals();
    let is_no_terminal = |v: &Vertex| terminals.is_none_or(|terminals| !terminals.contains(v));
    let count = core.spans.len();
    for number in count..Variant::OF_EACH_EDGE * count {
        let Variant { edge, added_ends } = Variant::numbered(number, count);
        let ends = core.graph.ends(edge).into_iter().zip(added_ends);
        let added = ends.filter(|&(_, is_added)| is_added).map(|(v, _)| core.vertices[v]);
        let factor = S::at_vertices(problem, values.factors[edge], added.filter(is_no_terminal));
        values.factors.push(factor);
    }
    values.lengths = values.lengths.repeat(Variant::OF_EACH_EDGE);
}

pub struct WithVertices<'a> {
    pub inner: Box<dyn VertexSpace + 'a>,
    pub edge_count: u32,
}

impl StateSpace for WithVertices<'_> {
    fn width(&self) -> usize {
        self.inner.width()
    }

    fn cover(&self) -> u32 {
        self.inner.cover()
    }

    fn keeps_parity(&self) -> bool {
        self.inner.keeps_parity()
    }

    fn progress(&self, level: u32) -> f64 {
        self.inner.progress(level)
    }

    fn expand(&self, level: u32, key: &[u64], shortest: u32, moves: &mut Moves) -> u32 {
        let first = moves.moves.len();
        let most = self.inner.expand(level, key, shortest, moves);
        for by in moves.moves[first..].iter_mut().filter(|by| by.edge != NO_EDGE) {
            let edge = Edge(by.edge);
            let added_ends = self.inner.added_ends(level, key, edge);
            by.edge = Variant { edge, added_ends }.number(self.edge_count);
        }
        most
    }

    fn shard_code(&self, level: u32, key: &[u64], hash: u64) -> u32 {
        self.inner.shard_code(level, key, hash)
    }

    fn same_shard_until(&self, level: u32) -> u32 {
        self.inner.same_shard_until(level)
    }
}

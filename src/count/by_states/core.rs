//! The one counting problem that every query comes down to.

use crate::graph::{Edge, Graph, Subgraph, Vertex};

/// A compact block. To be counted: its cycles that use a *marked* edge.
///
/// For the paths through a bead, the one marked edge is an extra one, of length 0, that joins the
/// entry to the exit. For cycles, the marked edges are those that can open one.
pub struct Core {
    pub graph: Graph,
    pub lengths: Vec<u32>,
    pub is_marked: Vec<bool>,
}

impl Core {
    pub fn marked(&self) -> impl Iterator<Item = Edge> {
        self.graph.edges().filter(|&edge| self.is_marked[edge])
    }

    /// The length of all edges together.
    pub fn length(&self) -> usize {
        self.lengths.iter().map(|&length| length as usize).sum()
    }
}

/// An edge of the query's graph, or an edge to the sink.
#[derive(Clone, Copy)]
pub struct Span {
    pub edge: Edge,
    pub ends: [Vertex; 2],
}

impl Span {
    pub fn new(subgraph: &Subgraph, inner: Edge) -> Self {
        let ends = subgraph.graph.ends(inner).map(|v| subgraph.outer_vertex(v));
        Self { edge: subgraph.outer_edge(inner), ends }
    }
}

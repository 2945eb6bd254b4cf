//! The one problem that every query comes down to.

use super::term::Span;
use crate::graph::{ENTRY, EXIT, Edge, Graph, Vertex, two_coloring};
use crate::reduce::subgraph::Subgraph;

/// A small graph. To be counted: its cycles that use a *marked* edge.
///
/// For the paths through a bead, the one marked edge is an extra one, of length 0, from the exit to
/// the entry. For cycles, the marked edges are those that can open one. If the core is directed,
/// they all leave one vertex.
pub struct Core {
    pub graph: Graph,
    pub is_marked: Vec<bool>,
    /// For each edge: the edges of the query's graph that it stands for, or those at the sink or
    /// the origin.
    pub spans: Vec<Vec<Span>>,
    /// For each vertex: the one that it stands for.
    pub vertices: Vec<Vertex>,
    /// The most edges that a cycle may have, if that could bind.
    pub bound: Option<u32>,
    /// The stops that a cycle must pass here.
    pub stops: Vec<CoreStop>,
    /// True if no cycle of under three edges is a result.
    pub wants_no_short: bool,
    /// If weights stand in for lengths.
    pub measures: Option<Measures>,
}

pub struct CoreStop {
    pub edges: Vec<Edge>,
    /// A cycle that passes the stop uses so many of them.
    pub needed: u32,
}

pub struct Measures {
    pub of_edges: Vec<i64>,
    /// No part of a cycle that is wanted measures more.
    pub most: u32,
}

impl Core {
    /// With no edge marked, and no condition but a bound.
    pub(super) fn new(
        graph: Graph,
        vertices: Vec<Vertex>,
        spans: Vec<Vec<Span>>,
        bound: Option<u32>,
    ) -> Self {
        let is_marked = vec![false; spans.len()];
        Self {
            graph,
            is_marked,
            spans,
            vertices,
            bound,
            stops: Vec::new(),
            wants_no_short: false,
            measures: None,
        }
    }

    /// For one that was made with the vertices of a subgraph: with those of the query's graph.
    pub(super) fn outside(mut self, subgraph: &Subgraph) -> Self {
        for v in &mut self.vertices {
            *v = subgraph.outer_vertex(*v);
        }
        self
    }

    /// What the entry and the exit stand for, if its cycles are the paths through a bead.
    pub fn terminals(&self) -> Option<[Vertex; 2]> {
        self.spans.last()?.is_empty().then(|| [self.vertices[ENTRY], self.vertices[EXIT]])
    }

    /// The vertices that lie within an edge, between its spans.
    pub fn inner_vertices(&self, edge: Edge) -> impl Iterator<Item = Vertex> {
        let ends = self.graph.ends(edge).map(|v| self.vertices[v]);
        let mut all: Vec<Vertex> = self.spans[edge].iter().flat_map(|span| span.ends).collect();
        all.sort_unstable();
        all.dedup();
        all.into_iter().filter(move |v| !ends.contains(v))
    }

    pub fn marked(&self) -> impl Iterator<Item = Edge> {
        self.graph.edges().filter(|&edge| self.is_marked[edge])
    }

    #[inline]
    pub fn length(&self, edge: Edge) -> u32 {
        self.spans[edge].len() as u32
    }

    /// What is added to the measure of each cycle, so that no part of one is below 0.
    pub fn bias(&self) -> i64 {
        let all = self.measures.iter().flat_map(|measures| &measures.of_edges);
        all.map(|&measure| (-measure).max(0)).sum()
    }

    /// For each edge: in how many stops it is. Empty if there is none.
    pub fn gains(&self) -> Vec<u32> {
        let mut gains = vec![0; if self.stops.is_empty() { 0 } else { self.spans.len() }];
        for &edge in self.stops.iter().flat_map(|stop| &stop.edges) {
            gains[edge] += 1;
        }
        gains
    }

    /// Whether its cycles are all odd or all even in length, because it is bipartite but for a lone
    /// marked edge.
    pub fn is_bipartite(&self) -> bool {
        let lone = self.marked().next().filter(|_| self.marked().nth(1).is_none());
        let parity = |edge| (Some(edge) != lone).then(|| self.length(edge) % 2 == 1);
        two_coloring(&self.graph, parity).is_some()
    }
}

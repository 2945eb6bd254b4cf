//! For each vertex, its neighbors that do not come before it in rank.

use crate::graph::{Graph, Vertex};

pub struct ForwardAdjacency {
    first: Vec<u32>,
    vertices: Vec<Vertex>,
}

impl ForwardAdjacency {
    pub(super) fn new(graph: &Graph, rank: impl Fn(Vertex) -> u32) -> Self {
        let (mut first, mut len) = (Vec::with_capacity(graph.vertex_count() + 1), 0);
        let mut vertices = vec![Vertex(0); graph.edge_count() + 1];
        for v in graph.vertices() {
            first.push(len as u32);
            let own = rank(v);
            for next in graph.neighbors(v) {
                // Writing first and keeping after is faster than a test. A loop is kept once.
                vertices[len] = next.vertex;
                let is_loop = (next.vertex == v) & next.dart.is_forward();
                len += usize::from((rank(next.vertex) > own) | is_loop);
            }
        }
        first.push(len as u32);
        Self { first, vertices }
    }

    /// One for each edge, whichever way it runs.
    #[inline]
    pub fn of(&self, v: Vertex) -> &[Vertex] {
        &self.vertices[self.first[v] as usize..self.first[v.0 as usize + 1] as usize]
    }
}

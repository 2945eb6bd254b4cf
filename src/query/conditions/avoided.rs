//! Where results must not go.

use crate::graph::{Edge, Graph, Neighbor, Vertex};

/// A set of ids that takes no time for the size of the graph, and tells most others at a glance.
struct Ids {
    sorted: Vec<u32>,
    /// Has the bit of each id, modulo its size.
    bits: Vec<u64>,
}

impl Ids {
    fn new(mut sorted: Vec<u32>) -> Self {
        sorted.sort_unstable();
        let words = sorted.len().next_power_of_two();
        let mut bits = vec![0; words];
        for &id in sorted.iter() {
            bits[id as usize / 64 % words] |= 1 << (id % 64);
        }
        Self { sorted, bits }
    }

    #[inline]
    fn has(&self, id: u32) -> bool {
        self.bits[(id as usize / 64) & (self.bits.len() - 1)] >> (id % 64) & 1 == 1
            && self.sorted.binary_search(&id).is_ok()
    }
}

/// What no result may touch.
pub struct Avoided {
    vertices: Ids,
    edges: Ids,
}

impl Avoided {
    /// These, and all that was avoided `before`.
    pub(super) fn new(vertices: &[Vertex], edges: &[Edge], before: Option<&Self>) -> Self {
        let vertices = vertices.iter().copied().chain(before.into_iter().flat_map(Self::vertices));
        let edges = edges.iter().copied().chain(before.into_iter().flat_map(Self::edges));
        Self {
            vertices: Ids::new(vertices.map(u32::from).collect()),
            edges: Ids::new(edges.map(u32::from).collect()),
        }
    }

    #[inline]
    pub fn has_vertex(&self, v: Vertex) -> bool {
        self.vertices.has(v.0)
    }

    /// Whether a step to a neighbor is barred, from a vertex that is not.
    #[inline]
    pub fn bars(&self, next: Neighbor) -> bool {
        self.has_vertex(next.vertex) || self.edges.has(next.dart.edge().0)
    }

    /// Whether an edge, or one of its ends, is avoided.
    #[inline]
    pub fn touches(&self, graph: &Graph, edge: Edge) -> bool {
        self.edges.has(edge.0) || graph.ends(edge).iter().any(|&v| self.has_vertex(v))
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        self.vertices.sorted.iter().copied().map(Vertex)
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.edges.sorted.iter().copied().map(Edge)
    }
}

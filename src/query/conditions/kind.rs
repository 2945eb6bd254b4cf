//! The kinds of result.

use crate::graph::{Graph, Vertex};

/// Which of a goal's results are wanted. The last three are for undirected cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// All.
    #[default]
    Simple,
    /// Those whose vertices no other edge joins.
    Chordless,
    /// Those between whose vertices the graph has no short cut.
    Isometric,
    /// Those that are no sum of shorter cycles.
    Relevant,
    /// Those of one minimum basis, by weight if there are weights, and the lightest first.
    Basis,
}

impl Kind {
    /// Whether the distances in the graph define it.
    pub(super) fn is_rings(self) -> bool {
        !matches!(self, Self::Simple | Self::Chordless)
    }
}

/// Whether the vertices of a result have no edges among them but its own.
pub fn has_no_chord(graph: &Graph, vertices: impl Iterator<Item = Vertex>, length: usize) -> bool {
    let mut vertices: Vec<Vertex> = vertices.collect();
    vertices.sort_unstable();
    vertices.dedup();
    let ends = vertices.iter().flat_map(|&v| graph.neighbors(v));
    ends.filter(|next| vertices.binary_search(&next.vertex).is_ok()).count() == 2 * length
}

//! Which edges have company between their ends: a parallel edge, an opposite arc, or a loop at one.

use super::adjacency::Adjacency;
use super::ids::{Edge, Vertex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Company {
    /// Nothing else joins its ends. A loop can be lone too.
    Lone,
    /// Just one other edge does, and the two make a cycle.
    Twin(Edge),
    Crowded,
}

/// The company of each edge. Empty if all are lone, and none is a loop.
pub fn company(graph: &Adjacency) -> Vec<Company> {
    let mut company = vec![Company::Crowded; graph.edge_count()];
    let mut loops = vec![0u32; graph.vertex_count()];
    for [u, v] in graph.edges().map(|e| graph.ends(e)) {
        loops[u] += u32::from(u == v);
    }
    // For each vertex: the last one from which it was seen, by how many darts, and their XOR.
    let mut seen = vec![(Vertex(u32::MAX), 0, 0); graph.vertex_count()];
    for u in graph.vertices() {
        for next in graph.neighbors(u) {
            let (from, count, darts) = seen[next.vertex];
            seen[next.vertex] =
                if from == u { (u, count + 1, darts ^ next.dart.0) } else { (u, 1, next.dart.0) };
        }
        for next in graph.neighbors(u).iter().filter(|next| next.dart.is_forward()) {
            let (_, count, darts) = seen[next.vertex];
            let other = super::Dart(darts ^ next.dart.0);
            company[next.dart.edge()] = match (count, loops[u] + loops[next.vertex]) {
                (1, 0) => Company::Lone,
                (2, _) if next.vertex == u => Company::Lone,
                (2, 0) if !(graph.is_directed() && other.is_forward()) => {
                    Company::Twin(other.edge())
                }
                _ => Company::Crowded,
            };
        }
    }
    let is_plain =
        loops.iter().all(|&count| count == 0) && company.iter().all(|&b| b == Company::Lone);
    if is_plain { Vec::new() } else { company }
}

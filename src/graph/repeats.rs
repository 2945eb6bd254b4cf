//! Merges the edges that repeat each other.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::adjacency::Adjacency;
use super::column::Column;
use super::ids::{Edge, Vertex};
use super::multigraph::Graph;

const REPEAT: u32 = u32::MAX;

impl Graph {
    /// The graph with only the first of the edges that have the same ends, direction, type and
    /// attributes. It gets the least of their weights. The graph has no times.
    pub fn without_repeats(self) -> Self {
        let lightest = lightest_of_repeats(&self);
        if !lightest.contains(&REPEAT) {
            return self;
        }
        let kept = || self.edges().filter(|&edge| lightest[edge] != REPEAT);
        let mut types = self.types().clone();
        if !types.of_edges.is_empty() {
            types.of_edges = kept().map(|edge| types.of_edges[edge]).collect();
        }
        let chosen = kept().map(|edge| lightest[edge] as usize);
        let weights = self.weights().map(|weights| weights.numbers.pick(chosen));
        let of_kept =
            |column: &Arc<Column>| column.numbers.pick(kept().map(|edge| edge.0 as usize));
        let attributes: Vec<_> = self.attributes().iter().map(of_kept).collect();
        let ends = kept().map(|edge| self.ends(edge)).collect();
        let vertex_count = self.vertex_count();
        let is_directed = self.is_directed();
        // Two large graphs at once might not fit.
        drop(self);
        let graph = Self::from(Adjacency::new(vertex_count, ends, is_directed)).typed(types);
        let graph = weights.into_iter().fold(graph, Self::weighted);
        attributes.into_iter().fold(graph, Self::with_attribute)
    }
}

/// For each edge: the lightest of those that it stands for, or `REPEAT`.
fn lightest_of_repeats(graph: &Graph) -> Vec<u32> {
    // For each vertex: the last one from which it was seen, and the first edge between them.
    let mut last_seen = vec![(Vertex(u32::MAX), Edge(0)); graph.vertex_count()];
    let mut first_of_other_marks = FxHashMap::default();
    let mut lightest: Vec<u32> = (0..graph.edge_count() as u32).collect();
    let weights = graph.weights().map(|weights| &weights.numbers);
    let types = &graph.types().of_edges;
    // What tells parallel edges apart.
    let marks = |edge: Edge| {
        let values = graph.attributes().iter().map(move |column| column.time(edge));
        types.get(edge.0 as usize).map(|&number| i64::from(number)).into_iter().chain(values)
    };
    for u in graph.vertices() {
        for next in graph.leaving(u).filter(|next| graph.is_directed() || next.vertex >= u) {
            let edge = next.dart.edge();
            let (from, mut first) = last_seen[next.vertex];
            if from != u {
                last_seen[next.vertex] = (u, edge);
                continue;
            }
            if marks(edge).ne(marks(first)) {
                let key: (Edge, SmallVec<[i64; 2]>) = (first, marks(edge).collect());
                first = *first_of_other_marks.entry(key).or_insert(edge);
                if first == edge {
                    continue;
                }
            }
            lightest[edge] = REPEAT;
            if weights.is_some_and(|all| all.is_less(edge.0 as usize, lightest[first] as usize)) {
                lightest[first] = edge.0;
            }
        }
    }
    lightest
}

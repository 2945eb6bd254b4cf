//! Puts a set of edges into the one form in which the query lists it as a result.

use std::sync::Arc;

use super::{Goal, Query, Roots};
use crate::graph::{Dart, Edge, Vertex};
use crate::work::Trail;

/// A stack of edges. Those at the sink and the origin may be among them.
pub struct CanonicalForm {
    query: Query,
    roots: Option<Arc<Roots>>,
    /// For each vertex: the XOR of the darts that leave it. That and one dart give the other.
    darts: Vec<u32>,
    /// Each edge, with the lowest rank so far and a dart that leaves the vertex of that rank.
    edges: Vec<(Edge, u32, Dart)>,
    walked: Vec<Dart>,
}

impl CanonicalForm {
    pub fn new(query: &Query) -> Self {
        Self {
            query: query.clone(),
            roots: (query.goal == Goal::Cycles && query.readings.is_none())
                .then(|| Arc::clone(query.roots())),
            darts: vec![0; query.graph.vertex_count()],
            edges: Vec::new(),
            walked: Vec::new(),
        }
    }

    /// Adds or removes an edge, and returns its ends unless it is at the sink or the origin.
    #[inline]
    fn toggle(&mut self, edge: Edge) -> Option<[Vertex; 2]> {
        let graph = &self.query.graph;
        let [u, v] = ((edge.0 as usize) < graph.edge_count()).then(|| graph.ends(edge))?;
        self.darts[u] ^= edge.forward().0;
        self.darts[v] ^= edge.forward().reversed().0;
        Some([u, v])
    }

    #[inline]
    pub fn push(&mut self, edge: Edge) {
        let (_, mut lowest, mut dart) =
            self.edges.last().copied().unwrap_or((edge, u32::MAX, Dart(0)));
        if let Some(ends) = self.toggle(edge) {
            for (v, leaving) in ends.into_iter().zip([edge.forward(), edge.forward().reversed()]) {
                let rank = match (&self.roots, &self.query.goal) {
                    (Some(roots), _) => roots.rank(v),
                    (_, Goal::Through(start) | Goal::ThroughEdge(start, ..)) => {
                        u32::from(v != *start)
                    }
                    _ => 0,
                };
                if rank < lowest {
                    (lowest, dart) = (rank, leaving);
                }
            }
        }
        self.edges.push((edge, lowest, dart));
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while let Some((edge, ..)) = (self.edges.len() > len).then(|| self.edges.pop()).flatten() {
            self.toggle(edge);
        }
    }

    /// The first vertex and the darts of the result that has these edges.
    #[inline]
    pub fn walk(&mut self) -> (Vertex, &[Dart]) {
        let Self { query, darts, walked, edges, .. } = self;
        let (graph, len) = (&*query.graph, edges.len() - query.added_length() as usize);
        let mut dart = edges.last().map_or(Dart(0), |&(.., dart)| dart);
        let start = match query.goal {
            Goal::Paths(source, _) => {
                let mut by_origin = edges.iter().take_while(|_| query.has_origin());
                let source =
                    by_origin.find_map(|&(edge, ..)| query.source_by(edge)).unwrap_or(source);
                dart = Dart(darts[source]);
                source
            }
            _ => graph.head(dart.reversed()),
        };
        if query.is_cycles() {
            let both = [Dart(darts[start] ^ dart.0), dart];
            dart = if graph.is_directed() {
                // If arcs are taken both ways, the one at the root's lower neighbor tells the
                // direction.
                let [low, high] = if graph.head(both[0]) < graph.head(both[1]) {
                    both
                } else {
                    [both[1], both[0]]
                };
                if low.is_forward() { low } else { high }
            } else {
                let lateness =
                    |dart: &Dart| (Some(graph.head(*dart)) == query.toward(), dart.edge());
                std::cmp::max_by_key(both[0], both[1], lateness)
            };
        }
        walked.clear();
        walked.extend((0..len).map(|_| {
            let next = Dart(darts[graph.head(dart)] ^ dart.reversed().0);
            std::mem::replace(&mut dart, next)
        }));
        if let Some(opposites) = query.opposites() {
            let backward = walked.iter_mut().filter(|dart| !dart.is_forward());
            backward.for_each(|dart| *dart = opposites[dart.edge()].forward());
        }
        if query.has_several_readings() {
            query.turn_to_first_reading(walked);
            return (walked.first().map_or(start, |dart| graph.head(dart.reversed())), walked);
        }
        (start, walked)
    }

    /// Becomes just these edges.
    pub fn set(&mut self, edges: &[Edge]) {
        self.truncate(0);
        edges.iter().for_each(|&edge| self.push(edge));
    }

    /// The result that has these edges, as the query gives it.
    pub fn result(&mut self, edges: &[Edge]) -> Vec<u32> {
        self.set(edges);
        let (start, mut trail) = (self.walk().0, Trail::default());
        self.query.write(start, &self.walked, &mut trail);
        let (first, last) = self.query.hidden_items();
        trail.items()[first..trail.len() - last].to_vec()
    }
}

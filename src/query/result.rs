//! How a result stands on the trail, and the test of a whole result against the query.

use super::Query;
use crate::graph::{Dart, Edge, Output, Vertex};
use crate::work::Trail;

impl Query {
    /// How many edges of a cycle its result does not show.
    pub(crate) fn hidden_length(&self) -> u32 {
        2 * u32::from(self.has_apex)
    }

    /// The vertices and the edges that results can show.
    pub(crate) fn shown_sizes(&self) -> [usize; 2] {
        let (n, m) = (self.graph.vertex_count(), self.graph.edge_count());
        if self.has_apex {
            [n - 1, m - self.graph.neighbors(Vertex(n as u32 - 1)).len()]
        } else {
            [n, m]
        }
    }

    /// A result is the trail without this many items at its start and at its end.
    pub(crate) fn hidden_items(&self) -> (usize, usize) {
        let (sink, apex) = (usize::from(self.has_sink()), usize::from(self.has_apex));
        match self.output {
            Output::Nodes => (apex, sink + usize::from(self.is_cycles())),
            Output::Edges => (1 + apex, sink + apex),
        }
    }

    /// The least length of the trail with a result on it.
    #[inline]
    pub(crate) fn shortest_trail(&self) -> usize {
        1 + self.min_length as usize + usize::from(self.has_sink())
    }

    /// Puts the result on the trail that starts at a vertex and walks some darts. A method that
    /// does not build its results on the trail hands them over by this.
    #[inline]
    pub(crate) fn write(&self, start: Vertex, darts: &[Dart], trail: &mut Trail) {
        match self.output {
            Output::Nodes => trail.replace(start.0, darts, |&dart| self.graph.head(dart).0),
            Output::Edges => trail.replace(start.0, darts, |dart| dart.edge().0),
        }
        if self.has_sink() {
            trail.push_sink();
        }
    }

    /// The dart that leaves a vertex by an edge.
    #[inline]
    pub(crate) fn dart_from(&self, v: Vertex, edge: Edge) -> Dart {
        if self.graph.ends(edge)[0] == v { edge.forward() } else { edge.forward().reversed() }
    }

    /// Whether a path or cycle, in its canonical form, meets all conditions. Whether it is a ring,
    /// or lies in the part, is not looked at.
    pub(crate) fn accepts(&self, start: Vertex, darts: &[Dart]) -> bool {
        let heads = || darts.iter().map(|&dart| self.graph.head(dart));
        (self.min_length..=self.max_length.unwrap_or(u32::MAX)).contains(&(darts.len() as u32))
            && self.budget_after(darts).is_some()
            && self.is_in_range(darts)
            && (self.readings.is_none()
                || self.reads_well(darts.iter().copied(), heads().next_back().or(Some(start))))
            && self.toward().is_none_or(|v| heads().next() == Some(v))
            && self.passes_stops(heads().chain([start]), darts.iter().map(|dart| dart.edge()))
            && (self.avoided.is_none() || !darts.iter().any(|dart| self.avoids(dart.edge())))
            && (!self.is_chordless() || self.has_no_chord(heads().chain([start]), darts.len()))
    }

    fn has_no_chord(&self, vertices: impl Iterator<Item = Vertex>, length: usize) -> bool {
        let real = self.shown_sizes()[0];
        let mut vertices: Vec<Vertex> = vertices.filter(|v| (v.0 as usize) < real).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let ends = vertices.iter().flat_map(|&v| self.graph.neighbors(v));
        let inside = ends.filter(|next| vertices.binary_search(&next.vertex).is_ok());
        inside.count() == 2 * (length - self.hidden_length() as usize)
    }
}

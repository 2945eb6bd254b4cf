//! The options of a query, each of which gives a new query.

use std::sync::Arc;

use super::{Avoided, Goal, Kind, Part, Query, Stop, Stops};
use crate::graph::{Budget, Edge, Output, Vertex};

impl Query {
    /// For paths: those from any of these vertices of the graph, in place of the goal's source.
    /// This comes before `avoiding` and `through`.
    pub fn from_any_of(self, mut sources: Vec<Vertex>) -> Self {
        sources.sort_unstable();
        sources.dedup();
        Self { sources: (!self.is_cycles()).then(|| sources.into()), ..self }
    }

    /// Only the results that touch none of these vertices and edges of the graph.
    pub fn avoiding(self, vertices: &[Vertex], edges: &[Edge]) -> Self {
        if vertices.is_empty() && edges.is_empty() {
            return self;
        }
        let (avoided, mut query) = (Avoided::new(vertices, edges), self.without_roots());
        if query.sources().iter().any(|&v| avoided.has_vertex(v)) {
            query.sources =
                Some(query.sources().iter().copied().filter(|&v| !avoided.has_vertex(v)).collect());
        }
        Self { avoided: Some(avoided.into()), ..query }
    }

    /// Only the results that pass these stops too, in any order. A cycle of two edges would pass a
    /// stop of several edges twice, so cycles with such a stop need a goal that names another pair.
    pub fn through(self, mut stops: Vec<Stop>) -> Self {
        let ends = match &self.goal {
            Goal::Paths(source, targets) => [
                Some(*source).filter(|_| !self.has_origin()),
                targets.first().copied().filter(|_| !self.has_sink()),
            ],
            _ => [self.anchor(), self.toward()],
        };
        stops.retain(|stop| !matches!(stop, &Stop::Vertex(v) if ends.contains(&Some(v))));
        stops.extend(self.stops.iter().flat_map(|earlier| earlier.list.clone()));
        Self { stops: (!stops.is_empty()).then(|| Stops::new(stops).into()), ..self }
    }

    /// The same results as `through` gives with one stop, perhaps in another form. A query for all
    /// cycles then looks only near that stop.
    pub(crate) fn near(mut self, stop: Stop) -> Self {
        if self.goal == Goal::Cycles && self.part == Part::default() && self.readings.is_none() {
            self.goal = match &stop {
                Stop::Vertex(v) => Goal::Through(*v),
                Stop::Edges(edges) => {
                    Goal::ThroughEdge(self.graph.ends(edges[0])[0], self.graph.ends(edges[0])[1])
                }
            };
        }
        self.through(vec![stop])
    }

    /// Only the results with at least `min` edges, and at most `max`.
    pub fn lengths(self, min: u32, max: Option<u32>) -> Self {
        let vertex_count = self.graph.vertex_count() as u32;
        let longest = if self.is_cycles() { vertex_count } else { vertex_count.saturating_sub(1) };
        let hidden = self.hidden_length();
        Self {
            min_length: min.saturating_add(hidden).max(self.plain_min_length()).min(longest + 1),
            max_length: max.map(|max| max.saturating_add(hidden)).filter(|&max| max < longest),
            ..self.without_roots()
        }
    }

    /// Only the results that keep a budget. The graph has weights of its kind, and none is
    /// negative.
    pub fn max_weight(self, max_weight: Option<Budget>) -> Self {
        if max_weight.is_none() && self.max_weight.is_none() {
            return self;
        }
        Self { max_weight, ..self.without_roots() }
    }

    /// Only the results of a kind that applies to the goal and the graph.
    pub fn kind(self, kind: Kind) -> Self {
        if kind == self.kind { self } else { Self { kind, ..self.without_roots() } }
    }

    pub(super) fn without_roots(mut self) -> Self {
        if Arc::get_mut(&mut self.roots).is_none_or(|roots| roots.get().is_some()) {
            self.roots = Arc::default();
        }
        self
    }

    /// Results as vertices or as edges.
    pub fn output(self, output: Output) -> Self {
        Self { output, ..self }
    }

    /// The same, with results compared by their lengths.
    pub(crate) fn by_length(self) -> Self {
        Self { is_weighted: false, ..self }
    }

    /// Only the results in `part`.
    pub fn within(self, part: Part) -> Self {
        Self { part, ..self }
    }
}

//! The start of a result, as a prefix of its key spells it, and the rules for going on from there.

use super::{Goal, Query};
use crate::graph::{Dart, Edge, Vertex};

pub struct Prefix<'a> {
    query: &'a Query,
    /// The vertices so far, from the source or the root, and the darts between them. At the origin
    /// of several sources there is no vertex yet.
    pub vertices: Vec<Vertex>,
    pub darts: Vec<Dart>,
}

impl<'a> Prefix<'a> {
    /// `None` unless `key` spells a walk that keeps the rules and has not reached its end.
    /// Whether the walk repeats a vertex is left to the caller.
    pub fn new(query: &'a Query, key: &[u32]) -> Option<Self> {
        let (start, edges) = match (&query.goal, key) {
            (Goal::Paths(..), []) if query.has_origin() => {
                return Some(Self { query, vertices: Vec::new(), darts: Vec::new() });
            }
            (Goal::Paths(..), &[source, ref edges @ ..]) if query.has_origin() => {
                (query.sources()[query.sources().binary_search(&Vertex(source)).ok()?], edges)
            }
            (&Goal::Paths(source, _), edges) => (source, edges),
            (Goal::Cycles, &[rank, ref edges @ ..]) => {
                (*query.roots().order().get(rank as usize)?, edges)
            }
            (_, [0, edges @ ..]) => (query.anchor()?, edges),
            _ => return None,
        };
        let mut prefix = Self { query, vertices: vec![start], darts: Vec::new() };
        for &edge in edges {
            let edge = Some(Edge(edge)).filter(|e| (e.0 as usize) < query.graph.edge_count())?;
            let both = [edge.forward(), edge.forward().reversed()];
            let dart = both
                .into_iter()
                .take(2 - usize::from(query.graph.is_directed()))
                .find(|dart| query.graph.head(dart.reversed()) == prefix.last())?;
            if !prefix.admits(edge) || prefix.is_end(query.graph.head(dart)) {
                return None;
            }
            prefix.push(dart);
        }
        Some(prefix)
    }

    /// For a query that goes by first edges: the prefix of one dart, which does not end a result.
    pub fn of_dart(query: &'a Query, dart: Dart) -> Self {
        let vertices = vec![query.graph.head(dart.reversed()), query.graph.head(dart)];
        Self { query, vertices, darts: vec![dart] }
    }

    pub fn push(&mut self, dart: Dart) {
        self.darts.push(dart);
        self.vertices.push(self.query.graph.head(dart));
    }

    pub fn last(&self) -> Vertex {
        self.vertices[self.darts.len()]
    }

    /// The vertices at which a result may end. For a cycle that is its root.
    pub fn targets(&self) -> &[Vertex] {
        match &self.query.goal {
            Goal::Paths(_, targets) => targets,
            _ => &self.vertices[..1],
        }
    }

    pub fn start(&self) -> Start {
        Start::of(self.vertices.first().copied().unwrap_or_default(), &self.darts)
    }

    pub fn is_end(&self, v: Vertex) -> bool {
        self.start().is_end(self.query, v)
    }

    /// The vertices before the last one that the rest of a result may not visit.
    pub fn behind(&self) -> &[Vertex] {
        let last = self.darts.len();
        &self.vertices[usize::from(self.query.is_cycles()).min(last)..last]
    }

    #[inline]
    pub fn admits(&self, edge: Edge) -> bool {
        self.start().admits(self.query, edge)
    }
}

/// All of a result's start that the rules depend on: its first vertex, and its first edge if any.
#[derive(Clone, Copy)]
pub struct Start {
    pub vertex: Vertex,
    opening: Option<Edge>,
}

impl Start {
    #[inline]
    pub fn of(vertex: Vertex, darts: &[Dart]) -> Self {
        Self { vertex, opening: darts.first().map(|dart| dart.edge()) }
    }

    /// Whether a result must end once it gets to `v`.
    #[inline]
    pub fn is_end(self, query: &Query, v: Vertex) -> bool {
        match &query.goal {
            Goal::Paths(_, targets) => !query.has_sink() && v == targets[0],
            _ => v == self.vertex,
        }
    }

    /// Whether the rules for roots, and what is avoided, let the rest of a result use `edge`.
    #[inline]
    pub fn admits(self, query: &Query, edge: Edge) -> bool {
        if query.avoids(edge) {
            return false;
        } else if !query.is_cycles() {
            return true;
        } else if query.readings.is_some() {
            return Some(edge) != self.opening;
        }
        let (root, ends) = (self.vertex, query.graph.ends(edge));
        // Cycles must keep away from the vertices before their root.
        let roots = matches!(query.goal, Goal::Cycles).then(|| query.roots());
        if roots.is_some_and(|roots| ends.iter().any(|&v| roots.rank(v) < roots.rank(root))) {
            return false;
        }
        let other = match ends {
            [end, other] | [other, end] if end == root => other,
            _ => return true,
        };
        let may_open = query.toward().is_none_or(|v| v == other);
        match self.opening {
            None => may_open,
            Some(opening) => !may_open || query.graph.is_directed() || edge < opening,
        }
    }
}

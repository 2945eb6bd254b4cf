//! The start of a result, as a prefix of its key spells it, and the rules for going on from there.

use super::{Goal, Query, Roots};
use crate::graph::{Dart, Edge, Vertex};

pub struct Stem<'a> {
    query: &'a Query,
    /// The ranks, where cycles must keep away from the vertices before their root.
    roots: Option<&'a Roots>,
    /// The vertices so far, from the source or the root, and the darts between them.
    pub vertices: Vec<Vertex>,
    pub darts: Vec<Dart>,
}

impl<'a> Stem<'a> {
    /// `None` unless `prefix` spells a walk that keeps the rules and has not reached its end.
    /// Whether the walk repeats a vertex is left to the caller.
    pub fn new(query: &'a Query, prefix: &[u32]) -> Option<Self> {
        let (start, roots, edges) = match (&query.goal, prefix) {
            (&Goal::Paths(source, _), edges) => (source, None, edges),
            (Goal::Cycles, &[rank, ref edges @ ..]) => {
                let roots = &**query.roots();
                (*roots.order().get(rank as usize)?, Some(roots), edges)
            }
            (_, [0, edges @ ..]) => (query.anchor()?, None, edges),
            _ => return None,
        };
        let mut stem = Self { query, roots, vertices: vec![start], darts: Vec::new() };
        for &edge in edges {
            let edge = Some(Edge(edge)).filter(|e| (e.0 as usize) < query.graph.edge_count())?;
            let both = [edge.forward(), edge.forward().reversed()];
            let dart = both
                .into_iter()
                .take(2 - usize::from(query.graph.is_directed()))
                .find(|dart| query.graph.head(dart.reversed()) == stem.tip())?;
            if !stem.admits(edge) || stem.is_end(query.graph.head(dart)) {
                return None;
            }
            stem.push(dart);
        }
        Some(stem)
    }

    pub fn push(&mut self, dart: Dart) {
        self.darts.push(dart);
        self.vertices.push(self.query.graph.head(dart));
    }

    pub fn tip(&self) -> Vertex {
        self.vertices[self.darts.len()]
    }

    /// The vertices at which a result may end. For a cycle that is its root.
    pub fn targets(&self) -> &[Vertex] {
        match &self.query.goal {
            Goal::Paths(_, targets) => targets,
            _ => &self.vertices[..1],
        }
    }

    /// Whether a result must end once it gets to `v`.
    pub fn is_end(&self, v: Vertex) -> bool {
        !self.query.has_sink() && v == self.targets()[0]
    }

    /// The vertices before the tip that the rest of a result may not visit.
    pub fn behind(&self) -> &[Vertex] {
        let last = self.darts.len();
        &self.vertices[usize::from(self.query.is_cycles()).min(last)..last]
    }

    /// Whether the rules for roots let the rest of a result use `edge`.
    #[inline]
    pub fn admits(&self, edge: Edge) -> bool {
        if !self.query.is_cycles() {
            return true;
        }
        let (root, ends) = (self.vertices[0], self.query.graph.ends(edge));
        if self.roots.is_some_and(|roots| ends.iter().any(|&v| roots.rank(v) < roots.rank(root))) {
            return false;
        }
        let other = match ends {
            [end, other] | [other, end] if end == root => other,
            _ => return true,
        };
        let may_open = self.query.toward().is_none_or(|v| v == other);
        match self.darts.first() {
            None => may_open,
            Some(opening) => !may_open || self.query.graph.is_directed() || edge < opening.edge(),
        }
    }
}

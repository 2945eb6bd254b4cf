//! Puts a set of edges into the one form in which the query lists it as a result.

use std::sync::Arc;

use super::problem::Problem;
use crate::graph::{Dart, Edge, Vertex};
use crate::query::{Goal, Reading, Roots, Sources};

/// A stack of edges. Those at the sink and the origin may be among them.
pub struct CanonicalForm {
    problem: Problem,
    roots: Option<Arc<Roots>>,
    /// For each vertex: the XOR of the darts that leave it. That and one dart give the other.
    darts: Vec<u32>,
    entries: Vec<Entry>,
    reading: Reading,
}

/// An edge of the stack, with the lowest rank so far and a dart that leaves the vertex of that rank.
#[derive(Clone, Copy)]
struct Entry {
    edge: Edge,
    lowest: u32,
    leaving: Dart,
}

impl CanonicalForm {
    pub fn new(problem: &Problem) -> Self {
        let has_roots = problem.goal == Goal::Cycles && problem.readings.is_none();
        Self {
            problem: problem.clone(),
            roots: has_roots.then(|| Arc::clone(problem.roots())),
            darts: vec![0; problem.graph.vertex_count()],
            entries: Vec::new(),
            reading: Reading::default(),
        }
    }

    /// Adds or removes an edge, and returns its ends unless it is at the sink or the origin.
    #[inline]
    fn toggle(&mut self, edge: Edge) -> Option<[Vertex; 2]> {
        let [u, v] = self.problem.graph.ends(self.problem.in_graph(edge)?);
        self.darts[u] ^= edge.forward().0;
        self.darts[v] ^= edge.forward().reversed().0;
        Some([u, v])
    }

    #[inline]
    pub fn push(&mut self, edge: Edge) {
        let mut entry = match self.entries.last() {
            Some(&last) => Entry { edge, ..last },
            None => Entry { edge, lowest: u32::MAX, leaving: Dart(0) },
        };
        if let Some(ends) = self.toggle(edge) {
            for (v, leaving) in ends.into_iter().zip([edge.forward(), edge.forward().reversed()]) {
                let rank = match &self.roots {
                    Some(roots) => roots.rank(v),
                    None => self.problem.goal.anchor().is_some_and(|anchor| v != anchor).into(),
                };
                if rank < entry.lowest {
                    entry = Entry { edge, lowest: rank, leaving };
                }
            }
        }
        self.entries.push(entry);
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        for place in len..self.entries.len() {
            self.toggle(self.entries[place].edge);
        }
        self.entries.truncate(len);
    }

    /// The first vertex and the first dart of the result that has these edges.
    #[inline]
    fn opening(&self) -> (Vertex, Dart) {
        let Self { problem, darts, entries, .. } = self;
        let graph = &*problem.graph;
        match problem.goal {
            Goal::Paths(Sources::One(source), _) => return (source, Dart(darts[source])),
            Goal::Paths(..) => {
                let source = entries.iter().find_map(|entry| problem.source_by(entry.edge));
                let source = source.expect("a path has an edge from the origin");
                return (source, Dart(darts[source]));
            }
            _ => {}
        }
        let one = entries.last().map_or(Dart(0), |entry| entry.leaving);
        let root = graph.tail(one);
        let other = Dart(darts[root] ^ one.0);
        if !graph.is_directed() {
            let lateness =
                |dart: &Dart| (Some(graph.head(*dart)) == problem.goal.toward(), dart.edge());
            return (root, std::cmp::max_by_key(other, one, lateness));
        }
        // If arcs are taken both ways, the one at the root's lower neighbor tells the direction.
        let [low, high] =
            if graph.head(other) < graph.head(one) { [other, one] } else { [one, other] };
        (root, if low.is_forward() { low } else { high })
    }

    /// The result that has these edges.
    #[inline]
    pub fn read(&mut self) -> &Reading {
        let (start, mut dart) = self.opening();
        let Self { problem, darts, entries, reading, .. } = self;
        let graph = &*problem.graph;
        reading.start = start;
        reading.darts.clear();
        reading.darts.extend((problem.added_length() as usize..entries.len()).map(|_| {
            let next = Dart(darts[graph.head(dart)] ^ dart.reversed().0);
            std::mem::replace(&mut dart, next)
        }));
        if let Some(opposites) = problem.opposites() {
            for dart in reading.darts.iter_mut().filter(|dart| !dart.is_forward()) {
                *dart = opposites[dart.edge()].forward();
            }
        }
        if let Some(readings) = &problem.readings {
            readings.turn_to_first(reading);
        }
        reading
    }

    /// What `read` gave last.
    #[inline]
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// Becomes just these edges, and reads them.
    pub fn of(&mut self, edges: &[Edge]) -> &Reading {
        self.truncate(0);
        for &edge in edges {
            self.push(edge);
        }
        self.read()
    }
}

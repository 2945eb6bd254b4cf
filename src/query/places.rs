//! Where results must go, and where they must not.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Goal, Query};
use crate::graph::{Edge, Graph, Neighbor, Subgraph, Vertex};

/// Something that every result must pass.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// A vertex.
    Vertex(Vertex),
    /// Any one of these edges, which all have the same ends. There is at least one.
    Edges(Vec<Edge>),
}

impl Stop {
    /// Whether a subgraph has it, among those of its vertices that are `usable`.
    pub(super) fn is_in(
        &self,
        query: &Query,
        subgraph: &Subgraph,
        is_usable: impl Fn(Vertex) -> bool,
    ) -> bool {
        let inner = |v| subgraph.inner_vertex(v).filter(|&v| is_usable(v));
        match self {
            &Self::Vertex(v) => inner(v).is_some_and(|v| !subgraph.graph.neighbors(v).is_empty()),
            Self::Edges(edges) => {
                let [u, v] = query.graph.ends(edges[0]).map(inner);
                let is_it =
                    |next: &Neighbor| edges.contains(&subgraph.outer_edge(next.dart.edge()));
                u.zip(v).is_some_and(|(u, _)| subgraph.graph.neighbors(u).iter().any(is_it))
            }
        }
    }
}

/// No two stops have an edge in common.
#[derive(Default)]
pub struct Stops {
    pub list: Vec<Stop>,
    of_vertex: FxHashMap<Vertex, u32>,
    of_edge: FxHashMap<Edge, u32>,
}

impl Stops {
    pub(super) fn new(mut all: Vec<Stop>) -> Self {
        let mut stops = Self::default();
        // One edge of a bundle goes first, and then makes the whole bundle needless.
        all.sort_by_key(|stop| if let Stop::Edges(edges) = stop { edges.len() } else { 0 });
        for stop in all {
            let number = stops.list.len() as u32;
            match &stop {
                Stop::Vertex(v) if stops.of_vertex(*v).is_none() => {
                    stops.of_vertex.extend([(*v, number)])
                }
                Stop::Edges(edges) if edges.iter().all(|&edge| stops.of_edge(edge).is_none()) => {
                    stops.of_edge.extend(edges.iter().map(|&edge| (edge, number)));
                }
                _ => continue,
            }
            stops.list.push(stop);
        }
        stops
    }

    /// The number of the stop that this is.
    #[inline]
    pub fn of_vertex(&self, v: Vertex) -> Option<u32> {
        self.of_vertex.get(&v).copied()
    }

    #[inline]
    pub fn of_edge(&self, edge: Edge) -> Option<u32> {
        self.of_edge.get(&edge).copied()
    }

    pub fn has_edges(&self) -> bool {
        !self.of_edge.is_empty()
    }

    /// False if the edges to pass cannot lie on one result: they branch, or they close a cycle that
    /// leaves a stop out.
    pub fn may_form_result(&self, query: &Query) -> bool {
        let ends_of = |stop: &Stop| {
            if let Stop::Edges(edges) = stop { Some(query.graph.ends(edges[0])) } else { None }
        };
        let mut pairs: Vec<[Vertex; 2]> = self.list.iter().filter_map(ends_of).collect();
        let is_same = |[u, v]: [Vertex; 2], other: &[Vertex; 2]| {
            *other == [u, v] || (!query.graph.is_directed() && *other == [v, u])
        };
        // A path is taken as closed, by an edge from its target to its source.
        let closing = match &query.goal {
            &Goal::ThroughEdge(u, v) => {
                Some([u, v]).filter(|&own| !pairs.iter().any(|other| is_same(own, other)))
            }
            Goal::Paths(source, targets) if query.added_length() == 0 => {
                Some([targets[0], *source])
            }
            _ => None,
        };
        pairs.extend(closing);
        // For each vertex: its edges out and in, and if it ends a piece, the other end and the
        // edges between.
        let mut known: FxHashMap<Vertex, ([u32; 2], Vertex, usize)> = FxHashMap::default();
        for &[u, v] in &pairs {
            let [(_, a, first), (_, b, second)] =
                [u, v].map(|end| *known.entry(end).or_insert(([0; 2], end, 0)));
            if a == v
                && (first + 1 < pairs.len()
                    || self.of_vertex.keys().any(|stop| !known.contains_key(stop))
                    || (closing.is_none() && (query.has_apex || !query.is_cycles())))
            {
                return false;
            }
            for (end, far) in [(a, b), (b, a)] {
                known.entry(end).and_modify(|own| (own.1, own.2) = (far, first + second + 1));
            }
            for (side, end) in [u, v].into_iter().enumerate() {
                let degrees = known.get_mut(&end).map_or([0; 2], |own| {
                    own.0[side] += 1;
                    own.0
                });
                if degrees[0] + degrees[1] > 2 || (query.graph.is_directed() && degrees[side] > 1) {
                    return false;
                }
            }
        }
        true
    }

    /// The numbers of the stops that are not among these vertices and edges.
    pub fn owed(
        &self,
        vertices: impl IntoIterator<Item = Vertex>,
        edges: impl IntoIterator<Item = Edge>,
    ) -> impl Iterator<Item = usize> {
        let mut is_owed = vec![true; self.list.len()];
        let at_vertices = vertices.into_iter().filter_map(|v| self.of_vertex(v));
        let passed = at_vertices.chain(edges.into_iter().filter_map(|edge| self.of_edge(edge)));
        passed.for_each(|number| is_owed[number as usize] = false);
        (0..is_owed.len()).filter(move |&number| is_owed[number])
    }
}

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
        sorted.iter().for_each(|&id| bits[id as usize / 64 % words] |= 1 << (id % 64));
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
    /// The rest of the graph, if a query has needed all of it.
    rest: OnceLock<Subgraph>,
}

impl Avoided {
    pub(super) fn new(vertices: &[Vertex], edges: &[Edge]) -> Self {
        let vertices = Ids::new(vertices.iter().map(|v| v.0).collect());
        Self {
            vertices,
            edges: Ids::new(edges.iter().map(|edge| edge.0).collect()),
            rest: OnceLock::new(),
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

    pub(super) fn rest(&self, graph: &Graph) -> &Subgraph {
        self.rest
            .get_or_init(|| Subgraph::filtered(graph, |edge| !self.touches(graph, edge)).build())
    }
}

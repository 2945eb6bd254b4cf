//! The multigraph that every search reads.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::{Buffers, Dart, Edge, Neighbor, Numbers, Output, Times, Vertex, Weights};
use crate::work::ensure_memory;

/// The most vertices, and the most edges, that a graph may have.
///
/// A search adds up to one edge per target and one chain per vertex, and gives each of them two
/// darts. At this size all of those darts still have 32-bit ids.
pub const MAX_SIZE: usize = 1 << 29;

/// Why a graph could not be built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GraphError {
    /// There are more than [`MAX_SIZE`] vertices or edges.
    TooLarge,
    /// An edge ends at a vertex that the graph does not have.
    NoSuchVertex(Vertex),
    /// There is no memory for it.
    OutOfMemory,
}

impl fmt::Display for GraphError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "the size limit is {MAX_SIZE} nodes and as many edges"),
            Self::NoSuchVertex(v) => write!(f, "an edge ends at node {}, which is missing", v.0),
            Self::OutOfMemory => write!(f, "there is not enough memory for this graph"),
        }
    }
}

impl std::error::Error for GraphError {}

/// A graph with loops and parallel edges. Adjacency lists are in order of edge.
///
/// If it is directed, each edge is an arc from its first end to its second, and each list has the
/// arcs out before the arcs in. What reads whole lists sees the graph without its directions.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    ends: Vec<[Vertex; 2]>,
    /// The neighbors of `v` are `neighbors[first[v]..first[v + 1]]`. A loop is there twice.
    first: Vec<u32>,
    neighbors: Vec<Neighbor>,
    /// If the graph is directed: where the arcs into each vertex start.
    first_in: Option<Vec<u32>>,
    max_degree: u32,
    weights: Option<Arc<Weights>>,
    times: Option<Arc<Times>>,
    /// The number of the type of each vertex, and of each edge. Empty if they have none.
    types: Option<Arc<[Vec<u32>; 2]>>,
    facts: OnceLock<Box<Facts>>,
    pub(crate) buffers: Buffers,
}

impl Graph {
    /// A graph on the vertices `0..vertex_count`.
    pub fn new(vertex_count: usize, ends: Vec<[Vertex; 2]>) -> Result<Self, GraphError> {
        if vertex_count.max(ends.len()) > MAX_SIZE {
            return Err(GraphError::TooLarge);
        }
        // The adjacency lists, and what it takes to find the repeats.
        ensure_memory(16 * vertex_count + 20 * ends.len()).map_err(|_| GraphError::OutOfMemory)?;
        match ends.iter().flatten().find(|v| v.0 as usize >= vertex_count) {
            Some(&v) => Err(GraphError::NoSuchVertex(v)),
            None => Ok(Self::from_valid(vertex_count, ends)),
        }
    }

    pub(crate) fn from_valid(vertex_count: usize, ends: Vec<[Vertex; 2]>) -> Self {
        let mut graph = Self { ends, ..Self::default() };
        graph.index(vertex_count);
        graph
    }

    /// The same edges as arcs, each from its first end to its second.
    pub fn directed(mut self) -> Self {
        self.first_in = Some(Vec::new());
        self.index(self.vertex_count());
        self
    }

    /// The same graph with a weight for each edge.
    ///
    /// # Panics
    ///
    /// If there are more or fewer.
    pub fn weighted(self, numbers: Numbers) -> Self {
        assert_eq!(numbers.len(), self.edge_count(), "each edge needs one weight");
        Self { weights: Some(Arc::new(Weights::new(numbers))), facts: OnceLock::new(), ..self }
    }

    /// The same graph with a time for each edge. No integer may be the least or the greatest of its
    /// type.
    ///
    /// # Panics
    ///
    /// If there are more or fewer.
    pub fn timed(self, numbers: Numbers) -> Self {
        assert_eq!(numbers.len(), self.edge_count(), "each edge needs one time");
        Self { times: Some(Arc::new(Times::new(numbers))), facts: OnceLock::new(), ..self }
    }

    /// The same graph with the number of a type for each vertex, and for each edge. Either may be
    /// empty.
    pub fn typed(self, types: [Vec<u32>; 2]) -> Self {
        Self { types: types.iter().any(|own| !own.is_empty()).then(|| types.into()), ..self }
    }

    #[inline]
    pub(crate) fn times(&self) -> Option<&Times> {
        self.times.as_deref()
    }

    #[inline]
    pub(crate) fn types(&self) -> [&[u32]; 2] {
        self.types.as_ref().map_or([&[]; 2], |types| [&types[0], &types[1]])
    }

    #[inline]
    pub(crate) fn weights(&self) -> Option<&Weights> {
        self.weights.as_deref()
    }

    #[inline]
    pub(super) fn facts(&self) -> &Facts {
        self.facts.get_or_init(Box::default)
    }

    /// The same with one more vertex, which is joined both ways to all others.
    pub(crate) fn with_apex(&self) -> Result<Self, GraphError> {
        let apex = Vertex(self.vertex_count() as u32);
        ensure_memory(24 * self.edge_count() + 64 * self.vertex_count())
            .map_err(|_| GraphError::OutOfMemory)?;
        let out = self.vertices().map(|v| [apex, v]);
        let back = self.vertices().filter(|_| self.is_directed()).map(|v| [v, apex]);
        let graph = self.like(
            self.vertex_count() + 1,
            self.ends.iter().copied().chain(out).chain(back).collect(),
        );
        Ok(Self { weights: self.weights.clone(), ..graph })
    }

    /// A graph that is directed if this one is.
    pub(crate) fn like(&self, vertex_count: usize, ends: Vec<[Vertex; 2]>) -> Self {
        let first_in = self.is_directed().then(Vec::new);
        let mut graph = Self { ends, first_in, ..Self::default() };
        graph.index(vertex_count);
        graph
    }

    /// Becomes another graph, keeping the allocations.
    pub(crate) fn rebuild(&mut self, vertex_count: usize, ends: &[[Vertex; 2]]) {
        self.ends.clear();
        self.ends.extend_from_slice(ends);
        self.index(vertex_count);
    }

    /// Fills the adjacency lists by a counting sort.
    fn index(&mut self, vertex_count: usize) {
        self.facts.take();
        self.first.clear();
        self.first.resize(vertex_count + 1, 0);
        for &v in self.ends.iter().flatten() {
            self.first[v] += 1;
        }
        self.max_degree = self.first.iter().copied().max().unwrap_or(0);
        running_totals(&mut self.first);
        self.neighbors.resize(2 * self.ends.len(), Neighbor::default());
        let Self { ends, first, neighbors, first_in, .. } = self;
        let mut place = |first: &mut Vec<u32>, from: Vertex, dart, vertex| {
            first[from] -= 1;
            neighbors[first[from] as usize] = Neighbor { dart, vertex };
        };
        let edges =
            || ends.iter().enumerate().rev().map(|(e, &ends)| (Edge(e as u32).forward(), ends));
        if let Some(first_in) = first_in {
            edges().for_each(|(dart, [u, v])| place(first, v, dart.reversed(), u));
            first_in.clone_from(first);
            edges().for_each(|(dart, [u, v])| place(first, u, dart, v));
        } else {
            for (dart, [u, v]) in edges() {
                place(first, v, dart.reversed(), u);
                place(first, u, dart, v);
            }
        }
    }

    /// The graph with only the first edge of each type between each pair of vertices, in each
    /// direction. It gets the least of their weights. The graph has no times.
    pub fn without_repeats(mut self) -> Self {
        const REPEAT: u32 = u32::MAX;
        // For each vertex: the last one from which it was seen, and the first edge between them.
        let mut last_seen = vec![(Vertex(u32::MAX), Edge(0)); self.vertex_count()];
        // For each edge: the lightest of those that it stands for.
        let mut lightest: Vec<u32> = (0..self.edge_count() as u32).collect();
        let numbers = self.weights().map(|weights| &weights.numbers);
        let ([node_types, types], mut of_other_types) = (self.types(), FxHashMap::default());
        for u in self.vertices() {
            for next in self.leaving(u).filter(|next| self.is_directed() || next.vertex >= u) {
                let ((from, mut first), edge) = (last_seen[next.vertex], next.dart.edge());
                if from != u {
                    last_seen[next.vertex] = (u, edge);
                    continue;
                }
                if !types.is_empty() && types[edge] != types[first] {
                    first = *of_other_types.entry((first, types[edge])).or_insert(edge);
                    if first == edge {
                        continue;
                    }
                }
                lightest[edge] = REPEAT;
                if numbers.is_some_and(|all| all.is_less(edge.0 as usize, lightest[first] as usize))
                {
                    lightest[first] = edge.0;
                }
            }
        }
        if !lightest.contains(&REPEAT) {
            return self;
        }
        let kept = lightest.iter().filter(|&&edge| edge != REPEAT).map(|&edge| edge as usize);
        let weights = numbers.map(|all| Arc::new(Weights::new(all.pick(kept))));
        let types =
            types.iter().zip(&lightest).filter(|&(_, &edge)| edge != REPEAT).map(|(&own, _)| own);
        let types = [node_types.to_vec(), types.collect()];
        self = Self { weights, ..self }.typed(types);
        let mut lightest = lightest.into_iter();
        self.ends.retain(|_| lightest.next() != Some(REPEAT));
        self.index(self.vertex_count());
        self
    }

    /// Whether edges can be walked only from their first end to their second.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.first_in.is_some()
    }

    /// The paper's n.
    pub fn vertex_count(&self) -> usize {
        self.first.len().saturating_sub(1)
    }

    /// The paper's m.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// n + m: the steps that one pass over the graph takes.
    pub fn size(&self) -> usize {
        self.vertex_count() + self.edge_count()
    }

    /// An upper bound on the steps of a breadth-first search from one vertex up to `radius`.
    pub fn ball_size(&self, radius: u32) -> usize {
        (self.max_degree as usize + 1).saturating_pow(radius + 1).min(self.size())
    }

    /// All vertices, in order.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + use<> {
        (0..self.vertex_count() as u32).map(Vertex)
    }

    /// All edges, in order.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone + use<> {
        (0..self.edge_count() as u32).map(Edge)
    }

    /// The two ends of an edge, as given.
    #[inline]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        self.ends[edge]
    }

    /// The vertex that a dart leads to.
    #[inline]
    pub fn head(&self, dart: Dart) -> Vertex {
        self.ends.as_flattened()[dart.reversed().0 as usize]
    }

    /// What walking `dart` puts on the trail.
    #[inline]
    pub(crate) fn item(&self, dart: Dart, output: Output) -> u32 {
        output.item(dart.edge(), self.head(dart))
    }

    /// The adjacency list of a vertex, with both darts of each loop.
    #[inline]
    pub fn neighbors(&self, v: Vertex) -> &[Neighbor] {
        &self.neighbors[self.first[v] as usize..self.first[v.0 as usize + 1] as usize]
    }

    /// The neighbors that a walk can go to from a vertex.
    #[inline]
    pub fn outgoing(&self, v: Vertex) -> &[Neighbor] {
        let end = self.first_in.as_ref().map_or(self.first[v.0 as usize + 1], |first| first[v]);
        &self.neighbors[self.first[v] as usize..end as usize]
    }

    /// The neighbors that a walk can come from, each with the dart from the vertex back to it.
    #[inline]
    pub fn incoming(&self, v: Vertex) -> &[Neighbor] {
        let start = self.first_in.as_ref().map_or(self.first[v], |first| first[v]);
        &self.neighbors[start as usize..self.first[v.0 as usize + 1] as usize]
    }

    /// For a search from two sides: the outgoing neighbors on side 0, and the incoming on side 1.
    #[inline]
    pub(crate) fn onward(&self, side: usize, v: Vertex) -> &[Neighbor] {
        if side == 0 { self.outgoing(v) } else { self.incoming(v) }
    }

    /// The outgoing neighbors of a vertex, with each loop once.
    #[inline]
    pub fn leaving(&self, v: Vertex) -> impl Iterator<Item = Neighbor> {
        let once = move |next: &Neighbor| next.vertex != v || next.dart.is_forward();
        self.outgoing(v).iter().copied().filter(once)
    }
}

/// Turns counts into the position at which each group ends: the middle of a counting sort.
pub fn running_totals(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}

//! The graph that every search reads: its adjacency lists, its columns, and what is known of it.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::adjacency::Adjacency;
use super::block_tree::Block;
use super::buffers::Buffers;
use super::column::Column;
use super::company::Company;
use super::facts::{Facts, has_parallel_edges, masks, opposites, soon_meets_cycle_over};
use super::ids::{Edge, Vertex};
use super::numbers::Numbers;
use super::parity::two_coloring;
use super::strong::cyclic_owners;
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

/// The number of the type of each vertex, and of each edge. Either may be empty.
#[derive(Clone, Debug, Default)]
pub struct Types {
    /// One for each vertex.
    pub of_vertices: Vec<u32>,
    /// One for each edge.
    pub of_edges: Vec<u32>,
}

/// A graph with loops and parallel edges. It never changes once it is shared.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    adjacency: Adjacency,
    weights: Option<Arc<Column>>,
    times: Option<Arc<Column>>,
    attributes: Vec<Arc<Column>>,
    types: Option<Arc<Types>>,
    facts: OnceLock<Box<Facts>>,
    pub(crate) buffers: Buffers,
}

impl Deref for Graph {
    type Target = Adjacency;

    #[inline]
    fn deref(&self) -> &Adjacency {
        &self.adjacency
    }
}

impl From<Adjacency> for Graph {
    fn from(adjacency: Adjacency) -> Self {
        Self { adjacency, ..Self::default() }
    }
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
        Adjacency::new(vertex_count, ends, false).into()
    }

    /// A graph that is directed if this one is.
    pub(crate) fn like(&self, vertex_count: usize, ends: Vec<[Vertex; 2]>) -> Self {
        Adjacency::new(vertex_count, ends, self.is_directed()).into()
    }

    /// Becomes another graph, keeping the allocations.
    pub(crate) fn rebuild(&mut self, vertex_count: usize, ends: &[[Vertex; 2]]) {
        self.facts.take();
        self.adjacency.rebuild(vertex_count, ends);
    }

    /// The same edges as arcs, each from its first end to its second.
    pub fn directed(mut self) -> Self {
        self.facts.take();
        self.adjacency.direct();
        self
    }

    /// The same graph with a weight for each edge.
    ///
    /// # Panics
    ///
    /// If there are more or fewer.
    pub fn weighted(self, numbers: Numbers) -> Self {
        Self { weights: Some(self.column(numbers)), facts: OnceLock::new(), ..self }
    }

    /// The same graph with a time for each edge. No integer may be the least or the greatest of its
    /// type.
    ///
    /// # Panics
    ///
    /// If there are more or fewer.
    pub fn timed(self, numbers: Numbers) -> Self {
        Self { times: Some(self.column(numbers)), ..self }
    }

    /// A column for conditions on this graph, and on no other.
    ///
    /// # Panics
    ///
    /// Unless there is one number for each edge.
    pub fn column(&self, numbers: Numbers) -> Arc<Column> {
        assert_eq!(numbers.len(), self.edge_count(), "each edge needs one value");
        Arc::new(Column::new(numbers))
    }

    /// The same graph with one more value for each edge, which tells repeats apart. Its weights and
    /// its times come first.
    ///
    /// # Panics
    ///
    /// If there are more or fewer.
    pub fn with_attribute(mut self, numbers: Numbers) -> Self {
        let column = self.column_like(&numbers).unwrap_or_else(|| self.column(numbers));
        self.attributes.push(column);
        self
    }

    /// The first of its own columns that has these numbers. Conditions on one column are kept
    /// together, so it pays to know when two are the same.
    pub fn column_like(&self, numbers: &Numbers) -> Option<Arc<Column>> {
        let mut all = self.times.iter().chain(&self.weights).chain(&self.attributes);
        all.find(|column| column.numbers == *numbers).cloned()
    }

    /// The columns of `with_attribute`, in order.
    pub fn attributes(&self) -> &[Arc<Column>] {
        &self.attributes
    }

    /// The same graph with types.
    pub fn typed(self, types: Types) -> Self {
        let has_any = !types.of_vertices.is_empty() || !types.of_edges.is_empty();
        Self { types: has_any.then(|| types.into()), ..self }
    }

    /// The same graph with the weights of one whose edges are the first of its own.
    pub(crate) fn weighted_as(self, smaller: &Self) -> Self {
        Self { weights: smaller.weights.clone(), ..self }
    }

    /// The column by which results are compared.
    #[inline]
    pub fn weights(&self) -> Option<&Arc<Column>> {
        self.weights.as_ref()
    }

    /// The column of the times.
    #[inline]
    pub fn times(&self) -> Option<&Arc<Column>> {
        self.times.as_ref()
    }

    #[inline]
    pub(crate) fn types(&self) -> &Types {
        static NONE: Types = Types { of_vertices: Vec::new(), of_edges: Vec::new() };
        self.types.as_deref().unwrap_or(&NONE)
    }

    #[inline]
    fn facts(&self) -> &Facts {
        self.facts.get_or_init(Box::default)
    }

    /// Whether there is no loop, and no two edges have the same ends, whichever way they run.
    pub(crate) fn is_plain(&self) -> bool {
        self.facts().company(self).is_empty()
    }

    pub(crate) fn has_parallel_edges(&self) -> bool {
        *self.facts().has_parallel_edges.get_or_init(|| has_parallel_edges(self))
    }

    #[inline]
    pub(crate) fn company(&self, edge: Edge) -> Company {
        self.facts().company(self).get(edge.0 as usize).copied().unwrap_or(Company::Lone)
    }

    /// All vertices, as one list that all callers share.
    pub(crate) fn all_vertices(&self) -> Arc<[Vertex]> {
        Arc::clone(self.facts().all_vertices.get_or_init(|| self.vertices().collect()))
    }

    /// If there are at most 64 vertices and no parallel edges: where each vertex leads, as a mask.
    pub(crate) fn masks(&self) -> Option<&[u64; 64]> {
        self.facts().masks.get_or_init(|| masks(self).map(Box::new)).as_deref()
    }

    /// For each vertex, the block that owns it, among the edges that can lie on a cycle.
    pub(crate) fn cyclic_owners(&self) -> &Arc<Vec<Block>> {
        self.facts().owners.get_or_init(|| Arc::new(cyclic_owners(self)))
    }

    /// Whether some block with a cycle has more than `size` vertices.
    pub(crate) fn has_block_over(&self, size: u32) -> bool {
        (!self.is_directed() && soon_meets_cycle_over(self, size))
            || self.cyclic_owners().iter().any(|block| block.edge_count > 1 && block.owned >= size)
    }

    /// If the graph is bipartite: the side of each vertex.
    pub(crate) fn sides(&self) -> Option<&[bool]> {
        self.facts().sides.get_or_init(|| two_coloring(self, |_| Some(true))).as_deref()
    }

    /// If the graph is directed, and has just one arc each way between any two neighbors: the
    /// opposite of each arc.
    pub(crate) fn opposites(&self) -> Option<&Arc<Vec<Edge>>> {
        self.facts().opposites.get_or_init(|| opposites(self).map(Arc::new)).as_ref()
    }

    /// The lightest two edges by which a walk can step from one vertex to another. The time does
    /// not go with their degrees.
    #[inline]
    pub fn lightest_between(&self, ends: [Vertex; 2]) -> [Option<Edge>; 2] {
        self.facts().lightest_between(self, self.weights().map(|column| &column.numbers), ends)
    }
}

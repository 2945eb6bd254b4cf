//! The one form in which each cycle is listed: where it starts, and which way it goes round.
//!
//! Vertices have *ranks*, and a cycle's *root* is its vertex of lowest rank. Of the cycle's two
//! edges at the root, it *opens* with the later one and *closes* with the earlier one. Keys are
//! built on these rules (see `part.rs`), so they are a stored format too:
//!
//! - If the query names a vertex or an edge to pass through, that vertex, or the edge's first end,
//!   is the only root. Edges to the other end count as later than the rest, and only they open.
//! - Else, if `max_length` is less than the number of vertices in some block with a cycle, ranks
//!   go by falling degree, then by vertex. A loop adds two to a degree.
//! - Else ranks are the preorder of a depth-first search that takes the edges of a vertex in order,
//!   and starts its trees by falling degree, then by vertex.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use crate::forest::Forest;
use crate::graph::{Graph, Neighbor, Vertex};
use crate::optimal::block_tree::{Block, BlockTree};
use crate::part::{ANY, Cell};
use crate::query::{Goal, Query};
use crate::subgraph::Subgraph;

pub enum Roots {
    /// No bound binds, and the optimal algorithm runs on this forest.
    DepthFirst(Forest),
    /// The bounded search runs. Hubs go first, so that most searches do not meet them.
    ByDegree { order: Vec<Vertex>, rank: Vec<u32>, owners: Arc<Vec<Block>> },
}

impl Roots {
    pub fn of_graph(graph: &Graph, max_length: Option<u32>) -> Self {
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| Reverse(graph.neighbors(v).len()));
        let forest = Forest::new(graph, order.iter().copied());
        Self::choose(graph, forest, order, max_length, |_| true)
    }

    fn of_anchor(
        graph: &Graph,
        root: Vertex,
        toward: Option<Vertex>,
        max_length: Option<u32>,
    ) -> Self {
        let mut forest = Forest::default();
        forest.clear(graph);
        forest.grow(graph, root, edges_in_order(graph, root, toward));
        Self::choose(graph, forest, vec![root], max_length, |block| block.top == root)
    }

    fn choose(
        graph: &Graph,
        forest: Forest,
        order: Vec<Vertex>,
        max_length: Option<u32>,
        matters: impl Fn(&Block) -> bool,
    ) -> Self {
        let Some(max_length) = max_length else { return Self::DepthFirst(forest) };
        let owners = BlockTree::of(graph, &forest).into_owners();
        let binds = |block: &Block| block.edge_count > 1 && block.owned >= max_length;
        if !owners.iter().any(|block| binds(block) && matters(block)) {
            return Self::DepthFirst(forest);
        }
        let mut rank = vec![u32::MAX; graph.vertex_count()];
        for (position, &v) in order.iter().enumerate() {
            rank[v] = position as u32;
        }
        Self::ByDegree { order, rank, owners: Arc::new(owners) }
    }

    pub fn forest(&self) -> Option<&Forest> {
        match self {
            Self::DepthFirst(forest) => Some(forest),
            Self::ByDegree { .. } => None,
        }
    }

    /// The vertices by rank.
    pub fn order(&self) -> &[Vertex] {
        match self {
            Self::DepthFirst(forest) => &forest.preorder,
            Self::ByDegree { order, .. } => order,
        }
    }

    #[inline]
    pub fn rank(&self, v: Vertex) -> u32 {
        match self {
            Self::DepthFirst(forest) => forest.gamma[v],
            Self::ByDegree { rank, .. } => rank[v],
        }
    }
}

/// The edges of a root, from the earliest to the latest.
fn edges_in_order(
    graph: &Graph,
    root: Vertex,
    toward: Option<Vertex>,
) -> impl Iterator<Item = Neighbor> {
    let is_late = move |next: &Neighbor| Some(next.vertex) == toward;
    let late = toward.into_iter().flat_map(move |_| graph.leaving(root).filter(is_late));
    graph.leaving(root).filter(move |next| !is_late(next)).chain(late)
}

/// The cycles of a cell whose prefix has no edge yet: some roots, and some opening edges.
pub struct Openings {
    pub subgraph: Subgraph,
    pub roots: Arc<Roots>,
    pub ranks: Range<u32>,
    edges: Range<u32>,
    toward: Option<Vertex>,
}

impl Openings {
    /// Whether `cell` is of this kind. Any other is a [`Route`](crate::route::Route).
    pub fn fit(query: &Query, cell: &Cell) -> bool {
        query.is_cycles() && cell.prefix.len() <= 1
    }

    /// `None` if there is plainly no cycle.
    pub fn new(query: &Query, cell: &Cell) -> Option<Self> {
        let (ranks, edges) = match cell.prefix {
            [] => (cell.next.clone(), ANY),
            [rank, ..] => (*rank..rank.saturating_add(1), cell.next.clone()),
        };
        if query.max_length == Some(0) {
            return None;
        }
        let mut subgraph = Subgraph::whole(&query.graph);
        let (roots, root_count, toward) = match query.goal {
            Goal::Through(root) | Goal::ThroughEdge(root, ..) => {
                if let Some(max_length) = query.max_length {
                    subgraph =
                        Subgraph::near(&query.graph, root, &[root], max_length, |_| true).build();
                }
                let toward = match query.toward() {
                    Some(v) => Some(subgraph.inner_vertex(v)?),
                    None => None,
                };
                if let Some(via) = query.via() {
                    subgraph.inner_vertex(via)?;
                }
                let root = subgraph.inner_vertex(root)?;
                (
                    Arc::new(Roots::of_anchor(&subgraph.graph, root, toward, query.max_length)),
                    1,
                    toward,
                )
            }
            _ => (Arc::clone(query.roots()), query.graph.vertex_count() as u32, None),
        };
        let ranks = ranks.start..ranks.end.min(root_count);
        (!ranks.is_empty() && !edges.is_empty()).then_some(Self {
            subgraph,
            roots,
            ranks,
            edges,
            toward,
        })
    }

    /// The edges of `root` that a cycle of this cell may open or close with, the earliest first.
    pub fn edges_of(&self, root: Vertex) -> impl Iterator<Item = Neighbor> {
        let rank = self.roots.rank(root);
        let in_order = edges_in_order(&self.subgraph.graph, root, self.toward);
        in_order.filter(move |next| {
            self.roots.rank(next.vertex) >= rank && !self.is_too_late(root, *next)
        })
    }

    /// Whether the cycles that open with this edge of `root` are in the cell.
    #[inline]
    pub fn opens(&self, root: Vertex, next: Neighbor) -> bool {
        self.may_open(root, next)
            && self.edges.contains(&self.subgraph.outer_edge(next.dart.edge()).0)
    }

    #[inline]
    fn is_too_late(&self, root: Vertex, next: Neighbor) -> bool {
        self.may_open(root, next) && self.subgraph.outer_edge(next.dart.edge()).0 >= self.edges.end
    }

    #[inline]
    fn may_open(&self, root: Vertex, next: Neighbor) -> bool {
        self.ranks.contains(&self.roots.rank(root)) && self.toward.is_none_or(|v| v == next.vertex)
    }
}

//! The one form in which each cycle is listed: where it starts, and which way it goes round.
//!
//! Vertices have *ranks*, and a cycle's *root* is its vertex of lowest rank. Of the cycle's two
//! edges at the root, it *opens* with the later one and *closes* with the earlier one; a directed
//! cycle opens with the arc that leaves the root.
//!
//! Keys are built on these rules (see `part.rs`), so they are a stored format too:
//!
//! - If the query names a vertex or an edge to pass through, that vertex, or the edge's first end,
//!   is the only root. Edges to the other end count as later than the rest, and only they open.
//! - Else, if the graph is directed, or there is a `max_weight` or a `kind` other than simple, or
//!   `max_length` is less than the number of vertices in some
//!   block with a cycle, ranks go by falling degree, then by vertex. A degree counts the edges both
//!   in and out, and a loop adds two.
//! - Else ranks are the preorder of a depth-first search that takes the edges of a vertex in order,
//!   and starts its trees by falling degree, then by vertex.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::{ForwardAdjacency, Query};
use crate::graph::{Block, BlockTree, Forest, Graph, Neighbor, Vertex, cyclic_owners};

pub enum Roots {
    /// No bound binds, and the optimal algorithm runs on this forest.
    DepthFirst(Forest),
    /// The pruned search runs. By degree, hubs go first, so that most searches do not meet them.
    Pruned {
        order: Vec<Vertex>,
        rank: Vec<u32>,
        owners: OnceLock<Arc<Vec<Block>>>,
        later: OnceLock<Arc<ForwardAdjacency>>,
    },
}

impl Roots {
    pub fn of_graph(query: &Query) -> Self {
        let (graph, max_length) = (&*query.graph, query.max_length);
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| Reverse(graph.neighbors(v).len()));
        if !query.suits_paper()
            || max_length.is_some_and(|max| soon_meets_cycle_over(graph, order[0], max))
        {
            return Self::pruned(graph, order, None);
        }
        let forest = Forest::new(graph, order.iter().copied());
        Self::choose(graph, forest, order, max_length, |_| true)
    }

    pub(super) fn of_anchor(
        graph: &Graph,
        root: Vertex,
        toward: Option<Vertex>,
        query: &Query,
    ) -> Self {
        if !query.suits_paper() {
            return Self::pruned(graph, vec![root], None);
        }
        let mut forest = Forest::default();
        forest.clear(graph);
        forest.grow(graph, root, edges_in_order(graph, root, toward));
        Self::choose(graph, forest, vec![root], query.max_length, |block| block.top == root)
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
        Self::pruned(graph, order, Some(owners))
    }

    fn pruned(graph: &Graph, order: Vec<Vertex>, owners: Option<Vec<Block>>) -> Self {
        let mut rank = vec![u32::MAX; graph.vertex_count()];
        for (position, &v) in order.iter().enumerate() {
            rank[v] = position as u32;
        }
        Self::Pruned {
            order,
            rank,
            owners: owners.map_or_else(OnceLock::new, |owners| Arc::new(owners).into()),
            later: OnceLock::new(),
        }
    }

    /// The same ranks, for the pruned search.
    pub(super) fn for_pruning(&self, graph: &Graph) -> Self {
        Self::pruned(graph, self.order().to_vec(), None)
    }

    /// For the pruned search: the block that owns each vertex. Found on first use.
    pub fn owners(&self, graph: &Graph) -> Arc<Vec<Block>> {
        let find = || Arc::new(cyclic_owners(graph));
        match self {
            Self::Pruned { owners, .. } => Arc::clone(owners.get_or_init(find)),
            Self::DepthFirst(_) => find(),
        }
    }

    /// Likewise, the neighbors of each vertex that do not come before it.
    pub fn forward_adjacency(&self, graph: &Graph) -> Arc<ForwardAdjacency> {
        let find = || Arc::new(ForwardAdjacency::new(graph, |v| self.rank(v)));
        match self {
            Self::Pruned { later, .. } => Arc::clone(later.get_or_init(find)),
            Self::DepthFirst(_) => find(),
        }
    }

    pub fn forest(&self) -> Option<&Forest> {
        match self {
            Self::DepthFirst(forest) => Some(forest),
            Self::Pruned { .. } => None,
        }
    }

    /// The vertices by rank.
    pub fn order(&self) -> &[Vertex] {
        match self {
            Self::DepthFirst(forest) => &forest.preorder,
            Self::Pruned { order, .. } => order,
        }
    }

    #[inline]
    pub fn rank(&self, v: Vertex) -> u32 {
        match self {
            Self::DepthFirst(forest) => forest.gamma[v],
            Self::Pruned { rank, .. } => rank[v],
        }
    }
}

/// The edges of a root, from the earliest to the latest.
pub fn edges_in_order(
    graph: &Graph,
    root: Vertex,
    toward: Option<Vertex>,
) -> impl Iterator<Item = Neighbor> {
    let is_late = move |next: &Neighbor| Some(next.vertex) == toward;
    let late = toward.into_iter().flat_map(move |_| graph.leaving(root).filter(is_late));
    graph.leaving(root).filter(move |next| !is_late(next)).chain(late)
}

/// Whether a walk that never turns back soon closes a cycle of over `length` edges. That shows that
/// the bound binds, which else takes the blocks of the whole graph.
fn soon_meets_cycle_over(graph: &Graph, start: Vertex, length: u32) -> bool {
    const PATIENCE: usize = 64;
    let mut path = vec![start];
    while path.len() < PATIENCE.min(graph.vertex_count() / PATIENCE) {
        let near =
            graph.neighbors(path[path.len() - 1]).iter().take(PATIENCE).map(|next| next.vertex);
        let far_back = &path[..path.len().saturating_sub(length.max(2) as usize)];
        if near.clone().any(|v| far_back.contains(&v)) {
            return true;
        }
        let onward = near.filter(|v| !path.contains(v)).max_by_key(|&v| graph.neighbors(v).len());
        let Some(next) = onward else { break };
        path.push(next);
    }
    false
}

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
//! - Else, if the graph is directed, or there is any condition but stops and lengths, or
//!   `max_length` is less than the number of vertices in some block with
//!   a cycle, ranks go by falling degree, then by vertex. A degree counts the edges both in and
//!   out, avoided ones too, and a loop adds two. If cycles must pass any of some vertices, and are
//!   no rings, those vertices come before all others.
//! - Else ranks are the preorder of a depth-first search that takes the edges of a vertex in order,
//!   and starts its trees by falling degree, then by vertex.
//!
//! Cycles with steps, spreads or patterns have rules of their own, in `readings.rs`.
//!
//! The rules go by the query as it was asked, whatever it is then simplified to.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::conditions::{AnyStop, Class, Classes};
use crate::graph::{Csr, Forest, Graph, Neighbor, Vertex};

pub enum Roots {
    /// The ranks are the preorder of this forest.
    Preorder(Forest),
    /// By degree, hubs go first, so that most searches do not meet them.
    Listed { order: Vec<Vertex>, rank: Vec<u32>, forward: OnceLock<Arc<Csr<Vertex>>> },
}

impl Roots {
    /// The ranks of all cycles of a query with these conditions and this bound, as it was asked.
    pub fn of_graph(
        graph: &Graph,
        conditions: Classes,
        max_length: Option<u32>,
        first: Option<&AnyStop>,
    ) -> Self {
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| Reverse(graph.neighbors(v).len()));
        if let Some(first) = first {
            order.sort_by_cached_key(|&v| !first.has(v));
        }
        let goes_by_degree = graph.is_directed()
            || !conditions.are_within(Classes::of(&[Class::Stops]))
            || max_length.is_some_and(|max| graph.has_block_over(max));
        if goes_by_degree {
            Self::listed(graph, order)
        } else {
            Self::Preorder(Forest::new(graph, order))
        }
    }

    /// These vertices in order. All others have the highest rank.
    pub fn listed(graph: &Graph, order: Vec<Vertex>) -> Self {
        let mut rank = vec![u32::MAX; graph.vertex_count()];
        for (&v, position) in order.iter().zip(0..) {
            rank[v] = position;
        }
        Self::Listed { order, rank, forward: OnceLock::new() }
    }

    /// The neighbors of each vertex that do not come before it: one for each edge, whichever way it
    /// runs.
    pub fn forward_adjacency(&self, graph: &Graph) -> Arc<Csr<Vertex>> {
        let find = || {
            let mut lists = Csr::with_capacity(graph.vertex_count(), graph.edge_count() + 1);
            for v in graph.vertices() {
                let rank = self.rank(v);
                for next in graph.neighbors(v) {
                    let is_loop = (next.vertex == v) & next.dart.is_forward();
                    lists.push_if(next.vertex, (self.rank(next.vertex) > rank) | is_loop);
                }
                lists.end_row();
            }
            Arc::new(lists)
        };
        match self {
            Self::Listed { forward, .. } => Arc::clone(forward.get_or_init(find)),
            Self::Preorder(_) => find(),
        }
    }

    pub fn forest(&self) -> Option<&Forest> {
        match self {
            Self::Preorder(forest) => Some(forest),
            Self::Listed { .. } => None,
        }
    }

    /// The vertices by rank.
    pub fn order(&self) -> &[Vertex] {
        match self {
            Self::Preorder(forest) => &forest.preorder,
            Self::Listed { order, .. } => order,
        }
    }

    #[inline]
    pub fn rank(&self, v: Vertex) -> u32 {
        match self {
            Self::Preorder(forest) => forest.gamma[v],
            Self::Listed { rank, .. } => rank[v],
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

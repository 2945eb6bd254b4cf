//! A first look at a root's edges, which tells most of those that are on no short cycle.
//!
//! In a sparse graph that is nearly all of them. This look takes a byte for each vertex and has no
//! branch to mispredict, so it is several times as fast as noting the ways back.

use std::sync::Arc;

use crate::graph::{Graph, Neighbor, Vertex};
use crate::query::{ForwardAdjacency, Openings, Query};

/// An earlier root. Its count is never touched.
const GONE: u8 = 4;
/// How often a vertex was seen is counted up to this.
const TWICE: u8 = 2;

pub struct EdgeFilter {
    seen: Vec<u8>,
    /// If no cycle has over three edges, these lists are enough, and are far shorter.
    short_lists: Option<Arc<ForwardAdjacency>>,
    later: Vec<Vertex>,
}

impl EdgeFilter {
    pub fn new(query: &Query, openings: &Openings) -> Self {
        let mut seen = vec![0; query.graph.vertex_count()];
        let earlier = &openings.roots.order()[..openings.ranks.start as usize];
        earlier.iter().for_each(|&v| seen[v] = GONE);
        let short_lists = (query.max_length < Some(4))
            .then(|| openings.roots.forward_adjacency(&openings.subgraph.graph));
        Self { seen, short_lists, later: Vec::new() }
    }

    /// Fills `kept` with the edges that leave `root` and may be on one of its cycles, the earliest
    /// last. Directions are not looked at. Returns the steps taken.
    pub fn keep_edges(&mut self, graph: &Graph, root: Vertex, kept: &mut Vec<Neighbor>) -> usize {
        match &self.short_lists {
            Some(lists) => keep_up_to_three(graph, lists, &mut self.seen, root, kept),
            None => self.keep_up_to_four(graph, root, kept),
        }
    }

    fn keep_up_to_four(&mut self, graph: &Graph, root: Vertex, kept: &mut Vec<Neighbor>) -> usize {
        let Self { seen, later, .. } = self;
        let (around, mut has_twice, mut has_loop) =
            (|v: Vertex| graph.neighbors(v).iter().map(|next| next.vertex), false, false);
        seen[root] = GONE;
        later.clear();
        later.extend(around(root).inspect(|&v| has_loop |= v == root).filter(|&v| seen[v] != GONE));
        if later.len() < 2 && !has_loop {
            return 0;
        }
        let mut see = |v: Vertex| {
            seen[v] += u8::from(seen[v] < TWICE);
            has_twice |= seen[v] == TWICE;
        };
        later.iter().for_each(|&v| see(v));
        later.iter().for_each(|&v| around(v).for_each(&mut see));
        if has_twice || has_loop {
            let meets = |v| around(v).fold(seen[v], |all, w| all | seen[w]) & TWICE != 0;
            kept.extend(graph.leaving(root).filter(|next| {
                next.vertex == root || (seen[next.vertex] != GONE && meets(next.vertex))
            }));
            kept.reverse();
        }
        for &v in later.iter() {
            seen[v] = 0;
            around(v).for_each(|w| seen[w] &= GONE);
        }
        later.iter().map(|&v| graph.neighbors(v).len()).sum()
    }
}

/// A neighbor of the root is seen twice if it has two edges to it, or one to another neighbor. A
/// loop makes the root its own neighbor, and so keeps all its edges.
fn keep_up_to_three(
    graph: &Graph,
    lists: &ForwardAdjacency,
    seen: &mut [u8],
    root: Vertex,
    kept: &mut Vec<Neighbor>,
) -> usize {
    let (later, mut has_twice) = (lists.of(root), false);
    let mut steps = later.len();
    for v in later.iter().map(|v| v.0 as usize) {
        seen[v] += u8::from(seen[v] < TWICE);
        has_twice |= seen[v] == TWICE;
    }
    for &v in later {
        steps += lists.of(v).len();
        for &w in lists.of(v) {
            if seen[w] != 0 {
                (seen[v.0 as usize], seen[w.0 as usize], has_twice) = (TWICE, TWICE, true);
            }
        }
    }
    if has_twice {
        kept.extend(graph.leaving(root).filter(|next| seen[next.vertex] == TWICE));
        kept.reverse();
    }
    later.iter().for_each(|v| seen[v.0 as usize] = 0);
    steps
}

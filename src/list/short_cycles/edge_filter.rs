//! A first look at a root's edges, which tells most of those that are on no short cycle.
//!
//! In a sparse graph that is nearly all of them. This look takes a byte for each vertex and has no
//! branch to mispredict, so it is several times as fast as noting the ways back.

use std::sync::Arc;

use crate::graph::{Csr, Graph, Neighbor, Vertex};
use crate::reduce::{Openings, Problem};

/// An earlier root. Its count is never touched.
const GONE: u8 = 4;
/// How often a vertex was seen is counted up to this.
const TWICE: u8 = 2;

pub struct EdgeFilter {
    seen: Vec<u8>,
    /// If no cycle has over three edges, these lists are enough, and are far shorter.
    short_lists: Option<Arc<Csr<Vertex>>>,
    later: Vec<Vertex>,
}

impl EdgeFilter {
    pub fn new(problem: &Problem, openings: &Openings) -> Self {
        let mut seen = vec![0; problem.graph.vertex_count()];
        let earlier = &openings.roots.order()[..openings.ranks.start as usize];
        for &v in earlier.iter() {
            seen[v] = GONE;
        }
        let short_lists = (problem.max_length < Some(4))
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
        let seen = &mut seen[..];
        let around = |v: Vertex| graph.neighbors(v).iter().map(|next| next.vertex);
        let mut has_twice = false;
        let mut has_loop = false;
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
        for &v in later.iter() {
            see(v);
            for w in around(v) {
                see(w);
            }
        }
        if has_twice || has_loop {
            let meets = |v| around(v).fold(seen[v], |all, w| all | seen[w]) & TWICE != 0;
            kept.extend(graph.leaving(root).filter(|next| {
                next.vertex == root || (seen[next.vertex] != GONE && meets(next.vertex))
            }));
            kept.reverse();
        }
        for &v in later.iter() {
            seen[v] = 0;
            for w in around(v) {
                seen[w] &= GONE;
            }
        }
        later.iter().map(|&v| graph.neighbors(v).len()).sum()
    }
}

/// A neighbor of the root is seen twice if it has two edges to it, or one to another neighbor. A
/// loop makes the root its own neighbor, and so keeps all its edges.
fn keep_up_to_three(
    graph: &Graph,
    lists: &Csr<Vertex>,
    seen: &mut [u8],
    root: Vertex,
    kept: &mut Vec<Neighbor>,
) -> usize {
    let later = lists.row(root);
    let mut has_twice = false;
    let mut steps = later.len();
    for v in later.iter().map(|v| v.0 as usize) {
        seen[v] += u8::from(seen[v] < TWICE);
        has_twice |= seen[v] == TWICE;
    }
    for &v in later {
        steps += lists.row(v).len();
        for &w in lists.row(v) {
            if seen[w] != 0 {
                seen[v.0 as usize] = TWICE;
                seen[w.0 as usize] = TWICE;
                has_twice = true;
            }
        }
    }
    if has_twice {
        kept.extend(graph.leaving(root).filter(|next| seen[next.vertex] == TWICE));
        kept.reverse();
    }
    for v in later.iter() {
        seen[v.0 as usize] = 0;
    }
    steps
}

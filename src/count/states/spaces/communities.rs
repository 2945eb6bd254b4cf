//! Cuts a core into cliques, and lists the edges by which it differs from them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::graph::{Edge, Vertex};
use crate::reduce::Core;

/// A vertex and a clique must each have a label of one byte.
pub const MOST_VERTICES: usize = 224;
pub const MOST_CLIQUES: usize = 16;

/// An edge that the cliques lack, or one that they have and the core lacks.
#[derive(Clone, Copy)]
pub struct Exception {
    pub ends: [usize; 2],
    /// `None` for one that the core lacks.
    pub edge: Option<Edge>,
}

pub struct Communities {
    /// In an order in which few exceptions join the earlier to the later. Some are lone vertices.
    pub groups: Vec<Vec<usize>>,
    pub exceptions: Vec<Exception>,
}

impl Communities {
    /// Of the vertices that are `inside`, without the marked edges. `None` unless the cliques hold
    /// most of the edges.
    pub fn new(core: &Core, inside: impl Fn(Vertex) -> bool) -> Option<Self> {
        let graph = &core.graph;
        let n = core.graph.vertex_count();
        let mut plain: FxHashMap<[usize; 2], Edge> = FxHashMap::default();
        let mut exceptions = Vec::new();
        for edge in graph.edges().filter(|&edge| !core.is_marked[edge]) {
            let [u, v] = graph.ends(edge).map(|v| v.0 as usize);
            let ends = [u.min(v), u.max(v)];
            if core.length(edge) != 1 || *plain.entry(ends).or_insert(edge) != edge {
                exceptions.push(Exception { ends, edge: Some(edge) });
            }
        }
        let mut joined = vec![vec![false; n]; n];
        for &[u, v] in plain.keys() {
            joined[u][v] = true;
            joined[v][u] = true;
        }
        let vertices: Vec<usize> =
            graph.vertices().filter(|&v| inside(v)).map(|v| v.0 as usize).collect();
        let group = partition(&joined, &vertices);
        for (&u, &v) in vertices.iter().flat_map(|u| vertices.iter().map(move |v| (u, v))) {
            if u < v && joined[u][v] != (group[u] == group[v]) {
                exceptions.push(Exception { ends: [u, v], edge: plain.get(&[u, v]).copied() });
            }
        }
        let members = |g| vertices.iter().copied().filter(|&v| group[v] == g).collect::<Vec<_>>();
        let groups: Vec<_> = (0..n).map(members).filter(|members| !members.is_empty()).collect();
        let cliques = groups.iter().filter(|members| members.len() > 1).count();
        (cliques <= MOST_CLIQUES
            && groups.len() <= 2 * MOST_CLIQUES
            && 2 * exceptions.len() < plain.len())
        .then(|| Self { groups: in_order(groups, &exceptions, n), exceptions })
    }
}

/// Moves each vertex to the group in which it makes the fewest exceptions, until none moves.
fn partition(joined: &[Vec<bool>], vertices: &[usize]) -> Vec<usize> {
    // Each starts with the first vertex that shares most of its neighbors.
    let is_close = |u: usize, v: usize| {
        let both = joined[u].iter().zip(&joined[v]);
        both.map(|(&a, &b)| i32::from(a && b) - i32::from(a != b)).sum::<i32>() > -2 && joined[u][v]
    };
    let mut group: Vec<usize> = (0..joined.len()).collect();
    for (i, &v) in vertices.iter().enumerate() {
        group[v] = vertices[..i].iter().find(|&&u| is_close(u, v)).map_or(v, |&u| group[u]);
    }
    for _ in 0..8 {
        for &v in vertices {
            let mut gain = vec![0; joined.len()];
            for &u in vertices.iter().filter(|&&u| u != v) {
                gain[group[u]] += if joined[u][v] { 1 } else { -1 };
            }
            group[v] = (0..gain.len()).max_by_key(|&g| (gain[g], g == group[v])).unwrap_or(0);
        }
    }
    group
}

/// From each start, takes the group next that leaves the fewest exceptions open.
fn in_order(groups: Vec<Vec<usize>>, exceptions: &[Exception], n: usize) -> Vec<Vec<usize>> {
    let mut group = vec![0; n];
    for (g, members) in groups.iter().enumerate() {
        for &v in members {
            group[v] = g;
        }
    }
    let count = |is: &dyn Fn([usize; 2]) -> bool| {
        exceptions.iter().filter(|e| is(e.ends.map(|v| group[v]))).count()
    };
    let from = |first: usize| {
        let mut order = Vec::new();
        let mut done = 0u64;
        let mut cost = 0.0;
        let mut next = Some(first);
        while let Some(g) = next {
            // What is open while a group is worked on: its own exceptions, and those that pass it.
            let open =
                count(&|[a, b]| a != b && (a == g || b == g || (done >> a ^ done >> b) & 1 == 1));
            done |= 1 << g;
            cost += 3f64.powi(open as i32);
            order.push(g);
            let cut = |&g: &usize| {
                count(&|[a, b]| ((done | 1 << g) >> a ^ (done | 1 << g) >> b) & 1 == 1)
            };
            next = (0..groups.len()).filter(|g| done >> g & 1 == 0).min_by_key(cut);
        }
        (cost, order)
    };
    let best = (0..groups.len()).map(from).max_by_key(|(cost, _)| Reverse(cost.to_bits()));
    best.into_iter().flat_map(|(_, order)| order).map(|g| groups[g].clone()).collect()
}

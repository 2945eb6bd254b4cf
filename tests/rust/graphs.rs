//! Graphs for the tests: families with known counts, and seeded random ones.

use std::sync::Arc;

use beadstring::{Goal, Graph, Query, Vertex};
use fastrand::Rng;

pub type Edges = Vec<[u32; 2]>;

pub fn vertex_count(edges: &Edges) -> u32 {
    edges.iter().flatten().max().map_or(1, |v| v + 1)
}

pub fn graph(edges: &Edges) -> Graph {
    let ends = edges.iter().map(|ends| ends.map(Vertex)).collect();
    Graph::new(vertex_count(edges) as usize, ends).unwrap()
}

pub fn query(edges: &Edges, goal: Goal) -> Query {
    Query::new(Arc::new(graph(edges)), goal).unwrap()
}

pub fn directed(arcs: &Edges, goal: Goal) -> Query {
    Query::new(Arc::new(graph(arcs).directed()), goal).unwrap()
}

pub fn both_ways(edges: &Edges) -> Edges {
    edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect()
}

/// Most edges get the opposite arc too.
pub fn mostly_both_ways(edges: &Edges, rng: &mut Rng) -> Edges {
    let back: Edges = edges.iter().filter(|_| rng.u32(..3) > 0).map(|&[u, v]| [v, u]).collect();
    renamed([edges.clone(), back].concat(), rng, false)
}

pub fn paths(source: u32, target: u32) -> Goal {
    Goal::paths(Vertex(source), [Vertex(target)].into())
}

pub fn complete(n: u32) -> Edges {
    (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])).collect()
}

pub fn grid(rows: u32, columns: u32) -> Edges {
    let across = (0..rows * columns).filter(|v| (v + 1) % columns != 0).map(|v| [v, v + 1]);
    across.chain((0..(rows - 1) * columns).map(|v| [v, v + columns])).collect()
}

pub fn ring(n: u32) -> Edges {
    (0..n).map(|v| [v, (v + 1) % n]).collect()
}

pub fn wheel(k: u32) -> Edges {
    ring(k).into_iter().chain((0..k).map(|v| [v, k])).collect()
}

pub fn bipartite(a: u32, b: u32) -> Edges {
    (0..a).flat_map(|u| (a..a + b).map(move |v| [u, v])).collect()
}

/// The paper's Fig. 1, with a, b, c = 0, 1, 2.
pub fn diamond(k: u32) -> Edges {
    let sides = (3..k + 3).flat_map(|v| [[0, v], [v, 1], [1, v + k], [v + k, 2]]);
    sides.chain([[0, 2]]).collect()
}

/// A spine 1..=k with a tooth from each vertex to 0, and a tail of k² edges from k to 0.
pub fn comb(k: u32) -> Edges {
    let mut edges: Edges = (1..k).map(|v| [v, v + 1]).collect();
    edges.extend((1..=k).flat_map(|v| [[v, k + v], [k + v, 0]]));
    let tail: Vec<u32> = [k].into_iter().chain(2 * k + 1..2 * k + k * k).chain([0]).collect();
    edges.extend(tail.windows(2).map(|pair| [pair[0], pair[1]]));
    Rng::with_seed(1).shuffle(&mut edges);
    edges
}

/// Squares in a row, joined at opposite corners 0, 3, 6, ...
pub fn squares(k: u32) -> Edges {
    let square = |v| [[v, v + 1], [v, v + 2], [v + 1, v + 3], [v + 2, v + 3]];
    (0..k).flat_map(|i| square(3 * i)).collect()
}

/// A small multigraph, with loops, which may be disconnected.
pub fn small(rng: &mut Rng) -> Edges {
    let n = rng.u32(1..=9);
    (0..rng.u32(0..=2 * n)).map(|_| [rng.u32(..n), rng.u32(..n)]).collect()
}

/// Small graphs glued in a row, with some edges subdivided and a few long edges added.
pub fn glued(rng: &mut Rng) -> Edges {
    let mut edges = Edges::new();
    for _ in 0..rng.u32(1..=4) {
        let (offset, n) = (vertex_count(&edges) - 1, rng.u32(2..=5));
        edges.extend((1..n).map(|v| [offset + rng.u32(..v), offset + v]));
        edges.extend((0..rng.u32(..=3)).map(|_| [offset + rng.u32(..n), offset + rng.u32(..n)]));
    }
    let n = vertex_count(&edges);
    edges.extend((0..rng.u32(..=2)).map(|_| [rng.u32(..n), rng.u32(..n)]));
    for _ in 0..rng.u32(..=12) {
        let (edge, middle) = (rng.usize(..edges.len()), vertex_count(&edges));
        edges.push([middle, edges[edge][1]]);
        edges[edge][1] = middle;
    }
    shuffled(edges, rng)
}

/// A block of about 55 to 90 compact vertices that has few enough cycles to check them all: a tree
/// with its leaves, and some other vertices, joined to a hub.
pub fn near_the_word_size(rng: &mut Rng) -> Edges {
    let n = rng.u32(75..=125);
    let mut edges: Edges = (2..n).map(|v| [rng.u32(v.saturating_sub(3).max(1)..v), v]).collect();
    let leaves: Vec<u32> = (1..n).filter(|&v| edges.iter().all(|edge| edge[0] != v)).collect();
    edges.extend((1..n).filter(|v| leaves.contains(v) || rng.u32(..4) > 0).map(|v| [0, v]));
    edges.extend((0..rng.u32(..=2)).map(|_| [rng.u32(..n), rng.u32(..n)]));
    shuffled(edges, rng)
}

pub fn shuffled(edges: Edges, rng: &mut Rng) -> Edges {
    renamed(edges, rng, true)
}

fn renamed(mut edges: Edges, rng: &mut Rng, turns: bool) -> Edges {
    let mut names: Vec<u32> = (0..vertex_count(&edges)).collect();
    rng.shuffle(&mut names);
    rng.shuffle(&mut edges);
    for edge in &mut edges {
        *edge = edge.map(|v| names[v as usize]);
        if turns {
            rng.shuffle(edge);
        }
    }
    edges
}

/// A few vertices, each blown up into a clique or an independent set, and an edge to spoil that.
pub fn with_twins(rng: &mut Rng, is_directed: bool) -> Edges {
    let class: Vec<u32> = (0..rng.u32(3..=7)).map(|_| rng.u32(..3)).collect();
    let joined: Vec<bool> = (0..9).map(|_| rng.u32(..4) > 0).collect();
    let n = class.len() as u32;
    let pairs = if is_directed { both_ways(&complete(n)) } else { complete(n) };
    let is_joined = |ends: &[u32; 2]| {
        let [a, b] = ends.map(|v| class[v as usize] as usize);
        joined[if is_directed { 3 * a + b } else { 3 * a.min(b) + a.max(b) }]
    };
    pairs.into_iter().filter(is_joined).chain([[rng.u32(..n), rng.u32(..=n)]]).collect()
}

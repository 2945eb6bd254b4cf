//! Johnson's potentials (1977), which make the weights of a directed graph non-negative if it has
//! no negative cycle. They leave the weight of each cycle as it is, and shift all paths between two
//! vertices alike.

use std::collections::VecDeque;

use super::adjacency::Adjacency;
use super::ids::{Edge, Vertex};
use super::strong::Components;

/// The search of Bellman and Ford is given up after work of so many passes over the graph.
const MOST_PASSES: usize = 64;

#[derive(Debug)]
pub struct Potentials {
    pub of_vertices: Vec<i128>,
    /// For each arc: its exact weight, plus the potential of its tail, less that of its head.
    pub reduced: Vec<i128>,
}

impl Potentials {
    /// `None` if there is a negative cycle, or if that takes too long to tell.
    pub(super) fn new(graph: &Adjacency, weight: impl Fn(Edge) -> i128) -> Option<Self> {
        // In topological order, an acyclic graph takes one pass.
        let component = Components::new(graph).of;
        let n = graph.vertex_count();
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| component[v]);
        let mut queue = VecDeque::from(order);
        let mut is_queued = vec![true; n];
        let mut potential = vec![0; n];
        let mut parent = vec![None; n];
        let mut steps = 0;
        let mut passes = 0;
        while let Some(u) = queue.pop_front() {
            is_queued[u] = false;
            for next in graph.outgoing(u) {
                let v = next.vertex;
                let further = potential[u] + weight(next.dart.edge());
                if further < potential[v] {
                    potential[v] = further;
                    parent[v] = Some(u);
                    if !is_queued[v] {
                        is_queued[v] = true;
                        queue.push_back(v);
                    }
                }
            }
            steps += 1 + graph.outgoing(u).len();
            if steps > graph.size() {
                steps = 0;
                passes += 1;
                if passes > MOST_PASSES || has_cycle(&parent) {
                    return None;
                }
            }
        }
        let reduced = graph.edges().map(|arc| {
            let [u, v] = graph.ends(arc);
            weight(arc) + potential[u] - potential[v]
        });
        Some(Self { reduced: reduced.collect(), of_vertices: potential })
    }
}

/// A cycle among the parents is a negative one.
fn has_cycle(parent: &[Option<Vertex>]) -> bool {
    let mut seen_from = vec![usize::MAX; parent.len()];
    (0..parent.len()).any(|start| {
        let mut at = Some(Vertex(start as u32));
        while let Some(v) = at.filter(|&v| seen_from[v] == usize::MAX) {
            seen_from[v] = start;
            at = parent[v];
        }
        at.is_some_and(|v| seen_from[v] == start)
    })
}

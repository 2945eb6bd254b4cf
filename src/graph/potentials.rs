//! Johnson's potentials (1977), which make the weights of a directed graph non-negative if it has
//! no negative cycle. They leave the weight of each cycle as it is, and shift all paths between two
//! vertices alike.

use std::collections::VecDeque;

use super::{Components, Graph, Vertex, Weights};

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
    pub(super) fn new(graph: &Graph, weights: &Weights) -> Option<Self> {
        // In topological order, an acyclic graph takes one pass.
        let (component, n) = (Components::new(graph).of, graph.vertex_count());
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| component[v]);
        let (mut queue, mut is_queued) = (VecDeque::from(order), vec![true; n]);
        let (mut potential, mut parent) = (vec![0; n], vec![None; n]);
        let (mut steps, mut passes) = (0, 0);
        while let Some(u) = queue.pop_front() {
            is_queued[u] = false;
            for next in graph.outgoing(u) {
                let (v, further) = (next.vertex, potential[u] + weights.exact(next.dart.edge()));
                if further < potential[v] {
                    (potential[v], parent[v]) = (further, Some(u));
                    queue.extend((!std::mem::replace(&mut is_queued[v], true)).then_some(v));
                }
            }
            steps += 1 + graph.outgoing(u).len();
            if steps > graph.size() {
                (steps, passes) = (0, passes + 1);
                if passes > MOST_PASSES || has_cycle(&parent) {
                    return None;
                }
            }
        }
        let reduced = graph.edges().map(|arc| {
            let [u, v] = graph.ends(arc);
            weights.exact(arc) + potential[u] - potential[v]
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
            (seen_from[v], at) = (start, parent[v]);
        }
        at.is_some_and(|v| seen_from[v] == start)
    })
}

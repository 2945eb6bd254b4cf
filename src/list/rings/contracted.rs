//! A minimum basis where edges weigh nothing.
//!
//! Every tree of shortest paths would hold all that such edges connect. So a spanning forest of
//! them is contracted first. That changes no cycle's weight, and maps the cycles one to one.

use crate::graph::{Dart, Edge, Graph, Vertex};
use crate::query::{Goal, Kind, Query};
use crate::reduce::Problem;

pub struct Contracted {
    /// The basis of the contracted graph.
    pub problem: Problem,
    /// For each of its edges: the edge that it is.
    edges: Vec<Edge>,
    /// For each vertex.
    places: Vec<Place>,
    ends: Vec<(Vertex, Vertex)>,
}

/// Where a vertex is in the forest. Each tree is a vertex of the contracted graph.
#[derive(Clone, Copy)]
struct Place {
    tree: Vertex,
    depth: u32,
    to_parent: Dart,
}

impl Contracted {
    /// `None` unless `problem` is for a basis, and some edge weighs nothing.
    pub fn new(problem: &Problem) -> Option<Self> {
        let graph = &*problem.graph;
        let weights = problem.weights().filter(|_| problem.conditions.kind() == Kind::Basis)?;
        if graph.edge_count() == 0 || weights.exact(weights.extremes()[0]) > 0 {
            return None;
        }
        const UNSEEN: Vertex = Vertex(u32::MAX);
        let mut places =
            vec![Place { tree: UNSEEN, depth: 0, to_parent: Dart(0) }; graph.vertex_count()];
        let mut is_contracted = vec![false; graph.edge_count()];
        let mut trees = 0;
        let mut queue = std::collections::VecDeque::new();
        for root in graph.vertices() {
            if places[root].tree == UNSEEN {
                places[root].tree = Vertex(trees);
                trees += 1;
                queue.push_back(root);
            }
            while let Some(v) = queue.pop_front() {
                for next in graph.neighbors(v) {
                    if places[next.vertex].tree == UNSEEN && weights.exact(next.dart.edge()) == 0 {
                        places[next.vertex] = Place {
                            tree: places[v].tree,
                            depth: places[v].depth + 1,
                            to_parent: next.dart.reversed(),
                        };
                        is_contracted[next.dart.edge()] = true;
                        queue.push_back(next.vertex);
                    }
                }
            }
        }
        let edges: Vec<Edge> = graph.edges().filter(|&edge| !is_contracted[edge]).collect();
        let ends = edges.iter().map(|&edge| graph.ends(edge).map(|v| places[v].tree)).collect();
        let numbers = weights.numbers.pick(edges.iter().map(|edge| edge.0 as usize));
        let contracted = Graph::from_valid(trees as usize, ends).weighted(numbers);
        let problem = Query::new(contracted.into(), Goal::Cycles).ok()?.kind(Kind::Basis).into();
        Some(Self { problem, edges, places, ends: Vec::new() })
    }

    /// Turns a cycle of the contracted graph into one of `graph`.
    pub fn expand(&mut self, graph: &Graph, edges: &mut Vec<Edge>) {
        let Self { places, ends, .. } = self;
        for edge in edges.iter_mut() {
            *edge = self.edges[*edge];
        }
        ends.clear();
        ends.extend(edges.iter().flat_map(|&edge| graph.ends(edge)).map(|v| (places[v].tree, v)));
        ends.sort_unstable();
        // The cycle has two ends in each tree that it meets, and a path there joins them.
        for &[(_, mut u), (_, mut v)] in ends.as_chunks().0 {
            while u != v {
                let deeper = if places[u].depth > places[v].depth { &mut u } else { &mut v };
                edges.push(places[*deeper].to_parent.edge());
                *deeper = graph.head(places[*deeper].to_parent);
            }
        }
    }
}

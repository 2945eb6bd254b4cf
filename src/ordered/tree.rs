//! The tree of lightest ways to the targets, which Dijkstra's search grows only as far as it is
//! needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Dart, Edge, Vertex};
use crate::query::Query;
use crate::work::{QUANTUM, Trail};

/// In the place of a dart: a path to one of several targets ends here.
pub const STOP: Dart = Dart(u32::MAX);
pub const FAR: i128 = i128::MAX / 2;

pub struct Tree {
    /// For each vertex: by how much it is nearer than `FAR`, and its first step. Both start as
    /// zeros, so that the memory of a large graph is not touched.
    nearness: Vec<i128>,
    toward: Vec<u32>,
    heap: BinaryHeap<Reverse<(i128, Vertex)>>,
    /// All distances up to this are exact, and no other is less.
    radius: i128,
    steps: usize,
    /// The one edge that all cycles open with, if there is one. It closes none.
    opening: Option<Edge>,
}

impl Tree {
    pub fn new(query: &Query, targets: &[Vertex]) -> Self {
        let (graph, count) = (&query.graph, query.graph.vertex_count());
        let (mut nearness, mut toward) = (vec![0; count], vec![0; count]);
        targets.iter().for_each(|&v| (nearness[v], toward[v]) = (FAR, STOP.0));
        let mut opening = query
            .toward()
            .into_iter()
            .flat_map(|v| graph.leaving(targets[0]).filter(move |next| next.vertex == v));
        let opening =
            opening.next().filter(|_| opening.next().is_none()).map(|next| next.dart.edge());
        let heap = targets.iter().map(|&target| Reverse((0, target))).collect();
        Self { nearness, toward, heap, radius: 0, steps: 0, opening }
    }

    /// A lower bound on the weight from `v` to a target.
    #[inline]
    pub fn least(&self, v: Vertex) -> i128 {
        self.radius.min(FAR - self.nearness[v])
    }

    /// Whether that bound is exact.
    #[inline]
    pub fn knows(&self, v: Vertex) -> bool {
        FAR - self.nearness[v] <= self.radius
    }

    /// The first step of a lightest way from a vertex that it knows.
    #[inline]
    pub fn toward(&self, v: Vertex) -> Dart {
        Dart(self.toward[v])
    }

    /// Works about half as much again as it has so far.
    pub fn grow(&mut self, query: &Query, trail: &mut Trail) {
        let (before, end) = (self.steps, self.steps + (self.steps / 2).clamp(64, QUANTUM as usize));
        while self.steps < end
            && let Some(Reverse((known, v))) = self.heap.pop()
        {
            let back = if known == FAR - self.nearness[v] { query.graph.incoming(v) } else { &[] };
            for next in back.iter().filter(|next| {
                Some(next.dart.edge()) != self.opening && !query.avoids(next.dart.edge())
            }) {
                let further = known + query.reduced_worth(next.dart.edge());
                if FAR - further > self.nearness[next.vertex] {
                    (self.nearness[next.vertex], self.toward[next.vertex]) =
                        (FAR - further, next.dart.reversed().0);
                    self.heap.push(Reverse((further, next.vertex)));
                }
            }
            self.steps += 2 + 2 * back.len();
        }
        self.radius = self.heap.peek().map_or(FAR, |&Reverse((distance, _))| distance);
        trail.spend(self.steps - before);
    }
}

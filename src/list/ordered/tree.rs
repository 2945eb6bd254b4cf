//! The tree of lightest ways to the targets, which Dijkstra's search grows only as far as it is
//! needed.

use crate::distance::{Dijkstra, Distance, SparseLabels};
use crate::graph::{Dart, Edge, Vertex};
use crate::reduce::Problem;
use crate::work::{QUANTUM, Trail};

/// In the place of a dart: a path to one of several targets ends here.
pub const STOP: Dart = Dart(u32::MAX);
pub const FAR: i128 = <i128 as Distance>::FAR;

pub struct Tree {
    search: Dijkstra<SparseLabels<i128>>,
    /// The first step of each vertex.
    toward: Vec<u32>,
    /// All distances up to this are exact, and no other is less.
    radius: i128,
    steps: usize,
    /// The one edge that all cycles open with, if there is one. It closes none.
    opening: Option<Edge>,
}

impl Tree {
    pub fn new(problem: &Problem, targets: &[Vertex]) -> Self {
        let graph = &problem.graph;
        let mut search = Dijkstra::new(SparseLabels::new(vec![0; graph.vertex_count()]));
        let mut toward = vec![0; graph.vertex_count()];
        for &target in targets {
            search.reach(target.0, 0);
            toward[target] = STOP.0;
        }
        let mut openings =
            problem.goal.toward().into_iter().flat_map(|v| graph.edges_between(targets[0], v));
        let opening = openings.next().filter(|_| openings.next().is_none());
        Self { search, toward, radius: 0, steps: 0, opening }
    }

    /// A lower bound on the weight from `v` to a target.
    #[inline]
    pub fn least(&self, v: Vertex) -> i128 {
        self.radius.min(self.search.distance(v.0))
    }

    /// Whether that bound is exact.
    #[inline]
    pub fn knows(&self, v: Vertex) -> bool {
        self.search.distance(v.0) <= self.radius
    }

    /// The first step of a lightest way from a vertex that it knows.
    #[inline]
    pub fn toward(&self, v: Vertex) -> Dart {
        Dart(self.toward[v])
    }

    /// Works about half as much again as it has so far.
    pub fn grow(&mut self, problem: &Problem, trail: &mut Trail) {
        let before = self.steps;
        let end = before + (before / 2).clamp(64, QUANTUM as usize);
        while self.steps < end
            && let Some((v, distance)) = self.search.settle()
        {
            let incoming = problem.graph.incoming(Vertex(v));
            for back in incoming {
                let edge = back.dart.edge();
                if Some(edge) != self.opening
                    && !problem.avoids(edge)
                    && self.search.reach(back.vertex.0, distance + problem.reduced_worth(edge))
                {
                    self.toward[back.vertex] = back.dart.reversed().0;
                }
            }
            self.steps += 2 + 2 * incoming.len();
        }
        self.radius = self.search.radius();
        trail.spend(self.steps - before);
    }
}

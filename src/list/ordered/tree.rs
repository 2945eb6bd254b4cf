//! The tree of lightest ways from each spot to the targets, which Dijkstra's search grows only as
//! far as it is needed.

use super::measure::Measure;
use crate::distance::{Dijkstra, Distance, SparseLabels};
use crate::graph::{Dart, Edge, Vertex};
use crate::query::Goal;
use crate::reduce::{Problem, Stages};
use crate::work::{QUANTUM, Trail};

/// In the place of a dart: a path to one of several targets ends here.
pub const STOP: Dart = Dart(u32::MAX);
pub const FAR: i128 = <i128 as Distance>::FAR;

pub struct Tree {
    measure: Measure,
    search: Dijkstra<SparseLabels<i128>>,
    /// The first step from each spot.
    toward: Vec<u32>,
    /// All distances up to this are exact, and no other is less.
    radius: i128,
    steps: usize,
    /// The one edge that all cycles open with, if there is one. It closes none.
    opening: Option<Edge>,
    /// The one vertex at which all results end, if there is one. No way goes on from there.
    end: Option<Vertex>,
}

impl Tree {
    /// `None` if each cycle has a root of its own.
    pub fn new(problem: &Problem, stages: &Stages, measure: Measure) -> Option<Self> {
        let targets = match &problem.goal {
            Goal::Cycles => return None,
            Goal::Through(root) | Goal::ThroughEdge(root, _) => std::slice::from_ref(root),
            goal => goal.targets(),
        };
        let graph = &problem.graph;
        let mut search = Dijkstra::new(SparseLabels::new(vec![0; stages.spot_count()]));
        let mut toward = vec![0; stages.spot_count()];
        for &target in targets {
            for stage in (0..stages.count).filter(|&stage| stages.is_final(target, stage)) {
                search.reach(stages.spot(target, stage), 0);
                toward[stages.spot(target, stage) as usize] = STOP.0;
            }
        }
        let mut openings =
            problem.goal.toward().into_iter().flat_map(|v| graph.edges_between(targets[0], v));
        let opening = openings.next().filter(|_| openings.next().is_none());
        let end = targets.first().copied().filter(|_| !problem.goal.passes_targets());
        Some(Self { measure, search, toward, radius: 0, steps: 0, opening, end })
    }

    /// A lower bound on the weight from a spot to a target.
    #[inline]
    pub fn least(&self, spot: u32) -> i128 {
        self.radius.min(self.search.distance(spot))
    }

    /// Whether that bound is exact.
    #[inline]
    pub fn knows(&self, spot: u32) -> bool {
        self.search.distance(spot) <= self.radius
    }

    /// The first step of a lightest way from a spot that it knows.
    #[inline]
    pub fn toward(&self, spot: u32) -> Dart {
        Dart(self.toward[spot as usize])
    }

    /// Works about half as much again as it has so far.
    pub fn grow(&mut self, problem: &Problem, stages: &Stages, trail: &mut Trail) {
        let end = self.steps + (self.steps / 2).clamp(64, QUANTUM as usize);
        self.grow_until(problem, stages, end, FAR, trail);
    }

    /// Works until it has taken `end` steps in all, or knows all spots within a `radius`.
    pub fn grow_until(
        &mut self,
        problem: &Problem,
        stages: &Stages,
        end: usize,
        radius: i128,
        trail: &mut Trail,
    ) {
        let before = self.steps;
        while self.steps < end
            && self.search.radius() <= radius
            && let Some((spot, distance)) = self.search.settle()
        {
            let (v, stage) = stages.at(spot);
            let incoming = problem.graph.incoming(v);
            for back in incoming {
                let edge = back.dart.edge();
                if Some(edge) == self.opening
                    || Some(back.vertex) == self.end
                    || problem.avoids(edge)
                {
                    continue;
                }
                let further = distance + self.measure.of(problem, edge);
                for stage in stages.before(stage, back.dart.reversed()) {
                    let spot = stages.spot(back.vertex, stage);
                    if self.search.reach(spot, further) {
                        self.toward[spot as usize] = back.dart.reversed().0;
                    }
                }
            }
            self.steps += 2 + 2 * incoming.len();
        }
        self.radius = self.search.radius();
        trail.spend(stages.price() * (self.steps - before));
    }
}

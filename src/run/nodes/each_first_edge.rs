//! Lists the results that have several readings, or respect time, by a search for each first edge.

use std::sync::Arc;

use super::followed::Track;
use crate::graph::{Dart, Edge, Output, Vertex};
use crate::list::{Finder, Finding, FirstEdge, FirstEdges};
use crate::plan::{Plan, Planner};
use crate::query::{Class, Reading};
use crate::reduce::{Prefix, Problem, Route};
use crate::run::methods::start_route;
use crate::work::{Lister, Outcome, Trail};

pub struct EachFirstEdge {
    /// Its output is edges, which tell the reading.
    problem: Problem,
    planner: Planner,
    plan: Arc<Plan>,
    first_edges: FirstEdges,
    /// The paths without an edge, which come last.
    lone: Vec<Vertex>,
    search: Option<Box<dyn Lister>>,
    /// In the place of a search: the walks of two edges that are still to be tested.
    pairs: Vec<[Dart; 2]>,
    track: Track,
}

impl EachFirstEdge {
    pub fn new(problem: &Problem, planner: &Planner, plan: &Arc<Plan>, trail: &mut Trail) -> Self {
        let has_lone = problem.first_edges().contains(&problem.key_of_lone_vertices());
        Self {
            problem: problem.clone().output(Output::Edges),
            planner: *planner,
            plan: Arc::clone(plan),
            first_edges: FirstEdges::new(problem, trail),
            lone: if has_lone { problem.lone_vertices() } else { Vec::new() },
            search: None,
            pairs: Vec::new(),
            track: Track::new(),
        }
    }

    /// Starts the search of the next first edge, or has an outcome to report.
    fn open_next(&mut self) -> Option<Outcome> {
        let Self { problem, planner, plan, first_edges, pairs, .. } = self;
        let trail = &mut self.track.trail;
        if let Some(pair) = pairs.pop() {
            return offer(problem, &pair, trail);
        }
        let FirstEdge { dart, edges } = match first_edges.next(problem, trail) {
            Ok(first) => first,
            Err(outcome) => return Some(outcome),
        };
        let prefix = Prefix::of_dart(problem, dart);
        if prefix.is_end(prefix.last()) {
            return offer(problem, &[dart], trail);
        } else if let Some(lasts) = edges.as_ref().and_then(|edges| last_darts(&prefix, edges)) {
            pairs.extend(lasts.into_iter().rev().map(|last| [dart, last]));
            return None;
        }
        trail.spend(64);
        let route = Route::after_dart(problem, dart, edges, &mut trail.steps)?;
        self.search = start_route(plan, planner, route, trail)
            .expect("the last resort of a plan does not give up");
        None
    }

    /// Reads the result that was found, and says whether it is listed in this reading.
    fn is_wanted(&mut self) -> bool {
        let Self { problem, track, .. } = self;
        track.read(&problem.graph);
        let Reading { start, darts } = &track.reading;
        let tries_other_readings = problem.classes().has(Class::Readings);
        track.trail.spend(1 + if tries_other_readings { darts.len() } else { 0 });
        // A cycle of two edges can seem to pass a stop twice.
        let may_miss_stop = darts.len() == 2 && problem.conditions.has(Class::Stops);
        problem.readings.as_ref().is_none_or(|readings| readings.is_first(darts))
            && (!may_miss_stop || problem.accepts(*start, darts))
    }
}

/// Puts a walk on the trail, and finds it if it meets all conditions.
fn offer(problem: &Problem, darts: &[Dart], trail: &mut Trail) -> Option<Outcome> {
    let start = problem.graph.tail(darts[0]);
    trail.spend(8);
    trail.replace(start.0, darts, |dart| dart.edge().0);
    problem.accepts(start, darts).then_some(Outcome::Found)
}

/// The darts of a piece, if each leads from the prefix straight to the end. Most pieces of a ledger
/// are like that, and to set up a search would cost far more than to test each.
fn last_darts(prefix: &Prefix, edges: &[Edge]) -> Option<Vec<Dart>> {
    let graph = &prefix.problem.graph;
    let last_dart = |edge: &Edge| {
        let dart = edge.forward();
        let must_turn = !graph.is_directed() && graph.head(dart) == prefix.last();
        let dart = if must_turn { dart.reversed() } else { dart };
        (graph.tail(dart) == prefix.last() && prefix.is_end(graph.head(dart))).then_some(dart)
    };
    let mut darts: Vec<Dart> = edges.iter().map(last_dart).collect::<Option<_>>()?;
    darts.retain(|dart| prefix.admits(dart.edge()));
    darts.sort_unstable();
    darts.dedup();
    // A path may end where it has come to, if it has several targets.
    (!prefix.problem.goal.passes_targets()).then_some(darts)
}

impl Finder for EachFirstEdge {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        self.track.trail.want_as(trail);
        loop {
            let before = self.track.trail.steps;
            let outcome =
                match self.search.as_mut().map(|search| search.advance(&mut self.track.trail)) {
                    None => self.open_next(),
                    Some(Outcome::Done) => {
                        self.search = None;
                        None
                    }
                    outcome => outcome,
                };
            let is_wanted = outcome == Some(Outcome::Found) && self.is_wanted();
            trail.steps += self.track.trail.steps - before;
            match outcome {
                _ if is_wanted => return Finding::Found,
                None | Some(Outcome::Found) => {}
                Some(Outcome::Paused) => {
                    trail.announce(self.track.trail.stretch());
                    return Finding::Paused;
                }
                Some(Outcome::Done) => {
                    let Some(start) = self.lone.pop() else { return Finding::Done };
                    self.track.reading = Reading { start, darts: Vec::new() };
                    return Finding::Found;
                }
            }
        }
    }

    fn reading(&self) -> &Reading {
        &self.track.reading
    }
}

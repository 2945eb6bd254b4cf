//! The rules about the places that results must pass.

use super::rules::{Rule, Rules};
use crate::graph::{Direction, Vertex};
use crate::plan::ask::Ask;
use crate::query::{Class, Goal, Part, Stop, Stops};
use crate::reduce::Problem;

#[inline]
pub fn simplify_places(problem: &mut Problem, used: &mut Rules) {
    find_contradiction(problem, used);
    let has_edges = problem.conditions.stops().is_some_and(|stops| stops.has_edges());
    if has_edges && problem.part.cell_count() > 0 {
        avoid_rival_edges(problem, used);
        find_contradiction(problem, used);
    }
}

pub fn simplify_any_stop(problem: &mut Problem, ask: Ask, used: &mut Rules) {
    let Some(any) = problem.conditions.any_stop().cloned() else { return };
    let Problem { goal, conditions, .. } = &*problem;
    let are_all = |ends: &[Vertex]| !ends.is_empty() && ends.iter().all(|&v| any.has(v));
    let mut passed = goal.anchor().into_iter().chain(goal.toward());
    let stops = conditions.stops();
    let is_sure = are_all(goal.sources())
        || are_all(goal.targets())
        || any.vertices.len() == problem.asked_vertex_count()
        || passed.any(|v| any.has(v))
        || stops.is_some_and(|stops| any.vertices.iter().any(|&v| stops.of_vertex(v).is_some()));
    if is_sure {
        problem.conditions.remove(Class::AnyStop);
        used.add(Rule::LooseStops);
    } else if any.vertices.is_empty() {
        problem.conditions.remove(Class::AnyStop);
        problem.part = Part::none();
        used.add(Rule::AvoidedStop);
    // The witnesses of what is used take no part.
    } else if !matches!(ask, Ask::Used(_)) && problem.keep_to_first_roots() {
        used.add(Rule::FirstRoots);
    } else if let [only] = any.vertices[..] {
        problem.conditions.remove(Class::AnyStop);
        problem.pass(Stop::Vertex(only));
        used.add(Rule::OneStop);
    }
}

/// A result leaves a vertex by one arc, and comes to it by one. So an arc that it must pass rules
/// out the others. Without directions, that holds at the two ends of all paths.
fn avoid_rival_edges(problem: &mut Problem, used: &mut Rules) {
    let Problem { graph, goal, conditions, .. } = &*problem;
    let source = goal.sources().first().copied().filter(|_| goal.sources().len() == 1);
    let target = goal.targets().first().copied().filter(|_| !goal.passes_targets());
    let mut rivals = Vec::new();
    for stop in conditions.stops().iter().flat_map(|stops| &stops.list) {
        let Stop::Edges(edges) = stop else { continue };
        // One transfer is to cost its window, and not all the others of its accounts.
        if edges.len() == 1 && conditions.has(Class::Window) {
            continue;
        }
        for (direction, v) in Direction::BOTH.into_iter().zip(graph.ends(edges[0])) {
            if graph.is_directed() || [source, target].contains(&Some(v)) {
                let others = graph.onward(direction, v).iter().map(|next| next.dart.edge());
                rivals.extend(others.filter(|&it| !stop.has_edge(it) && !problem.avoids(it)));
            }
        }
    }
    if !rivals.is_empty() {
        problem.unpaid += 8 * rivals.len();
        problem.avoid(&rivals);
        used.add(Rule::RivalEdges);
    }
}

#[inline]
fn find_contradiction(problem: &mut Problem, used: &mut Rules) {
    let Some(stops) = problem.conditions.stops() else { return };
    let rule = if stops.list.iter().any(|stop| is_ruled_out(problem, stop)) {
        Rule::AvoidedStop
    } else if !may_use_all(problem, stops) {
        Rule::NoWay
    } else {
        return;
    };
    problem.part = Part::none();
    used.add(rule);
}

fn is_ruled_out(problem: &Problem, stop: &Stop) -> bool {
    let Some(avoided) = problem.conditions.avoided() else { return false };
    let is_cut_off = |v: Vertex| {
        let mut edges = problem.graph.neighbors(v).iter().map(|next| next.dart.edge());
        !problem.goal.may_stop_at(v) && edges.all(|edge| problem.avoids(edge))
    };
    match stop {
        &Stop::Vertex(v) => avoided.has_vertex(v) || is_cut_off(v),
        Stop::Edges(edges) => edges.iter().all(|&edge| problem.avoids(edge)),
    }
}

fn may_use_all(problem: &Problem, stops: &Stops) -> bool {
    // A path is taken as closed, by an edge from its target to its source.
    let closing = match problem.goal {
        Goal::ThroughEdge(u, v) => Some([u, v]),
        _ => problem.goal.only_ends().map(|[source, target]| [target, source]),
    };
    !stops.has_edges() || stops.may_form_result(&problem.graph, closing, !problem.asks_for_cycles())
}

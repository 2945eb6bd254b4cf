//! The rules about changes and spreads.

use std::sync::Arc;

use super::rules::{Rule, Rules};
use crate::graph::{Edge, In, Out, Time};
use crate::query::{Class, Condition, Spread, Stop};
use crate::reduce::Problem;

/// Only so many stops are looked at.
const MOST_GROUPS: usize = 8;

/// One that all values keep goes. A window stays, since the search in time is built on it.
pub fn drop_loose_rules(problem: &mut Problem, used: &mut Rules) {
    let window = problem.conditions.window().map(|window| Arc::as_ptr(&window.column));
    problem.conditions.retain(|condition| {
        let is_loose = match condition {
            Condition::Change(change) => change.is_loose(),
            Condition::Spread(spread) => {
                window != Some(Arc::as_ptr(&spread.column)) && spread.is_loose()
            }
            _ => false,
        };
        if is_loose {
            used.add(Rule::LooseValues);
        }
        !is_loose
    });
    problem.forget_readings_of_path();
}

/// A result has an edge at each of its ends and stops, and all its others are near those.
pub fn avoid_far_edges(problem: &mut Problem, used: &mut Rules) {
    // The pass over all edges pays only where a search can be lost, and time has a pass of its own.
    let may_be_lost = problem.conditions.has(Class::Stops) && problem.max_length.is_none();
    if !may_be_lost || problem.conditions.has(Class::Step) || problem.is_all_paths {
        return;
    }
    let groups = needed_groups(problem);
    let spreads: Vec<Spread> = problem.conditions.spreads().cloned().collect();
    for spread in spreads {
        let far = far_edges(problem, &spread, &groups);
        problem.unpaid += (4 + groups.len()) * problem.graph.edge_count();
        if !far.is_empty() {
            problem.avoid(&far);
            used.add(Rule::FarEdges);
        }
    }
}

/// Some sets of edges, of each of which a result has one, if it has any edge.
fn needed_groups(problem: &Problem) -> Vec<Vec<Edge>> {
    let Problem { graph, goal, conditions, .. } = problem;
    let at = |direction, v| graph.onward(direction, v).iter().map(|next| next.dart.edge());
    let mut groups = Vec::new();
    for stop in conditions.stops().iter().flat_map(|stops| &stops.list).take(MOST_GROUPS) {
        match stop {
            Stop::Edges(edges) => groups.push(edges.to_vec()),
            &Stop::Vertex(v) => {
                // A loop is both into its vertex and out of it.
                let loops = || graph.edges_between(v, v);
                let is_end = goal.sources().contains(&v) || goal.targets().contains(&v);
                if !is_end {
                    groups.extend([In, Out].map(|way| at(way, v).chain(loops()).collect()));
                }
            }
        }
    }
    if let Some([source, target]) = goal.only_ends() {
        groups.extend([at(Out, source).collect(), at(In, target).collect()]);
    }
    groups
}

/// The edges that are in no window of a spread that holds an edge of each group.
fn far_edges(problem: &Problem, spread: &Spread, groups: &[Vec<Edge>]) -> Vec<Edge> {
    let sorted_values = |group: &Vec<Edge>| {
        let open = group.iter().filter(|&&edge| !problem.avoids(edge));
        let mut values: Vec<Time> = open.map(|&edge| spread.column.time(edge)).collect();
        values.sort_unstable();
        values
    };
    let groups: Vec<Vec<Time>> = groups.iter().map(sorted_values).collect();
    let timeline = spread.column.timeline(&problem.graph);
    let mut covered = Time::MIN;
    let mut far = Vec::new();
    for (&least, dart) in timeline.times.iter().zip(&timeline.darts) {
        let most = spread.until(least);
        let is_held = |values: &Vec<Time>| {
            values.get(values.partition_point(|&value| value < least)).is_some_and(|&it| it <= most)
        };
        if groups.iter().all(is_held) {
            covered = most;
        } else if least > covered && dart.is_forward() && !problem.avoids(dart.edge()) {
            far.push(dart.edge());
        }
    }
    far
}

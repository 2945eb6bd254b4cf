//! Takes the readings out of a problem whose results have several.
//!
//! Such a problem is searched once for each first edge. The *unread* problem has the same results
//! in another form, with other keys, and is open to the methods for plain cycles and paths.

use std::sync::Arc;

use super::problem::Problem;
use crate::query::{Class, Condition, Goal, Pattern, Query, Reading, Readings, Stop};

pub struct Unread {
    pub problem: Problem,
    /// Those of the problem that was asked.
    readings: Arc<Readings>,
    /// True if it has a result once for each reading that matches.
    pub has_repeats: bool,
}

impl Unread {
    /// For a whole problem that has no condition left that depends on the reading, or for cycles
    /// with a `pattern` that each reading of a result matches.
    pub fn plain(asked: &Problem, pattern: Option<Pattern>) -> Option<Self> {
        let mut query = without_pattern(asked);
        if asked.is_all_paths {
            query.goal = Goal::AllPaths;
        } else if asked.goal.is_cycles() {
            query.goal = anchor(&mut query);
        }
        let mut problem = Problem::new(query, None);
        if let Some(pattern) = pattern {
            problem.conditions.push(Condition::Pattern(pattern.into()));
        }
        Self::new(asked, problem, false)
    }

    /// For all cycles, with a `pattern` that lets fewer edges be the first.
    pub fn with_other_readings(asked: &Problem, pattern: Pattern) -> Option<Self> {
        let query = without_pattern(asked).with(Condition::Pattern(pattern.into()));
        Self::new(asked, query.into(), false)
    }

    /// For all paths: those from each end that the pattern lets them start at.
    pub fn from_both_ends(asked: &Problem) -> Option<Self> {
        let mut problem = asked.clone();
        problem.readings = Some(asked.readings.as_ref()?.only_forward().into());
        let is_target = |v| asked.goal.targets().binary_search(v).is_ok();
        Self::new(asked, problem, asked.goal.sources().iter().any(is_target))
    }

    fn new(asked: &Problem, mut problem: Problem, has_repeats: bool) -> Option<Self> {
        problem.is_weighted = asked.is_weighted;
        problem.factors = asked.factors.clone();
        Some(Self { problem, readings: Arc::clone(asked.readings.as_ref()?), has_repeats })
    }

    /// Makes `result` what one of its own results is in the problem that was asked. Says whether
    /// that is listed there, which a repeat is not.
    #[inline]
    pub fn read(&self, found: &Reading, result: &mut Reading) -> bool {
        let (start, darts) = self.problem.without_apex(found.start, &found.darts);
        result.start = start;
        darts.clone_into(&mut result.darts);
        if self.has_repeats {
            return self.readings.is_first(darts);
        }
        self.readings.turn_to_first(result);
        true
    }
}

fn without_pattern(asked: &Problem) -> Query {
    let mut conditions = asked.conditions.clone();
    conditions.remove(Class::Pattern);
    Query {
        graph: Arc::clone(&asked.graph),
        goal: asked.goal.clone(),
        min_length: asked.min_length,
        max_length: asked.max_length.unwrap_or(u32::MAX),
        conditions,
        part: asked.part.clone(),
        output: asked.output,
    }
}

/// The goal of cycles that start at one of their stops, if they have any.
fn anchor(query: &mut Query) -> Goal {
    let Query { graph, conditions, .. } = query;
    let mut stops = conditions.take_stops();
    // A stop of several edges must be the goal's, or a cycle of two edges could pass it twice.
    stops.sort_by_key(|stop| if let Stop::Edges(edges) = stop { edges.len() } else { 0 });
    let goal = match stops.last() {
        None => Goal::Cycles,
        Some(&Stop::Vertex(v)) => Goal::Through(v),
        Some(Stop::Edges(edges)) => {
            let [u, v] = graph.ends(edges[0]);
            if graph.edges_between(u, v).count() == edges.len() {
                stops.pop();
            }
            Goal::ThroughEdge(u, v)
        }
    };
    conditions.pass(stops);
    goal
}

//! What makes a query hard for any program, and not only for this one.

use crate::graph::{Graph, is_acyclic_without};
use crate::query::{Class, Classes, Goal};
use crate::reduce::Problem;

/// What the negative weights of a graph allow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    Potentials,
    NegativeCycle,
    NegativeEdge,
}

impl Signs {
    fn of(graph: &Graph) -> Option<Self> {
        let weights = graph.weights().filter(|weights| weights.has_negative())?;
        Some(match weights.potentials(graph) {
            Some(_) => Self::Potentials,
            None if graph.is_directed() => Self::NegativeCycle,
            None => Self::NegativeEdge,
        })
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Potentials => "some are negative, but no cycle is, so there are potentials",
            Self::NegativeCycle => "the graph has a negative cycle, so there are no potentials",
            Self::NegativeEdge => "a negative edge has no direction, so there are no potentials",
        }
    }
}

/// The facts of a simplified problem that decide which questions are NP-hard in general.
pub struct Obstacles<'a> {
    problem: &'a Problem,
    pub signs: Option<Signs>,
    is_acyclic: bool,
}

impl<'a> Obstacles<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let graph = problem.asked_graph();
        let is_acyclic = graph.is_directed() && is_acyclic_without(&graph, None);
        Self { problem, signs: Signs::of(&graph), is_acyclic }
    }

    /// The options with which it is hard to tell whether there is any result.
    pub fn to_any_result(&self) -> Vec<&'static str> {
        self.with_more_stops(0)
    }

    /// Whether it is hard to find the lightest result, even without any condition.
    pub fn hinder_order(&self) -> bool {
        self.signs.is_some_and(|signs| signs != Signs::Potentials)
    }

    /// Whether it is hard to tell if some result has a given edge.
    pub fn hinder_used(&self) -> bool {
        !self.with_more_stops(1).is_empty()
    }

    /// Whether it is hard to count the results, and to find the longest.
    pub fn hinder_counts(&self) -> bool {
        let conditions = &self.problem.conditions;
        let has_total = self.problem.classes().has_any_of(Classes::TOTALS);
        !conditions.is_rings() && (!self.is_acyclic || has_total || conditions.is_chordless())
    }

    fn with_more_stops(&self, more: usize) -> Vec<&'static str> {
        let problem = self.problem;
        let conditions = &problem.conditions;
        if conditions.is_rings() {
            return Vec::new();
        }
        // Where no end is given, the first stops can serve as ends.
        let free_stops =
            if problem.is_all_paths { 2 } else { usize::from(problem.goal == Goal::Cycles) };
        let stops = conditions.stops().map_or(0, |stops| stops.list.len()) + more;
        let stops = stops.saturating_sub(free_stops);
        let has_times = conditions.has(Class::Step);
        let is_one_way = has_times || (problem.graph.is_directed() && !problem.is_two_way);
        let has_least = conditions.has(Class::AtLeast);
        let has_most = conditions.has(Class::AtMost);
        let has_wait = conditions.step().is_some_and(|step| step.max.is_some());
        let has_loop = conditions.pattern().is_some_and(|pattern| pattern.longest.is_none());
        // In an acyclic graph every walk is a path.
        let has_cycles = !self.is_acyclic;
        let further_totals = Classes::of(&[Class::MoreBudgets, Class::MoreTotals]);
        let causes = [
            (has_most && self.hinder_order(), "max_weight and no potentials"),
            (has_least && (has_cycles || has_most || conditions.has(Class::Budget)), "min_weight"),
            (has_cycles && problem.has_min_length(), "min_length"),
            (has_cycles && is_one_way && stops > 0, "a stop and directions or times"),
            (!is_one_way && stops > 1, "many stops"),
            (
                conditions.is_chordless() && (stops > 0 || (has_cycles && is_one_way)),
                "no chords, and directions or a stop",
            ),
            (has_cycles && has_wait, "max_wait"),
            (has_cycles && conditions.has(Class::Changes), "a Step"),
            (conditions.classes().has_any_of(further_totals), "several totals"),
            (
                has_cycles && is_one_way && free_stops == 0 && conditions.has(Class::AnyStop),
                "through_any and directions or times",
            ),
            (has_cycles && has_loop, "a pattern that has * or +"),
        ];
        causes.into_iter().filter_map(|(holds, words)| holds.then_some(words)).collect()
    }
}

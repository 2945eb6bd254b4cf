//! The order of the rules, and those that are neither about lengths nor about totals.

use super::lengths::tighten_lengths;
use super::rules::{Rule, Rules};
use super::totals::{add_reduced_budget, compare_equal_weights_by_length, drop_needless_totals};
use crate::count::Per;
use crate::plan::ask::Ask;
use crate::query::{Class, Classes, Goal, Part};
use crate::reduce::Problem;

#[inline]
pub fn simplify(problem: &mut Problem, ask: Ask) -> Rules {
    let mut used = Rules::default();
    problem.is_weighted &= ask != Ask::OrderByLength;
    if let Some(longest) = problem.conditions.pattern().and_then(|pattern| pattern.longest)
        && longest < problem.longest()
    {
        problem.max_length = Some(longest);
        used.add(Rule::PatternLength);
    }
    let has_totals = problem.classes().has_any_of(Classes::TOTALS);
    if has_totals {
        drop_needless_totals(problem, &mut used);
    }
    if matches!(ask, Ask::Order | Ask::Longest) {
        compare_equal_weights_by_length(problem, &mut used);
    }
    let only_lists = matches!(ask, Ask::Iterate | Ask::Exhaust);
    // The facts of a whole ledger would cost more than its windows do.
    if (problem.classes().has_any_of(Classes::LENGTHS) || !only_lists)
        && !problem.conditions.has(Class::Step)
    {
        tighten_lengths(problem, ask, &mut used);
    }
    if has_totals {
        add_reduced_budget(problem, &mut used);
    }
    if !may_use_all_stops(problem) {
        problem.part = Part::none();
        used.add(Rule::NoWay);
    }
    if problem.graph.is_directed() && wants_two_way(problem, ask) && is_two_way(problem, ask) {
        problem.is_two_way = true;
        used.add(Rule::TwoWay);
    }
    used
}

#[inline]
fn may_use_all_stops(problem: &Problem) -> bool {
    let Some(stops) = problem.conditions.stops().filter(|stops| stops.has_edges()) else {
        return true;
    };
    // A path is taken as closed, by an edge from its target to its source.
    let closing = match problem.goal {
        Goal::ThroughEdge(u, v) => Some([u, v]),
        _ => problem.goal.only_ends().map(|[source, target]| [target, source]),
    };
    stops.may_form_result(&problem.graph, closing, !problem.asks_for_cycles())
}

/// Whether the methods for undirected graphs would serve better.
fn wants_two_way(problem: &Problem, ask: Ask) -> bool {
    match ask {
        Ask::Iterate | Ask::Exhaust => problem.max_length.is_none() || problem.has_min_length(),
        Ask::Order | Ask::OrderByLength | Ask::Used(Per::Edge) => false,
        // The states do not know which way an edge is walked, unless all cycles come both ways.
        Ask::Tally(Per::Edge | Per::EdgeByLength) => {
            problem.goal.is_cycles() && problem.goal.toward().is_none() && problem.part.is_whole()
        }
        Ask::Longer | Ask::Tally(_) | Ask::Used(_) | Ask::Sample | Ask::Longest => true,
    }
}

/// Whether each arc has an opposite, and nothing that is asked tells the two apart.
fn is_two_way(problem: &Problem, ask: Ask) -> bool {
    let Problem { graph, conditions, .. } = problem;
    let symmetric = (Classes::OF_CELLS | Classes::LENGTHS).and(&[Class::Stops]);
    if !problem.classes().are_within(symmetric)
        || problem.readings.is_some()
        || conditions.stops().is_some_and(|stops| stops.has_edges())
    {
        return false;
    }
    let Some(opposites) = graph.opposites() else { return false };
    let mut avoided = conditions.avoided().into_iter().flat_map(|avoided| avoided.edges());
    let weighs_as_opposite = |arc| problem.worth(arc) == problem.worth(opposites[arc]);
    avoided.all(|arc| problem.avoids(opposites[arc]))
        && (ask != Ask::Longest || graph.edges().all(weighs_as_opposite))
}

//! The order of the rules, and the one about arcs that run both ways.

use super::lengths::tighten_lengths;
use super::patterns::simplify_pattern;
use super::places::{simplify_any_stop, simplify_places};
use super::rules::{Rule, Rules};
use super::times::simplify_times;
use super::totals::{add_reduced_budget, compare_equal_weights_by_length, drop_needless_totals};
use super::values::{avoid_far_edges, drop_loose_rules};
use crate::count::Per;
use crate::plan::ask::Ask;
use crate::query::{Class, Classes};
use crate::reduce::Problem;

#[inline]
pub fn simplify(problem: &mut Problem, ask: Ask) -> Rules {
    let mut used = Rules::default();
    problem.unpaid = 0;
    problem.is_weighted &= ask != Ask::OrderByLength;
    if problem.conditions.has(Class::Pattern) {
        simplify_pattern(problem, &mut used);
    }
    if problem.conditions.classes().has_any_of(Classes::of(&[Class::Changes, Class::Spreads])) {
        drop_loose_rules(problem, &mut used);
    }
    if problem.conditions.has(Class::AnyStop) {
        simplify_any_stop(problem, ask, &mut used);
    }
    if problem.conditions.has(Class::Spreads) {
        avoid_far_edges(problem, &mut used);
    }
    simplify_places(problem, &mut used);
    let has_totals = problem.classes().has_any_of(Classes::TOTALS);
    if has_totals {
        drop_needless_totals(problem, &mut used);
    }
    if ask.is_order() || ask == Ask::Longest {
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
    if problem.conditions.has(Class::Step) {
        simplify_times(problem, ask, &mut used);
    }
    if problem.graph.is_directed() && wants_two_way(problem, ask) && is_two_way(problem, ask) {
        problem.is_two_way = true;
        used.add(Rule::TwoWay);
    }
    used
}

/// Whether the methods for undirected graphs would serve better.
fn wants_two_way(problem: &Problem, ask: Ask) -> bool {
    match ask {
        Ask::Iterate | Ask::Exhaust => problem.max_length.is_none() || problem.has_min_length(),
        Ask::Order | Ask::OrderByWeight | Ask::OrderByLength | Ask::Used(Per::Edge) => false,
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
    let mut avoided = conditions.avoided().into_iter().flat_map(|avoided| avoided.edges(graph));
    let weighs_as_opposite = |arc| problem.worth(arc) == problem.worth(opposites[arc]);
    let factor = |arc| problem.factors.of_edge(arc);
    let counts_as_opposite = |arc| factor(arc) == factor(opposites[arc]);
    avoided.all(|arc| problem.avoids(opposites[arc]))
        && (!matches!(ask, Ask::Tally(_))
            || problem.factors.are_ones()
            || graph.edges().all(counts_as_opposite))
        && (ask != Ask::Longest || graph.edges().all(weighs_as_opposite))
}

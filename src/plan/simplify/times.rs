//! The rules for a query with times. Each first edge has a search of its own there, so whatever
//! can be ruled out once saves many searches.

use super::rules::{Rule, Rules};
use crate::distance::{Ends, least_distance};
use crate::plan::ask::Ask;
use crate::query::{Ban, Class, Part, Step};
use crate::reduce::{InTime, Problem, events_near_ends};

pub fn simplify_times(problem: &mut Problem, ask: Ask, used: &mut Rules) {
    let Some(step) = problem.conditions.step().cloned() else { return };
    if problem.min_length > problem.longest() {
        problem.part = Part::none();
        used.add(Rule::NoLength);
    }
    let has_heavy_edges = problem
        .conditions
        .budget()
        .is_some_and(|budget| budget.cost(budget.column.extremes()[1]) > budget.limit);
    if let Some(budget) = problem.conditions.budget().filter(|_| has_heavy_edges) {
        problem.ban(Ban::Heavy(budget.clone()));
        used.add(Rule::HeavyEdges);
    }
    let conditions = &problem.conditions;
    let has_ends = !problem.goal.is_cycles() && !problem.is_all_paths;
    if has_ends && ask.is_order() && !problem.is_weighted {
        let ends = Ends { sources: problem.goal.sources(), targets: problem.goal.targets() };
        let beyond = problem.longest() + 1;
        problem.least_length = least_distance(&problem.graph, ends, None, beyond, &mut 0);
    }
    // Without a span, each first edge would look at the whole ledger.
    let has_span = conditions.has(Class::Window) || step.max.is_some();
    let is_worth_a_pass = conditions.has(Class::Stops)
        || (conditions.has(Class::Budget) && !has_span)
        || (has_heavy_edges && !has_ends)
        || (has_ends && matches!(ask, Ask::Used(_)));
    // A part would pay for the whole ledger, however few first edges it has.
    let is_cheap =
        problem.part.is_whole() || (conditions.has(Class::Stops) && conditions.has(Class::Window));
    if is_worth_a_pass && is_cheap && problem.part.cell_count() > 0 {
        keep_to_excerpt(problem, &step, used);
    }
}

fn keep_to_excerpt(problem: &mut Problem, step: &Step, used: &mut Rules) {
    let mut events = events_near_ends(problem, step);
    problem.unpaid += 4 * events.len() + InTime::new(problem, step).sift(&mut events);
    let timeline = problem.timeline(step);
    if events.len() < timeline.len() as usize {
        let ban = Ban::outside(timeline.excerpt(&problem.graph, &events), &problem.graph);
        problem.ban(ban);
        used.add(Rule::OutOfTime);
    }
}

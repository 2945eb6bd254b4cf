//! The rules for a query with times. Each first edge has a search of its own there, so whatever
//! can be ruled out once saves many searches.

use super::rules::{Rule, Rules};
use crate::plan::ask::Ask;
use crate::query::{Ban, Class, Part};
use crate::reduce::{InTime, Problem, events_near_ends};

pub fn simplify_times(problem: &mut Problem, ask: Ask, used: &mut Rules) {
    let Some(step) = problem.conditions.step().cloned() else { return };
    if problem.min_length > problem.longest() {
        problem.part = Part::none();
        used.add(Rule::NoLength);
    }
    if let Some(budget) = problem.conditions.budget()
        && budget.cost(budget.column.extremes()[1]) > budget.limit
    {
        problem.ban(Ban::Heavy(budget.clone()));
        used.add(Rule::HeavyEdges);
    }
    let conditions = &problem.conditions;
    // Without a span, each first edge would look at the whole ledger.
    let has_span = conditions.has(Class::Window) || step.max.is_some();
    let has_ends = !problem.goal.is_cycles() && !problem.is_all_paths;
    let is_worth_a_pass = conditions.has(Class::Stops)
        || (has_ends && !has_span && conditions.has(Class::Budget))
        || (has_ends && matches!(ask, Ask::Used(_)));
    if is_worth_a_pass && problem.part.cell_count() > 0 {
        let mut events = events_near_ends(problem, &step);
        InTime::new(problem, &step).sift(&mut events);
        let timeline = step.column.timeline(&problem.graph);
        let ban = Ban::all_but(events.iter().map(|&at| timeline.darts[at as usize].edge()));
        problem.ban(ban);
        used.add(Rule::OutOfTime);
    }
}

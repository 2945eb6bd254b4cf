//! The rules about bounds on totals.

use super::rules::{Rule, Rules};
use crate::graph::{Column, Potentials, Vertex};
use crate::list::BellmanFord;
use crate::query::{Budget, Class, Condition, Goal, Part, Side, Total};
use crate::reduce::Problem;

/// A bound that no result can break goes. One on equal values becomes a bound on length.
pub fn drop_needless_totals(problem: &mut Problem, used: &mut Rules) {
    let mut conditions = std::mem::take(&mut problem.conditions);
    conditions.retain(|condition| match condition {
        // An earlier plan has added that one.
        Condition::Budget(budget) if budget.is_reduced() => false,
        Condition::Budget(budget) => is_budget_needed(problem, budget, used),
        Condition::Total(total) => {
            total.is_budgeted = false;
            if !is_limit_needed(problem, total, used) {
                total.limit = None;
                total.leeway = None;
            }
            total.limit.is_some() || total.is_sought
        }
        _ => true,
    });
    problem.conditions = conditions;
}

fn is_budget_needed(problem: &mut Problem, budget: &Budget, used: &mut Rules) -> bool {
    let [lightest, heaviest] = budget.column.extremes();
    // So many edges keep the budget, whichever they are.
    let sure = budget.limit.checked_div(budget.cost(heaviest)).unwrap_or(u64::MAX);
    let sure = problem.inner_length(sure.try_into().unwrap_or(u32::MAX));
    let least =
        u64::from(problem.asked_length(problem.min_length)).saturating_mul(budget.cost(lightest));
    if least > budget.limit {
        problem.part = Part::none();
        used.add(Rule::NoWeight);
    } else if sure >= problem.longest()
        || budget.covers(budget.column.heaviest_result(&problem.graph))
    {
        used.add(Rule::LooseWeight);
    } else if lightest == heaviest {
        problem.max_length = Some(sure);
        used.add(Rule::EqualWeights);
    } else {
        return true;
    }
    false
}

fn is_limit_needed(problem: &mut Problem, total: &Total, used: &mut Rules) -> bool {
    let Some(limit) = total.limit else { return false };
    let may_be_lone = problem.goal.sources().iter().any(|&v| problem.goal.may_stop_at(v));
    let shortest = i128::from(problem.asked_length(problem.min_length).max((!may_be_lone).into()));
    let longest = i128::from(problem.asked_length(problem.longest()));
    let [one, other] = total.column.extremes().map(|edge| total.term(edge));
    let sums = [one * shortest, one * longest, other * shortest, other * longest];
    if sums.iter().all(|&sum| sum <= limit) || (limit > 0 && limit >= total.column.extent().total) {
        used.add(Rule::LooseWeight);
    } else if sums.iter().all(|&sum| sum > limit) {
        problem.part = Part::none();
        used.add(Rule::NoWeight);
    } else if one == other && one > 0 {
        problem.max_length = Some(problem.inner_length((limit / one) as u32));
        used.add(Rule::EqualWeights);
    } else if one == other {
        problem.min_length = problem.inner_length(-limit.div_euclid(-one) as u32);
        used.add(Rule::EqualWeights);
    } else {
        return true;
    }
    false
}

pub fn compare_equal_weights_by_length(problem: &mut Problem, used: &mut Rules) {
    let Some(weights) = problem.weights() else { return };
    let [lightest, heaviest] = weights.extremes();
    if lightest == heaviest && weights.rounded(lightest) >= 0.0 {
        problem.is_weighted = false;
        used.add(Rule::EqualWeights);
    }
}

/// The potentials of a column with negative values, if it has any and they are of use.
pub fn potentials<'a>(problem: &Problem, column: &'a Column) -> Option<&'a Potentials> {
    // Short cycles have a method that is faster than finding them.
    let is_short = problem.goal == Goal::Cycles
        && problem.max_length.is_some_and(|max| max <= BellmanFord::MOST_EDGES);
    if !column.has_negative() || is_short || problem.is_all_paths || problem.goes_by_first_edge() {
        return None;
    }
    column.potentials(&problem.graph)
}

/// With potentials, an upper limit gives a budget, which keeps searches near their ends.
pub fn add_reduced_budget(problem: &mut Problem, used: &mut Rules) {
    let Some(total) = problem.conditions.total(Side::AtMost).cloned() else { return };
    let Some(mut limit) = total.outer_limit().filter(|_| !problem.conditions.has(Class::Budget))
    else {
        return;
    };
    let Some(potentials) = potentials(problem, &total.column) else { return };
    used.add(Rule::Potentials);
    let goal = &problem.goal;
    let potential = |v: &Vertex| potentials.of_vertices[*v];
    limit += goal.sources().iter().map(potential).max().unwrap_or(0);
    limit -= goal.targets().iter().map(potential).min().unwrap_or(0);
    if limit < 0 {
        problem.part = Part::none();
        return;
    }
    let budget = Budget::reduced(&total.column, limit);
    let has_fixed_ends = goal.is_cycles() || goal.only_ends().is_some();
    let is_budgeted = has_fixed_ends && !budget.drops_bits() && total.leeway.is_none();
    problem.conditions.remove(Class::AtMost);
    problem.conditions.push_front(Condition::Total(Total { is_budgeted, ..total }));
    problem.conditions.push(Condition::Budget(budget));
}

//! The floor under a listing. Where a search can be lost, and is, it gives way to a race with the
//! obvious other ways to ask: for the short results first, or for more results and a test of each.

use std::sync::Arc;

use super::ask::Ask;
use super::hardness::may_be_lost;
use super::method::Method;
use super::planner::Planner;
use super::tree::{Contest, Plan, Runner};
use crate::query::{Class, Classes, Side, Step};
use crate::reduce::Problem;
use crate::work::{Reward, Share};

/// A search wastes the steps beyond these: under a `min_length`, whose results are cheap if they
/// come at all, and under any other condition.
const FOR_LONG_RESULTS: Reward = Reward::Steps(12);
const FOR_RESULTS: Reward = Reward::Results { per_item: 3, per_result: 1 << 12 };
/// The negative cycles among so few may all be wanted, and a race would only slow that.
const FEW_VERTICES: usize = 24;
/// In events.
const LONG_LEDGER: u32 = 1 << 15;

impl Planner {
    /// The race that takes over from a search that has stayed fruitless. Which of its methods will
    /// find a result is a guess. The first is that search again.
    pub(crate) fn rescue(&self, problem: &Problem, ask: Ask) -> Contest {
        use Method::*;
        let reward = reward(problem, ask);
        let share = Share::at_odds(2).rewarding(reward);
        let complete = |plan, share| Runner {
            goes_alone_after: self.memory_for_results(),
            ..Runner::new(plan, share)
        };
        let partial = |method: Method| Runner { is_partial: true, ..Runner::new(method, share) };
        let wants_long = wants_long(problem, ask);
        let is_lost = ask == Ask::Iterate && may_be_lost(problem);
        // The setup of a search cannot be interrupted, so it must first be earned.
        let setup = if is_lost { 32 * problem.setup_cost() as u64 } else { 0 };
        let mut runners = vec![complete(self.search(problem, ask), share.after(setup))];
        if is_lost {
            for filter in self.filters(problem) {
                runners.push(complete(filter, Share::at_odds(5).after(setup).rewarding(reward)));
            }
        }
        let mut lead = 0;
        let mut enter = |runner: Runner| {
            lead = if runner.attempt.is_none() { runners.len() } else { lead };
            runners.push(runner);
        };
        let has_stops = problem.conditions.has(Class::Stops);
        if ask == Ask::Iterate && (wants_long || has_stops) && self.may_use(Diagram, problem) {
            // An attempt cannot be resumed, so the first must be worth the making.
            let attempt = long_wait(problem);
            let odds = if wants_long { 1 } else { 4 };
            let share =
                Share { advance: attempt + 1, is_against_all: true, ..Share::at_odds(odds) };
            let runner = Runner::new(Diagram, share.rewarding(Reward::Steps(2)));
            enter(Runner { attempt: Some(attempt), goes_alone_after: 0, ..runner });
        }
        // Free neighbors tell little where time decides which edges can follow.
        if wants_long && !problem.conditions.has(Class::Step) && self.may_use(LongFirst, problem) {
            enter(complete(self.by_pieces(problem, LongFirst), share));
        }
        if wants_long && self.may_use(Rotations, problem) {
            enter(partial(Rotations));
        }
        if is_lost && self.allows(Bands) && has_budget_of_weights(problem) {
            enter(complete(Plan::Later(Ask::OrderByWeight), share));
        }
        if is_lost && self.allows(Bands) {
            let share = Share { odds: if wants_long { 2 } else { 1 }, ..share };
            enter(complete(Plan::Later(Ask::OrderByLength), share));
        }
        if is_lost && problem.max_length.is_none() && self.may_use(NegativeCycle, problem) {
            enter(partial(NegativeCycle));
        }
        Contest { runners, lead, is_ordered: false }
    }

    /// A filter for each condition that is dear to prune by. Without it, a search may list its
    /// results so much faster that a test of each is the better way.
    pub(super) fn filters(&self, problem: &Problem) -> impl Iterator<Item = Plan> {
        let classes = if self.allows(Method::Filter) { problem.classes() } else { Classes::NONE };
        // Only the pattern tells in which reading a result is listed.
        let classes = classes
            .set(Class::Pattern, classes.has(Class::Pattern) && !classes.has(Class::Readings));
        let dear = [
            Class::Stops,
            Class::AnyStop,
            Class::AtMost,
            Class::AtLeast,
            Class::MoreTotals,
            Class::Changes,
            Class::Spreads,
            Class::Pattern,
        ];
        let dear = dear.into_iter().filter(move |&class| classes.has(class));
        dear.map(|class| filter_for(class, problem, Ask::Exhaust))
    }
}

/// The plan that lists a problem without a class of conditions, and tests each result.
pub(super) fn filter_for(class: Class, problem: &Problem, ask: Ask) -> Plan {
    // Only without all of these is a result found once, and not searched for from each first edge.
    let is_read = class == Class::Changes
        && problem.goes_by_first_edge()
        && !problem.conditions.has(Class::Step);
    let dropped = if is_read { &[class, Class::Pattern, Class::Spreads][..] } else { &[class] };
    let kept = Classes::ALL - Classes::of(dropped);
    Plan::Filter(kept, Arc::new(Plan::Later(ask)))
}

/// Then the lightest results are those that are most likely to keep it.
fn has_budget_of_weights(problem: &Problem) -> bool {
    problem.budget_of_weights().is_some() && !problem.conditions.has(Class::Step)
}

fn wants_long(problem: &Problem, ask: Ask) -> bool {
    problem.has_min_length() || ask == Ask::Longer
}

fn reward(problem: &Problem, ask: Ask) -> Reward {
    if wants_long(problem, ask) { FOR_LONG_RESULTS } else { FOR_RESULTS }
}

fn long_wait(problem: &Problem) -> u64 {
    (1 << 20) + 64 * problem.setup_cost() as u64
}

/// `None` if a search is to go on however fruitless it is. A fall-back cannot replay a search whose
/// limit falls.
#[inline]
pub fn patience(problem: &Problem, ask: Ask) -> Option<Share> {
    let is_sought = |side| problem.conditions.total(side).is_some_and(|total| total.is_sought);
    let has_times = problem.conditions.has(Class::Step);
    let may_fall_back = match ask {
        Ask::Iterate => may_be_lost(problem) || (problem.has_min_length() && !has_times),
        Ask::Longer => !has_times,
        _ => false,
    };
    if !may_fall_back || Side::BOTH.into_iter().any(is_sought) {
        return None;
    }
    // Without a bound on length, a search under a negative limit has next to nothing to prune by.
    let is_blind = problem.max_length.is_none()
        && problem.conditions.total(Side::AtMost).is_some_and(|total| !total.is_budgeted);
    let wait = long_wait(problem) / if is_blind { 8 } else { 1 };
    Some(Share::fall_back(2).in_turns_of(wait).rewarding(reward(problem, ask)))
}

/// Whether the rescue is to come at once, which it may only without a bound on length.
pub fn is_lost_from_the_start(problem: &Problem) -> bool {
    // Without a span, each first edge has most of a ledger to search. In a long one, a single search
    // then costs more than many short results do.
    let is_long = |step: &Step| step.max.is_none() && problem.timeline(step).len() > LONG_LEDGER;
    let has_long_ledger =
        || !problem.conditions.has(Class::Window) && problem.conditions.step().is_some_and(is_long);
    let knows_negative_cycle =
        || problem.graph.vertex_count() > FEW_VERTICES && Method::NegativeCycle.applies(problem);
    problem.max_length.is_none() && (has_long_ledger() || knows_negative_cycle())
}

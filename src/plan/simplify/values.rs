//! The rules about changes and spreads.

use std::sync::Arc;

use super::rules::{Rule, Rules};
use crate::query::Condition;
use crate::reduce::Problem;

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

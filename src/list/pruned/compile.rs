//! Puts together the search for the conditions that bind. The common cases have a loop of their own.

use super::blocking::{AsAsked, Blocking, DeadEndsToo, PathOnly};
use super::pruners::{
    Changing, Foresight, Heading, InStep, Matching, MinLength, Pruner, Several, StopsInTime,
    WithinBudget, WithinSpread, WithinTotal,
};
use crate::list::kernel::Limits;
use crate::query::{Class, Classes, Conditions, Side};
use crate::reduce::Problem;

/// What the plan says of a search.
#[derive(Clone, Copy)]
pub struct Options {
    pub kernel: Limits,
    /// Whether to look for long results first, and to prune by the least length.
    pub is_long_first: bool,
}

/// Something that is built for one type of search.
pub trait Build {
    type Output;

    fn build<B: Blocking>(self, pruner: impl Pruner) -> Self::Output;
}

pub fn compile<T: Build>(
    problem: &Problem,
    binding: Classes,
    options: Options,
    builder: T,
) -> T::Output {
    let conditions = &problem.conditions;
    let budget = conditions.budget().filter(|_| binding.has(Class::Budget));
    let stops = conditions.stops().filter(|_| binding.has(Class::Stops));
    let heading = stops.map(|stops| Heading::new(stops, budget));
    let budget = budget.map(WithinBudget::new);
    let min_length = options.is_long_first.then(MinLength::default);
    let [upper, lower] = Side::BOTH.map(|side| WithinTotal::new(conditions.total(side)?));
    let step = conditions.step().map(|step| {
        (InStep::new(step), stops.map(|stops| StopsInTime::new(stops, step, &problem.graph)))
    });
    let pattern = conditions.pattern().map(Matching::new);
    if binding.has_any_of(Classes::FURTHER_RULES) {
        let firsts = ((budget, (heading, min_length)), ((upper, lower), (step, pattern)));
        return builder.build::<AsAsked>((firsts, for_further_rules(conditions)));
    }
    let allows_chords = !conditions.is_chordless();
    let is_free = !binding.has(Class::MaxLength) && !binding.has(Class::Chordless);
    match (budget, (heading, min_length), (upper, lower), (step, pattern)) {
        (None, (None, None), (None, None), (None, None)) if is_free => {
            builder.build::<DeadEndsToo>(())
        }
        (None, (None, None), (None, None), (None, None)) if allows_chords => {
            builder.build::<PathOnly>(())
        }
        (None, (None, None), (None, None), (None, None)) => builder.build::<AsAsked>(()),
        (Some(budget), (None, None), (None, None), (None, None)) => {
            builder.build::<AsAsked>(budget)
        }
        (None, (None, None), (None, None), (None, Some(pattern))) => {
            builder.build::<AsAsked>(pattern)
        }
        (None, (None, None), (Some(total), None) | (None, Some(total)), (None, None)) => {
            builder.build::<AsAsked>(total)
        }
        (budget, places, (None, None), (None, None)) => builder.build::<AsAsked>((budget, places)),
        (budget, places, totals, readings) => {
            builder.build::<AsAsked>(((budget, places), (totals, readings)))
        }
    }
}

fn for_further_rules(conditions: &Conditions) -> impl Pruner + use<> {
    let budgets = Several::from_iter(conditions.more_budgets().map(WithinBudget::new));
    let totals = Several::from_iter(conditions.more_totals().filter_map(WithinTotal::new));
    let changes = Several::from_iter(conditions.changes().map(Changing::new).map(Foresight::new));
    let spreads =
        Several::from_iter(conditions.spreads().map(WithinSpread::new).map(Foresight::new));
    ((budgets, totals), (changes, spreads))
}

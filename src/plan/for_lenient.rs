//! Answers under a *lenient* condition, which nearly all long results meet: a least length or
//! weight, any of some stops, or a pattern that asks for something somewhere. Such a condition
//! prunes little, and is dear to count by. So the answer is taken from the problem without it.

use std::sync::Arc;

use super::ask::Ask;
use super::method::Method;
use super::planner::Planner;
use super::simplify::simplify;
use super::tree::{Contest, Difference, Piece, Plan, Runner};
use super::trial::Trial;
use crate::query::{Alphabet, Budget, Class, Classes, Condition, Side};
use crate::reduce::Problem;
use crate::work::{QUANTUM, Share};

/// A simplified problem, and the methods that may answer it without listing.
pub struct Easier {
    pub problem: Problem,
    pub methods: Vec<Method>,
}

impl Planner {
    /// The problem whose longest result is likely to meet all conditions, and so to be the answer.
    pub(crate) fn for_longest_to_test(&self, problem: &Problem) -> Option<Easier> {
        let lenient = Classes::of(&[Class::MinLength, Class::AtLeast, Class::AnyStop])
            .set(Class::Pattern, has_lenient_pattern(problem));
        if !problem.classes().has_any_of(lenient) || !self.allows(Method::Filter) {
            return None;
        }
        self.without_classes(problem, lenient, Ask::Longest)
    }

    /// A tally as that of all results, less that of the results that break one condition.
    pub(super) fn difference(&self, problem: &Problem, ask: Ask) -> Option<Difference> {
        let (Ask::Tally(per) | Ask::Used(per)) = ask else { return None };
        // The keys of a part may depend on what is left out.
        if !self.allows(Method::Difference) || !problem.part.is_whole() {
            return None;
        }
        let tally = Ask::Tally(per);
        // Those tell how many digits the difference of two sums has.
        let problem = &problem.clone().with_factors(problem.factors.clone().with_magnitudes());
        let (class, mut breaking) = if let Some(others) = problem.missing_all_stops() {
            (Class::AnyStop, others)
        } else if let Some(light) = too_light(problem) {
            (Class::AtLeast, light)
        } else {
            (Class::Pattern, unmatched(problem)?)
        };
        simplify(&mut breaking, tally);
        if breaking.conditions.has(class) {
            return None;
        }
        let all = self.without_classes(problem, Classes::of(&[class]), tally)?;
        let lead = Plan::FirstOf(all.methods.into_iter().map(Plan::from).collect());
        let rival = Runner::new(Plan::Listing, Share::at_odds(1).in_turns_of(QUANTUM));
        Some(Difference {
            for_all: self.against_listing(lead, problem, ask, Trial::of(&all.problem, ask)),
            all: all.problem,
            for_breaking: self.for_direct_answer(&breaking, tally),
            breaking,
            listings: self.favoring_lead(Contest::of_two(Plan::Listing, rival)),
        })
    }

    /// For a sum whose difference would have too few digits.
    pub(crate) fn instead_of_difference(&self, problem: &Problem, ask: Ask) -> Plan {
        if problem.conditions.has(Class::AnyStop) {
            Plan::ForEach(Piece::Stop, Arc::new(Plan::Later(ask)))
        } else {
            self.for_direct_answer(problem, ask)
        }
    }

    fn without_classes(&self, problem: &Problem, dropped: Classes, ask: Ask) -> Option<Easier> {
        let mut problem = problem.relaxed(Classes::ALL - dropped);
        simplify(&mut problem, ask);
        let methods = self.for_direct_answer(&problem, ask).methods();
        (!methods.is_empty()).then_some(Easier { problem, methods })
    }
}

/// Whether some start of a walk makes it match whatever follows, and no type rules a match out.
fn has_lenient_pattern(problem: &Problem) -> bool {
    // The pattern must not be needed to tell in which reading a result is listed.
    let has_ends = !problem.goal.is_cycles() && !problem.is_all_paths;
    let is_unread =
        problem.readings.as_ref().is_none_or(|readings| has_ends && readings.go_by_pattern());
    problem.conditions.pattern().is_some_and(|pattern| {
        is_unread && pattern.settled_states().contains(&true) && Alphabet::of(pattern).is_whole()
    })
}

/// The results that break a `min_weight`, if a budget can tell them exactly.
fn too_light(problem: &Problem) -> Option<Problem> {
    let conditions = &problem.conditions;
    let least = conditions.total(Side::AtLeast)?;
    if least.column.scale().is_some()
        || least.column.has_negative()
        || conditions.has(Class::Budget)
    {
        return None;
    }
    let most = Some(-least.limit? - 1).filter(|most| (0..i64::MAX.into()).contains(most))?;
    let mut light = problem.relaxed(Classes::ALL.set(Class::AtLeast, false));
    light.conditions.push(Condition::Budget(Budget::for_exact(&least.column, most)));
    Some(light)
}

fn unmatched(problem: &Problem) -> Option<Problem> {
    let pattern = problem.conditions.pattern().filter(|_| has_lenient_pattern(problem))?;
    let mut unmatched = problem.relaxed(Classes::ALL.set(Class::Pattern, false));
    unmatched.conditions.push(Condition::Pattern(Arc::new(pattern.complement())));
    Some(unmatched)
}

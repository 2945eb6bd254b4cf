//! Which conditions can leave a search without a result for a long time.

use crate::query::{Class, Classes, Side};
use crate::reduce::Problem;

/// With one stop, or without chords, a step can cost a pass over the graph. That is polynomial, but
/// it is slow where the graph is larger than this, and results can be longer than that.
pub const SMALL: usize = 1 << 10;
const SHORT: u32 = 16;

/// Whether anything but a least length can do so.
#[inline]
pub fn may_be_lost(problem: &Problem) -> bool {
    let conditions = &problem.conditions;
    let stops = conditions.stops().map_or(0, |stops| stops.list.len());
    let causes = stops + usize::from(conditions.is_chordless());
    let has_times = conditions.has(Class::Step);
    let is_one_way = problem.graph.is_directed() || has_times;
    let binds = |side| conditions.total(side).is_some_and(|total| total.to_keep().is_some());
    let is_large = || problem.graph.size() > SMALL && problem.longest() > SHORT;
    causes > 1
        || conditions.classes().has_any_of(Classes::FURTHER_RULES.and(&[Class::AnyStop]))
        || (causes == 1 && (is_one_way || is_large()))
        || conditions.pattern().is_some_and(|pattern| pattern.longest.is_none())
        || Side::BOTH.into_iter().any(binds)
        || (has_times && conditions.has(Class::Budget))
}

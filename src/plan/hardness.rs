//! Which conditions can leave a search without a result for an exponential time.

use crate::query::{Class, Side};
use crate::reduce::Problem;

/// Whether anything but a least length can do so.
#[inline]
pub fn may_be_lost(problem: &Problem) -> bool {
    let conditions = &problem.conditions;
    let stops = conditions.stops().map_or(0, |stops| stops.list.len());
    let causes = stops + usize::from(conditions.is_chordless());
    let has_times = conditions.has(Class::Step);
    let is_one_way = problem.graph.is_directed() || has_times;
    let binds = |side| conditions.total(side).is_some_and(|total| total.to_keep().is_some());
    causes > 1
        || (causes == 1 && is_one_way)
        || conditions.pattern().is_some_and(|pattern| pattern.longest.is_none())
        || Side::BOTH.into_iter().any(binds)
        || (has_times && conditions.has(Class::Budget))
}

//! Which conditions can leave a search without a result for an exponential time.

use crate::query::{Class, Classes, Side};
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

/// For each condition that is dear to prune by: all the others. Without it, a search may list its
/// results so much faster that a test of each is the better way.
pub fn relaxations(problem: &Problem) -> impl Iterator<Item = Classes> {
    let classes = problem.classes();
    // A reading that is not the first cannot be told without the pattern.
    let dear = [Class::Stops, Class::AtMost, Class::AtLeast, Class::Pattern];
    let is_of_use = move |&class: &Class| {
        classes.has(class) && !(class == Class::Pattern && classes.has(Class::Readings))
    };
    dear.into_iter().filter(is_of_use).map(|class| Classes::ALL.set(class, false))
}

//! A pruner is a small value that is *carried* along the walk, a rule for a step, a test at the end,
//! and a bound that tells when the goal is out of reach.

use crate::graph::Dart;
use crate::list::pruned::ball::Ball;
use crate::list::pruned::walk::{Site, Walk};
use crate::work::Trail;

/// Vertices are those of the ball. A method that returns `usize` returns the steps that it took.
/// The defaults are those of a pruner that prunes nothing, and allows no fast path.
#[allow(unused_variables)]
pub trait Pruner: Send + 'static {
    type Carried: Copy + Default + Send;

    /// The value after the first darts of a result, in the query's graph. `None` if they fail.
    fn start(&self, darts: &[Dart]) -> Option<Self::Carried> {
        Some(Self::Carried::default())
    }

    /// The value after the arc at a `place` of the ball, which leads `to` a vertex, and whether the
    /// goal may still be within reach. This is the inner loop, and should not branch.
    #[inline]
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool) {
        (before, true)
    }

    /// Whether a walk that has reached the goal is a result.
    #[inline]
    fn accepts(&self, carried: Self::Carried) -> bool {
        true
    }

    /// Asked when the search comes to take a step, since the bounds may be tighter by then. The
    /// trail ends with that step.
    #[inline]
    fn may_enter(
        &mut self,
        walk: &Walk,
        v: u32,
        carried: Self::Carried,
        trail: &mut Trail,
    ) -> bool {
        true
    }

    /// True if the steps from a vertex are to be tried in order of their `lateness`.
    #[inline]
    fn is_ordered(&self, carried: Self::Carried) -> bool {
        false
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        0
    }

    /// Prepares for a new ball, none of whose closing edges is open.
    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        0
    }

    /// Makes its bounds exact for the present path.
    fn measure(&mut self, walk: &Walk) -> usize {
        0
    }

    /// Called when `v` has a new closing edge, or is free again after the bounds relied on its
    /// being blocked. The new ways from `v` lead to vertices below `end`.
    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        0
    }

    /// True if `step` along a closing edge never fails, and changes nothing that `accepts` reads.
    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        false
    }

    /// True if it has nothing more to say of the steps that lead to `carried`, or of any after them.
    #[inline]
    fn is_idle(&self, carried: Self::Carried) -> bool {
        false
    }
}

/// No pruner at all.
impl Pruner for () {
    type Carried = ();

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        true
    }

    #[inline]
    fn is_idle(&self, (): ()) -> bool {
        true
    }
}

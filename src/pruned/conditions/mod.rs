//! What a result must meet, beyond being a path to the goal. Each condition has a file here.
//!
//! A condition is a small value that is *carried* along the walk, a rule for a step, a test at the
//! end, and a bound that tells when the goal is out of reach. To add one, implement [`Condition`],
//! and add it to the general case in [`compile`].

mod chords;
mod combined;
mod dead_ends;
mod length;
mod min_length;
mod pattern;
mod signed_weight;
mod stops;
mod time;
mod weight;

pub use chords::Chords;
use dead_ends::DeadEnds;
use length::Length;
use min_length::MinLength;
use pattern::Matching;
use signed_weight::SignedWeight;
use stops::Stops;
use time::InTime;
use weight::Weight;

use super::walk::Walk;
use crate::graph::{Dart, Subgraph, Vertex};
use crate::query::{LOWER, Query, UPPER};
use crate::work::Trail;

/// The query, and the piece of its graph that the ball was taken from.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub query: &'a Query,
    pub subgraph: &'a Subgraph,
    /// The vertices of the query's graph that all results start with.
    pub prefix: &'a [Vertex],
}

/// The conditions as the kernel takes them.
#[derive(Clone, Copy, Default)]
pub struct KernelTerms<'a> {
    /// The most edges that are left.
    pub bound: Option<u32>,
    pub chords: Option<&'a Chords>,
}

/// Vertices are those of the ball. A method that returns `usize` returns the steps that it took.
/// The defaults are those of a condition that prunes nothing, and allows no fast path.
#[allow(unused_variables)]
pub trait Condition: Send + 'static {
    type Carried: Copy + Default + Send;

    /// The value after the first darts of a result, in the query's graph. `None` if they fail.
    fn start(&self, query: &Query, darts: &[Dart]) -> Option<Self::Carried>;

    /// The value after the arc at a `place` of the ball, which leads `to` a vertex, and whether the
    /// goal may still be within reach. This is the inner loop, and should not branch.
    fn step(
        &self,
        walk: &Walk,
        before: Self::Carried,
        place: usize,
        to: u32,
    ) -> (Self::Carried, bool);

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

    /// From `v`, only the vertices below this are worth a look. They are numbered by distance.
    #[inline]
    fn horizon(&self, walk: &Walk, v: u32, carried: Self::Carried) -> u32 {
        u32::MAX
    }

    /// Prepares for a new ball, none of whose closing edges is open.
    fn reset(&mut self, walk: &mut Walk, site: Site) -> usize {
        0
    }

    /// Makes its bounds exact for the present path.
    fn measure(&mut self, walk: &mut Walk) -> usize {
        0
    }

    /// Called when `v` has a new closing edge, or is free again after the bounds relied on its
    /// being blocked. The new ways from `v` lead to vertices below `end`.
    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        0
    }

    /// Called when `v` has been put on the path, and its steps have been looked at.
    #[inline]
    fn enter(&mut self, walk: &mut Walk, v: u32) {}

    /// Called when `v` has been taken off the path, unless it was settled.
    #[inline]
    fn leave(&mut self, walk: &mut Walk, v: u32) {}

    /// True if `enter` does the blocking, in `Walk::blocked_ahead`.
    #[inline]
    fn blocks_ahead(&self) -> bool {
        false
    }

    /// True if it needs no measuring, but must know which vertices of the path led to a result.
    /// Those are then the settled ones.
    #[inline]
    fn learns_from_failure(&self) -> bool {
        false
    }

    /// True if a walk that has a closing edge at this point must take it.
    #[inline]
    fn must_close(&self, carried: Self::Carried) -> bool {
        false
    }

    /// True if `step` along a closing edge never fails, and changes nothing that `accepts` reads.
    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        false
    }

    /// True if the results from here are all simple ways of at most two edges to the goal.
    #[inline]
    fn is_two_from_end(&self, carried: Self::Carried) -> bool {
        false
    }

    /// Adds itself to the terms for the steps that lead to `carried`, if the kernel can keep it.
    #[inline]
    fn for_kernel<'a>(
        &'a self,
        carried: Self::Carried,
        terms: KernelTerms<'a>,
    ) -> Option<KernelTerms<'a>> {
        None
    }
}

/// Something that is built for a type of condition.
pub trait Build {
    type Output;

    fn build(self, condition: impl Condition) -> Self::Output;
}

/// The conditions that can bind in the piece of the graph that is searched.
#[derive(Clone, Copy)]
pub struct Binding {
    /// The most edges of a result, with that to a sink.
    pub length: Option<u32>,
    pub weight: bool,
    pub stops: bool,
    /// Whether to prune by the least length, which pays only where few results reach it.
    pub min_length: bool,
}

/// Builds with the query's conditions. The common cases have a loop of their own.
pub fn compile<B: Build>(query: &Query, binding: Binding, builder: B) -> B::Output {
    let length = Length::new(binding.length);
    let weight = binding.weight.then(Weight::new);
    let chords = query.is_chordless().then(Chords::default);
    let min_length = binding.min_length.then(MinLength::default);
    let stops =
        query.stops.as_ref().filter(|_| binding.stops).map(|stops| Stops::new(stops, binding));
    let [upper, lower] =
        [UPPER, LOWER].map(|side| SignedWeight::new(query.range.as_ref()?, side, binding.length));
    let time = query.timing().map(|_| InTime::default());
    let pattern = query.pattern().map(|pattern| Matching::new(pattern, binding.length));
    match ((weight, chords), (stops, min_length), (upper, lower), (time, pattern)) {
        ((None, None), (None, None), (None, None), (None, None)) if binding.length.is_none() => {
            builder.build(DeadEnds::default())
        }
        ((None, None), (None, None), (None, None), (None, None)) => builder.build(length),
        ((Some(weight), None), (None, None), (None, None), (None, None)) => {
            builder.build((length, weight))
        }
        ((None, Some(chords)), (None, None), (None, None), (None, None)) => {
            builder.build((length, chords))
        }
        ((None, None), (None, None), (None, None), (None, Some(pattern))) => {
            builder.build((length, pattern))
        }
        ((None, None), (None, None), (Some(side), None) | (None, Some(side)), (None, None)) => {
            builder.build((length, side))
        }
        (first, second, (None, None), (None, None)) => builder.build((length, (first, second))),
        (first, second, range, readings) => {
            builder.build(((length, (first, second)), (range, readings)))
        }
    }
}

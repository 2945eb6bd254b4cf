//! What is known of a set of partial results. Sets are merged by the sum of a semiring, and results
//! are joined end to end by its product.

use fastrand::Rng;

use super::natural::Natural;
use super::sum::Sum;
use super::wide::Wide;
use crate::graph::{Edge, Vertex};
use crate::reduce::Problem;

/// Which results a search may take together, beyond those that end alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merges {
    /// Each run is one result.
    Nothing,
    /// Cycles that open with different edges of their root. Each is then built both ways round.
    Openings,
    /// Also those that differ by a swap of twins, whose edges so must be alike.
    Twins,
}

/// The default is the empty set.
pub trait Semiring: Clone + Default + Send + Sync + 'static {
    /// What some edges do to a result that takes them. The default does nothing.
    type Factor: Copy + Default + Send + Sync;

    /// If all that matters of a set is its size: the set of a size.
    const FROM_COUNT: Option<fn(Natural) -> Self> = None;

    fn factor(problem: &Problem, edges: impl Iterator<Item = Edge>) -> Self::Factor;

    /// The factor of some edges, with that of some vertices.
    fn at_vertices(
        _: &Problem,
        factor: Self::Factor,
        _: impl IntoIterator<Item = Vertex>,
    ) -> Self::Factor {
        factor
    }

    fn merges(_: &Problem) -> Merges {
        Merges::Twins
    }

    /// The one result without edges.
    fn one() -> Self;

    fn is_empty(&self) -> bool;

    /// Adds the results of `other`, each taken on in so many ways by edges of some factor.
    fn merge(&mut self, other: &Self, times: u32, factor: Self::Factor);

    /// Each result of `self` joined to each of `other`.
    fn join(&self, other: &Self) -> Self;

    /// The same set, if each result was met so many times.
    fn divided(&self, times: u64) -> Self;

    /// The memory that it holds beyond its own size.
    fn heap_bytes(&self) -> usize;

    /// Adds the results of `other` as they are.
    #[inline]
    fn unite(&mut self, other: &Self) {
        self.merge(other, 1, Self::Factor::default());
    }
}

/// A semiring by which one result can be singled out. That result is named by a *claim*: it is in
/// the first of some sets whose union is at least the claim.
pub trait Pickable: Semiring + Ord {
    /// A claim on a set that is not empty.
    fn draw(&self, rng: &mut Rng) -> Self;

    /// The claim on `ways`, for a result that is not in the sets `passed`, but is one of those ways,
    /// taken on so many times.
    fn narrowed(&self, passed: &Self, ways: &Self, times: u32) -> Self;
}

/// The number of results.
impl Semiring for Natural {
    type Factor = ();

    const FROM_COUNT: Option<fn(Natural) -> Self> = Some(|count| count);

    fn factor(_: &Problem, _: impl Iterator<Item = Edge>) {}

    fn one() -> Self {
        1.into()
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn merge(&mut self, other: &Self, times: u32, (): ()) {
        self.add(other, times);
    }

    #[inline]
    fn join(&self, other: &Self) -> Self {
        self.times(other)
    }

    fn divided(&self, times: u64) -> Self {
        if times == 1 { self.clone() } else { self.over(&times.into()) }
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.heap_bytes()
    }
}

/// A claim is a rank, from 1. Each is equally likely.
impl Pickable for Natural {
    fn draw(&self, rng: &mut Rng) -> Self {
        let mut rank = self.draw_below(rng);
        rank.add(&Self::one(), 1);
        rank
    }

    fn narrowed(&self, passed: &Self, _: &Self, times: u32) -> Self {
        let mut rank = self.minus(passed);
        if times == 1 {
            return rank;
        }
        rank.add(&Self::one(), times - 1);
        rank.divided(times.into())
    }
}

/// The sum of the results' products.
impl Semiring for Sum {
    type Factor = Wide;

    #[inline]
    fn factor(problem: &Problem, edges: impl Iterator<Item = Edge>) -> Wide {
        edges.fold(Wide::ONE, |product, edge| product.times(problem.factors.of_edge(edge)))
    }

    #[inline]
    fn at_vertices(
        problem: &Problem,
        factor: Wide,
        vertices: impl IntoIterator<Item = Vertex>,
    ) -> Wide {
        vertices.into_iter().fold(factor, |product, v| product.times(problem.factors.of_vertex(v)))
    }

    fn merges(_: &Problem) -> Merges {
        Merges::Openings
    }

    fn one() -> Self {
        Wide::ONE.into()
    }

    /// Results whose products cancel are still there.
    #[inline]
    fn is_empty(&self) -> bool {
        !self.has_results()
    }

    #[inline]
    fn merge(&mut self, other: &Self, times: u32, factor: Wide) {
        self.add_times(other, Wide { mantissa: factor.mantissa * f64::from(times), ..factor });
    }

    #[inline]
    fn join(&self, other: &Self) -> Self {
        self.times(other)
    }

    fn divided(&self, times: u64) -> Self {
        self.scaled_by(Wide::ONE.times(1.0 / times as f64))
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// A number as a difference, for inclusion and exclusion.
#[derive(Clone, Default)]
pub struct Signed {
    pub plus: Natural,
    minus: Natural,
}

impl Semiring for Signed {
    /// Whether the sign changes. No edge of a graph does that.
    type Factor = bool;

    fn factor(_: &Problem, _: impl Iterator<Item = Edge>) -> bool {
        false
    }

    fn one() -> Self {
        Self { plus: 1.into(), minus: 0.into() }
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.plus == self.minus
    }

    #[inline]
    fn merge(&mut self, other: &Self, times: u32, changes_sign: bool) {
        let Self { plus, minus } = other;
        let (plus, minus) = if changes_sign { (minus, plus) } else { (plus, minus) };
        self.plus.add(plus, times);
        self.minus.add(minus, times);
    }

    fn join(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (part, changes_sign) in [(&self.plus, false), (&self.minus, true)] {
            let scaled = Self { plus: other.plus.times(part), minus: other.minus.times(part) };
            product.merge(&scaled, 1, changes_sign);
        }
        product
    }

    /// For a number that is not negative. All of it is then in `plus`.
    fn divided(&self, times: u64) -> Self {
        Self { plus: self.plus.minus(&self.minus).divided(times), minus: 0.into() }
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.plus.heap_bytes() + self.minus.heap_bytes()
    }
}

/// The greatest worth of a result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Best(i128);

impl Default for Best {
    fn default() -> Self {
        Self(i128::MIN)
    }
}

impl Semiring for Best {
    type Factor = i128;

    fn factor(problem: &Problem, edges: impl Iterator<Item = Edge>) -> i128 {
        edges.map(|edge| problem.worth(edge)).sum()
    }

    fn merges(problem: &Problem) -> Merges {
        if problem.is_weighted { Merges::Nothing } else { Merges::Twins }
    }

    fn one() -> Self {
        Self(0)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0 == i128::MIN
    }

    #[inline]
    fn merge(&mut self, other: &Self, _: u32, worth: i128) {
        if !other.is_empty() {
            self.0 = self.0.max(other.0 + worth);
        }
    }

    fn join(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() { Self::default() } else { Self(self.0 + other.0) }
    }

    fn divided(&self, _: u64) -> Self {
        *self
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

/// A claim is the worth of the best.
impl Pickable for Best {
    fn draw(&self, _: &mut Rng) -> Self {
        *self
    }

    fn narrowed(&self, _: &Self, ways: &Self, _: u32) -> Self {
        *ways
    }
}

//! What the edges of a way add up to, for a tree of lightest ways.

use std::sync::Arc;

use crate::graph::Edge;
use crate::query::Budget;
use crate::reduce::Problem;

/// With tolls, weights are scaled so that a whole way has about so many bits, and a limit so many.
const WEIGHT_BITS: u32 = 40;
const LIMIT_BITS: u32 = 20;
/// No edge pays more than this, so no sum overflows. To pay less only weakens a bound.
const MOST_PAID: i128 = 1 << 62;

/// What makes a way light.
#[derive(Clone)]
pub enum Measure {
    /// That by which results are ordered.
    Worth,
    Length,
    Cost(Budget),
    Tolled(Arc<Tolls>),
}

impl Measure {
    #[inline]
    pub fn of(&self, problem: &Problem, edge: Edge) -> i128 {
        match self {
            Self::Worth => problem.reduced_worth(edge),
            Self::Length => 1,
            Self::Cost(budget) => budget.cost(edge).into(),
            Self::Tolled(tolls) => tolls.paid_by(problem, edge),
        }
    }
}

/// The price of one limit.
pub struct Toll {
    measure: Measure,
    /// The bits that are dropped from a cost, and the price of each unit that remains.
    shift: u32,
    price: i128,
}

impl Toll {
    /// The toll on all that is `left` of the limit is about this `share` of the weight of a way.
    pub fn new(measure: &Measure, left: u64, share: f64) -> Self {
        let shift = (u64::BITS - left.leading_zeros()).saturating_sub(LIMIT_BITS);
        let price = share * (1u64 << WEIGHT_BITS) as f64 / (left >> shift).max(1) as f64;
        Self { measure: measure.clone(), shift, price: (price as i128).min(MOST_PAID) }
    }

    /// This rounds down, so the tolls on some costs add up to at most that on their sum.
    #[inline]
    fn on(&self, cost: u64) -> i128 {
        self.price * i128::from(cost >> self.shift)
    }
}

/// Weights, with a toll for each limit.
pub struct Tolls {
    each: Vec<Toll>,
    /// The bits that are added to a weight, or else dropped from it.
    added: u32,
    dropped: u32,
}

impl Tolls {
    /// For ways of about this `weight`.
    pub fn new(each: Vec<Toll>, weight: i128) -> Self {
        let bits = i128::BITS - weight.leading_zeros();
        let [added, dropped] = [WEIGHT_BITS.saturating_sub(bits), bits.saturating_sub(WEIGHT_BITS)];
        Self { each, added, dropped }
    }

    fn paid_by(&self, problem: &Problem, edge: Edge) -> i128 {
        let weight = (problem.reduced_worth(edge) >> self.dropped).min(MOST_PAID) << self.added;
        let tolls = self.each.iter().map(|toll| toll.on(toll.measure.of(problem, edge) as u64));
        tolls.fold(weight, i128::saturating_add).min(MOST_PAID)
    }

    /// The least weight of a way that has `paid` so much, and takes at most what is `left`.
    #[inline]
    pub fn weight_in(&self, paid: i128, left: &[u64]) -> i128 {
        let refunds = self.each.iter().zip(left).map(|(toll, &left)| toll.on(left));
        let scaled = refunds.fold(paid, i128::saturating_sub).max(0) >> self.added;
        scaled.min(i128::MAX >> 2 >> self.dropped) << self.dropped
    }
}

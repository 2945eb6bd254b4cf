//! Lower bounds on the weight of a way that keeps some limits, by Lagrangian relaxation (Handler
//! and Zang, 1980).
//!
//! Let each edge pay a *toll* for what it takes of each limit. A way within the limits weighs at
//! least as much as the lightest way with its tolls, less the tolls on all that is left. That holds
//! at any prices, and is tightest where the lightest way just keeps the limits. So a price rises
//! while that way breaks its limit, and else falls.

use std::sync::Arc;

use super::limits::Limit;
use super::measure::{Measure, Toll, Tolls};
use super::tree::{STOP, Tree};
use crate::graph::Dart;
use crate::reduce::{Problem, Stages};
use crate::work::Trail;

const MOST_TREES: usize = 10;
/// At first, the toll on a whole limit is this share of the weight of the lightest way.
const FIRST_SHARE: f64 = 0.25;

/// The search for the price of one limit.
#[derive(Clone, Copy)]
struct Bid {
    share: f64,
    /// The factor of its last change, which shrinks each time that it turns.
    factor: f64,
}

impl Bid {
    fn answer(&mut self, is_broken: bool) {
        if is_broken != (self.factor > 1.0) {
            self.factor = self.factor.powf(-0.6);
        }
        self.share *= self.factor;
    }
}

/// Where a way is to start: its spot, what is left of each limit, and the weight of the lightest.
#[derive(Clone, Copy)]
pub struct Outset<'a> {
    pub from: u32,
    pub left: &'a [u64],
    pub weight: i128,
}

#[derive(Default)]
pub struct TollTrees {
    trees: Vec<(Arc<Tolls>, Tree)>,
    bids: Vec<Bid>,
    steps: u64,
}

impl TollTrees {
    pub fn is_empty(&self) -> bool {
        self.trees.is_empty()
    }

    /// A lower bound on the weight from a spot to a target, within what is `left`.
    #[inline]
    pub fn least(&self, spot: u32, left: &[u64]) -> i128 {
        let by_tree = |(tolls, tree): &(Arc<Tolls>, Tree)| tolls.weight_in(tree.least(spot), left);
        self.trees.iter().map(by_tree).fold(0, i128::max)
    }

    /// The steps of a call of `least`.
    pub fn price(&self) -> usize {
        self.trees.len()
    }

    /// Adds trees at better prices, as long as they all take no more than so many `steps`.
    pub fn refine(
        &mut self,
        problem: &Problem,
        stages: &Stages,
        limits: &[Limit],
        outset: Outset,
        steps: usize,
        trail: &mut Trail,
    ) {
        let of_one = (4 * stages.price() * stages.count as usize * problem.graph.size()) as u64;
        self.bids.resize(limits.len(), Bid { share: FIRST_SHARE, factor: 3.0 });
        while self.trees.len() < MOST_TREES && self.steps + of_one <= steps as u64 {
            let before = trail.steps;
            let toll = |((limit, &left), bid): ((&Limit, &u64), &Bid)| {
                Toll::new(&limit.measure, left, bid.share)
            };
            let each = limits.iter().zip(outset.left).zip(&self.bids).map(toll).collect();
            let tolls = Arc::new(Tolls::new(each, outset.weight));
            let Some(mut tree) = Tree::new(problem, stages, Measure::Tolled(tolls.clone())) else {
                return;
            };
            while !tree.knows(outset.from) {
                tree.grow(problem, stages, trail);
            }
            let way = way_in(&tree, problem, stages, outset.from);
            for ((limit, &left), bid) in limits.iter().zip(outset.left).zip(&mut self.bids) {
                bid.answer(limit.spend(problem, left, &way).is_none());
            }
            self.trees.push((tolls, tree));
            self.steps += trail.steps - before;
        }
    }
}

/// The way from a spot that has one.
fn way_in(tree: &Tree, problem: &Problem, stages: &Stages, mut spot: u32) -> Vec<Dart> {
    let mut way = Vec::new();
    while tree.toward(spot) != STOP {
        way.push(tree.toward(spot));
        spot = stages.spot_after(problem, spot, tree.toward(spot));
    }
    way
}

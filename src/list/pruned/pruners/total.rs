//! One side of a total: a limit on a sum whose terms may be negative. There are two lower bounds on
//! the rest of a result.
//!
//! - The lightest walk to the goal with the edges that are left (Bellman and Ford). Without a bound
//!   on length that exists only if no cycle is negative.
//! - A path leaves each vertex once, and so *gains* at most the lightest arc of each that is still
//!   free. What its arcs weigh beyond that is not negative, and has a shortest way. Where there is
//!   no lightest walk, potentials first make the gains as small as they can be.

use super::pruner::Pruner;
use crate::distance::{LightestWalks, cover_potentials};
use crate::graph::{Dart, In, Out, UNBOUNDED};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::bounds::{Costs, DistanceBounds};
use crate::list::pruned::walk::{Site, Walk};
use crate::query::{Side, Total};
use crate::work::Trail;

/// The most entries in the table of walks, and the most passes over the ball for one row that holds
/// for any length.
const MOST_ENTRIES: usize = 1 << 22;
const MOST_PASSES: usize = 32;

#[derive(Clone, Copy, Default)]
pub struct Sum {
    weight: i128,
    /// The gains of the vertices that the walk has not left.
    gains: i128,
}

pub struct WithinTotal {
    total: Total,
    limit: i128,
    /// The term of each arc, out and in.
    terms: [Vec<i128>; 2],
    /// An arc counts for the potential of its tail more, and for that of its head less. The goal's
    /// is 0.
    potentials: Vec<i128>,
    /// For each vertex: 0, or the weight of its lightest arc if that is less.
    gains: Vec<i128>,
    all_gains: i128,
    /// The weights beyond the gains, without their last `shift` bits.
    excess: DistanceBounds<Costs>,
    shift: u32,
    /// Its last row holds for any more edges, unless it was given up.
    walks: LightestWalks<i128>,
    has_walks: bool,
}

impl WithinTotal {
    /// `None` if it has nothing to keep.
    pub fn new(total: &Total) -> Option<Self> {
        Some(Self {
            total: total.clone(),
            limit: total.to_keep()?,
            terms: Default::default(),
            potentials: Vec::new(),
            gains: Vec::new(),
            all_gains: 0,
            excess: DistanceBounds::new(Costs { limit: 1 << 62, ..Costs::default() }),
            shift: 0,
            walks: LightestWalks::new(UNBOUNDED),
            has_walks: false,
        })
    }

    /// A lower bound on the weight of a result whose next step leads to `v`.
    #[inline]
    fn least(&self, walk: &Walk, v: u32, Sum { weight, gains }: Sum) -> i128 {
        if v == GOAL {
            return weight;
        }
        // A vertex that was blocked ahead has no distance.
        let excess =
            if walk.hops.is_blocked(v) { 0 } else { i128::from(self.excess.get(v)) << self.shift };
        let edges = (self.walks.row_count() - 1).min(walk.left() as usize);
        let by_walks = if self.has_walks { self.walks.row(edges)[v as usize] } else { i128::MIN };
        weight + by_walks.max(gains + excess - self.potentials[v as usize])
    }

    /// The head and the term of each arc out of a vertex.
    fn arcs_from<'a>(
        &'a self,
        ball: &'a Ball,
        v: u32,
    ) -> impl Iterator<Item = (u32, i128)> + Clone {
        let heads = ball.arcs(v).iter().map(|arc| arc.to.max(GOAL));
        heads.zip(self.terms[Out][ball.first_arc(v)..].iter().copied())
    }

    fn shifted(&self, tail: u32, head: u32, term: i128) -> i128 {
        term + self.potentials[tail as usize] - self.potentials[head as usize]
    }

    fn find_gains(&mut self, ball: &Ball) {
        let gain = |v| {
            let terms = self.arcs_from(ball, v).map(|(head, term)| self.shifted(v, head, term));
            terms.fold(0, i128::min)
        };
        self.gains = (0..ball.len() as u32).map(gain).collect();
        self.all_gains = self.gains.iter().sum();
    }

    /// Returns the steps taken.
    fn find_potentials(&mut self, ball: &Ball) -> usize {
        let inner = |v| self.arcs_from(ball, v).filter(|&(head, _)| head != GOAL);
        let (mut prices, steps) = cover_potentials(ball.len(), inner, MOST_PASSES * ball.size());
        // The goal's is as high as it can be, if no arc to it is to be its tail's lightest.
        let room_at = |v: u32| {
            let price = |v: u32| prices[v as usize];
            let least = inner(v).map(|(head, term)| term - price(head)).fold(-price(v), i128::min);
            let closing = self.arcs_from(ball, v).filter(|&(head, _)| head == GOAL);
            closing.map(|(_, term)| term - least).min()
        };
        let of_goal = (0..ball.len() as u32).filter_map(room_at).min().unwrap_or(0);
        prices[..=GOAL as usize].fill(of_goal);
        self.potentials = prices.into_iter().map(|price| price - of_goal).collect();
        steps
    }

    fn find_excess(&mut self, ball: &Ball) {
        let beyond = |tail, head, term| self.shifted(tail, head, term) - self.gains[tail as usize];
        let vertices = 0..ball.len() as u32;
        let out = vertices
            .clone()
            .flat_map(|v| self.arcs_from(ball, v).map(move |(head, term)| beyond(v, head, term)));
        let into = vertices.flat_map(|v| {
            let arcs = ball.arcs_in(v).iter().zip(&self.terms[In][ball.first_arc_in(v)..]);
            arcs.map(move |(arc, &term)| beyond(arc.to, v, term))
        });
        let shift = (i128::BITS - out.clone().sum::<i128>().leading_zeros()).saturating_sub(60);
        let cost = |excess: i128| (excess >> shift) as u64;
        self.excess.metric.of_arcs = [out.map(cost).collect(), into.map(cost).collect()];
        self.shift = shift;
        self.excess.reset(ball);
    }

    /// Fills the table, if it can. Returns the steps taken.
    fn find_walks(&mut self, ball: &Ball, bound: Option<u32>) -> usize {
        let Self { walks, terms, has_walks, .. } = self;
        let arcs_into = |v: u32| {
            let tails = ball.arcs_in(v).iter().map(|arc| arc.to);
            tails.zip(terms[In][ball.first_arc_in(v)..].iter().copied())
        };
        let most = bound.map(|length| length as usize);
        let mut steps = 0;
        walks.restart(ball.len(), GOAL);
        if let Some(most) = most.filter(|most| most * ball.len() <= MOST_ENTRIES) {
            while !walks.is_settled() && walks.row_count() <= most {
                steps += walks.add_row(arcs_into, |_| true);
            }
            *has_walks = true;
        } else {
            while !walks.is_settled() && steps <= MOST_PASSES * ball.size() {
                steps += walks.improve_row(arcs_into);
            }
            *has_walks = walks.is_settled();
        }
        steps
    }
}

impl Pruner for WithinTotal {
    type Carried = Sum;

    fn start(&self, darts: &[Dart]) -> Option<Sum> {
        let weight = darts.iter().map(|dart| self.total.term(dart.edge())).sum();
        Some(Sum { weight, gains: self.all_gains })
    }

    #[inline]
    fn step(&self, walk: &Walk, before: Sum, place: usize, to: u32) -> (Sum, bool) {
        let sum = Sum {
            weight: before.weight + self.terms[Out][place],
            gains: before.gains - self.gains[walk.last() as usize],
        };
        (sum, self.least(walk, to, sum) <= self.limit)
    }

    #[inline]
    fn accepts(&self, sum: Sum) -> bool {
        sum.weight <= self.limit
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, sum: Sum, trail: &mut Trail) -> bool {
        if self.total.is_sought {
            self.limit = self.limit.min(trail.limit);
        }
        self.least(walk, v, sum) <= self.limit
    }

    #[inline]
    fn is_ordered(&self, _: Sum) -> bool {
        self.total.is_sought
    }

    /// The bound as a float, whose bits are put in order.
    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, sum: Sum) -> u32 {
        let bits = ((self.least(walk, v, sum) >> self.shift) as i64 as f32).to_bits();
        if !self.total.is_sought {
            0
        } else if bits >> 31 == 0 {
            bits | 1 << 31
        } else {
            !bits
        }
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        let term = |edge| self.total.term(site.subgraph.outer_edge(edge));
        ball.map_arcs(&mut self.terms, |_, edge| term(edge));
        let mut steps = 2 * ball.size() + self.find_walks(ball, site.bound);
        self.potentials.clear();
        self.potentials.resize(ball.len(), 0);
        self.find_gains(ball);
        // A least weight is as a rule too far below the heaviest result for any bound to tell.
        let may_bind = self.total.is_sought
            || self.total.side == Side::AtMost
            || self.all_gains > self.limit.saturating_mul(2);
        if may_bind && !self.has_walks {
            steps += self.find_potentials(ball);
            self.find_gains(ball);
        }
        self.find_excess(ball);
        steps
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.excess.measure_around(&walk.ball, &walk.hops)
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.excess.repair(&walk.ball, v, end)
    }
}

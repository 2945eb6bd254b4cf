//! One side of a total: a limit on a sum whose terms may be negative. There are
//! two lower bounds on the rest of a result.
//!
//! - The lightest walk to the goal with the edges that are left (Bellman and Ford). Without a bound
//!   on length that exists only if no cycle is negative.
//! - A path leaves each vertex once, and so *gains* at most the lightest arc of each that is still
//!   free. What its arcs weigh beyond that is not negative, and has a shortest way.

use super::pruner::Pruner;
use crate::graph::{Dart, In, Out, UNBOUNDED};
use crate::list::pruned::ball::{Ball, GOAL};
use crate::list::pruned::bounds::{Costs, DistanceBounds};
use crate::list::pruned::walk::{Site, Walk};
use crate::query::Total;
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
    /// For each vertex: 0, or the weight of its lightest arc if that is less.
    gains: Vec<i128>,
    all_gains: i128,
    /// The weights beyond the gains, without their last `shift` bits.
    excess: DistanceBounds<Costs>,
    shift: u32,
    /// A row for each number of edges. The last holds for any more.
    walks: Vec<i128>,
    rows: usize,
}

impl WithinTotal {
    /// `None` if it has nothing to keep.
    pub fn new(total: &Total) -> Option<Self> {
        Some(Self {
            total: total.clone(),
            limit: total.to_keep()?,
            terms: Default::default(),
            gains: Vec::new(),
            all_gains: 0,
            excess: DistanceBounds::new(Costs { limit: 1 << 62, ..Costs::default() }),
            shift: 0,
            walks: Vec::new(),
            rows: 0,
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
        let row = self.rows.saturating_sub(1).min(walk.left() as usize) * self.gains.len();
        let by_walks = self.walks.get(row + v as usize).copied().unwrap_or(i128::MIN);
        weight + by_walks.max(gains + excess)
    }

    /// Fills the table, if it can. Returns the steps taken.
    fn find_walks(&mut self, ball: &Ball, bound: Option<u32>) -> usize {
        let len = ball.len();
        let most = bound.map(|length| length as usize);
        let most = most.filter(|most| most * len <= MOST_ENTRIES);
        self.walks.clear();
        self.walks.resize(len, UNBOUNDED);
        self.walks[GOAL as usize] = 0;
        let mut changed = vec![GOAL];
        let mut next = Vec::new();
        let mut last_round = vec![0; len];
        let mut round = 0;
        let mut steps = 0;
        while !changed.is_empty() && most != Some(round) {
            if most.is_none() && steps > MOST_PASSES * ball.size() {
                self.walks.clear();
                break;
            }
            let before = self.walks.len() - len;
            if most.is_some() {
                self.walks.extend_from_within(before..);
                steps += len / 4;
            }
            let row = self.walks.len() - len;
            round += 1;
            for v in changed.drain(..) {
                let rest = self.walks[before + v as usize];
                for (arc, weight) in
                    ball.arcs_in(v).iter().zip(&self.terms[In][ball.first_arc_in(v)..])
                {
                    if rest + weight < self.walks[row + arc.to as usize] {
                        self.walks[row + arc.to as usize] = rest + weight;
                        if last_round[arc.to as usize] < round {
                            last_round[arc.to as usize] = round;
                            next.push(arc.to);
                        }
                    }
                }
                steps += 1 + ball.arcs_in(v).len();
            }
            std::mem::swap(&mut changed, &mut next);
        }
        self.rows = self.walks.len() / len;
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
        let out_of = |v: u32| &self.terms[Out][ball.first_arc(v)..][..ball.arcs(v).len()];
        self.gains =
            (0..ball.len() as u32).map(|v| out_of(v).iter().copied().fold(0, i128::min)).collect();
        self.all_gains = self.gains.iter().sum();
        let size: i128 = self.terms[Out].iter().map(|term| term.abs()).sum();
        self.shift = (i128::BITS - size.leading_zeros()).saturating_sub(60);
        let excess =
            |tail: u32, edge| ((term(edge) - self.gains[tail as usize]) >> self.shift) as u64;
        ball.map_arcs(&mut self.excess.metric.of_arcs, excess);
        self.excess.reset(ball);
        2 * ball.size() + self.find_walks(ball, site.bound)
    }

    fn measure(&mut self, walk: &Walk) -> usize {
        self.excess.measure_around(&walk.ball, &walk.hops)
    }

    #[inline]
    fn repair(&mut self, walk: &Walk, v: u32, end: u32) -> usize {
        self.excess.repair(&walk.ball, v, end)
    }
}

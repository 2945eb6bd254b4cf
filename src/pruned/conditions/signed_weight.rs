//! One side of a range of weights: a limit on a sum whose terms may be negative. For a least
//! weight, all signs are turned. There are two lower bounds on the rest of a result.
//!
//! - The lightest walk to the goal with the edges that are left (Bellman and Ford). Without a bound
//!   on length that exists only if no cycle is negative.
//! - A path leaves each vertex once, and so *gains* at most the lightest arc of each that is still
//!   free. What its arcs weigh beyond that is not negative, and has a shortest way.

use super::{Condition, Site};
use crate::graph::{Dart, UNBOUNDED, UNREACHED};
use crate::pruned::ball::{Ball, GOAL};
use crate::pruned::bounds::{Costs, DistanceBounds};
use crate::pruned::walk::Walk;
use crate::query::{Query, WeightRange};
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
    left: u32,
}

pub struct SignedWeight {
    side: usize,
    limit: i128,
    is_sought: bool,
    length: Option<u32>,
    of_arcs: Vec<i128>,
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

impl SignedWeight {
    /// `None` if that side has nothing to keep.
    pub fn new(range: &WeightRange, side: usize, length: Option<u32>) -> Option<Self> {
        let (of_arcs, gains, walks) = Default::default();
        let (limit, is_sought, excess) = (
            range.to_keep(side)?,
            range.sought == Some(side),
            DistanceBounds::new(Costs::default()),
        );
        Some(Self {
            side,
            limit,
            is_sought,
            length,
            of_arcs,
            gains,
            all_gains: 0,
            excess,
            shift: 0,
            walks,
            rows: 0,
        })
    }

    /// A lower bound on the weight of a result whose walk has come to `v`.
    #[inline]
    fn least(&self, walk: &Walk, v: u32, Sum { weight, gains, left }: Sum) -> i128 {
        if v == GOAL {
            return weight;
        }
        // A vertex that was blocked ahead has no distance.
        let excess =
            if walk.hops.is_blocked(v) { 0 } else { i128::from(self.excess.get(v)) << self.shift };
        let row = self.rows.saturating_sub(1).min(left as usize) * self.gains.len();
        weight
            + self
                .walks
                .get(row + v as usize)
                .map_or(gains + excess, |&rest| rest.max(gains + excess))
    }

    /// Fills the table, if it can. Returns the steps taken.
    fn find_walks(&mut self, ball: &Ball, of_arcs_in: &[i128]) -> usize {
        let (len, most) = (ball.len(), self.length.map(|length| length as usize));
        let most = most.filter(|most| most * len <= MOST_ENTRIES);
        self.walks.clear();
        self.walks.resize(len, UNBOUNDED);
        self.walks[GOAL as usize] = 0;
        let (mut changed, mut next, mut last_round) = (vec![GOAL], Vec::new(), vec![0; len]);
        let (mut round, mut steps) = (0, 0);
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
                for (arc, weight) in ball.arcs_in(v).iter().zip(&of_arcs_in[ball.first_arc_in(v)..])
                {
                    if rest + weight < self.walks[row + arc.to as usize] {
                        self.walks[row + arc.to as usize] = rest + weight;
                        next.extend(
                            (std::mem::replace(&mut last_round[arc.to as usize], round) < round)
                                .then_some(arc.to),
                        );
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

impl Condition for SignedWeight {
    type Carried = Sum;

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<Sum> {
        let weight = darts.iter().map(|dart| query.toward_limit(dart.edge(), self.side)).sum();
        let left = self.length.unwrap_or(UNREACHED).checked_sub(darts.len() as u32)?;
        Some(Sum { weight, gains: self.all_gains, left })
    }

    #[inline]
    fn step(&self, walk: &Walk, before: Sum, place: usize, to: u32) -> (Sum, bool) {
        let gains = before.gains - self.gains[walk.path[walk.path.len() - 1] as usize];
        let sum = Sum {
            weight: before.weight + self.of_arcs[place],
            gains,
            left: before.left.saturating_sub(1),
        };
        (sum, self.least(walk, to, sum) <= self.limit)
    }

    #[inline]
    fn accepts(&self, sum: Sum) -> bool {
        sum.weight <= self.limit
    }

    #[inline]
    fn may_enter(&mut self, walk: &Walk, v: u32, sum: Sum, trail: &mut Trail) -> bool {
        if self.is_sought {
            self.limit = self.limit.min(trail.limit);
        }
        self.least(walk, v, sum) <= self.limit
    }

    #[inline]
    fn is_ordered(&self, _: Sum) -> bool {
        self.is_sought
    }

    /// The bound as a float, whose bits are put in order.
    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, sum: Sum) -> u32 {
        let bits = ((self.least(walk, v, sum) >> self.shift) as i64 as f32).to_bits();
        if !self.is_sought {
            0
        } else if bits >> 31 == 0 {
            bits | 1 << 31
        } else {
            !bits
        }
    }

    fn reset(&mut self, Walk { ball, .. }: &mut Walk, Site { query, subgraph, .. }: Site) -> usize {
        let weigh = |edges: &[_]| {
            edges
                .iter()
                .map(|&edge| query.toward_limit(subgraph.outer_edge(edge), self.side))
                .collect()
        };
        let (of_arcs, of_arcs_in): (Vec<i128>, Vec<i128>) =
            (weigh(&ball.edges), weigh(&ball.edges_in));
        let out_of = |v: u32| &of_arcs[ball.first_arc(v)..][..ball.arcs(v).len()];
        let gains: Vec<i128> = (0..ball.len() as u32)
            .map(|v| out_of(v).iter().fold(0, |gain, &weight| weight.min(gain)))
            .collect();
        self.all_gains = gains.iter().sum();
        let total: i128 = of_arcs.iter().map(|weight| weight.abs()).sum();
        self.shift = (i128::BITS - total.leading_zeros()).saturating_sub(60);
        let excess =
            |weight: i128, tail: u32| ((weight - gains[tail as usize]) >> self.shift) as u64;
        let costs = &mut self.excess.metric;
        costs.limit = 1 << 62;
        costs.of_arcs.clear();
        costs.of_arcs_in.clear();
        for v in 0..ball.len() as u32 {
            costs.of_arcs.extend(out_of(v).iter().map(|&weight| excess(weight, v)));
            costs.of_arcs_in.extend(
                ball.arcs_in(v)
                    .iter()
                    .zip(&of_arcs_in[ball.first_arc_in(v)..])
                    .map(|(arc, &weight)| excess(weight, arc.to)),
            );
        }
        self.excess.reset(ball);
        (self.of_arcs, self.gains) = (of_arcs, gains);
        2 * ball.size() + self.find_walks(ball, &of_arcs_in)
    }

    fn measure(&mut self, walk: &mut Walk) -> usize {
        self.excess.measure_around(&walk.ball, |v| walk.hops.is_blocked(v))
    }

    #[inline]
    fn repair(&mut self, walk: &mut Walk, v: u32, end: u32) -> usize {
        self.excess.repair(&walk.ball, v, end)
    }
}

//! Lower bounds on the distance from each vertex of a ball to its goal, by length or by weight.
//!
//! They are the exact distances around the vertices that were blocked when they were last measured.
//! They go stale as the path grows and blocks short cuts. Once fruitless work has cost as much as a
//! pass over the ball, the search measures them again. As it backs up, it frees vertices, and the
//! distances are repaired.
//!
//! So under one bound, the first step after a measuring leads to a result. Each measuring makes one
//! more step of that result certain, and the delay is polynomial, with weights of zero too.

use std::ops::{BitAnd, BitOr, Not};

use super::ball::{Ball, GOAL};
use crate::distance::{Dijkstra, Distance, Fifo, Heap, Labels, Queue, UNREACHED};
use crate::graph::{Direction, In, Out};

/// A way to measure the arcs of a ball.
pub trait Metric {
    type Distance: Distance
        + BitAnd<Output = Self::Distance>
        + BitOr<Output = Self::Distance>
        + Not<Output = Self::Distance>;
    type Queue: Queue<Self::Distance>;

    /// The distance of a vertex from which no way to the goal is known.
    const CUT_OFF: Self::Distance;
    /// The bit that marks a blocked vertex, so that one comparison tests that and its distance.
    const BLOCKED: Self::Distance;

    /// A distance, and the arc at a place among the ball's arcs in a direction.
    fn add(&self, distance: Self::Distance, direction: Direction, place: usize) -> Self::Distance;

    /// Of the vertices that lead to one at this distance, only those below this need to know of it.
    fn horizon(&self, ball: &Ball, distance: Self::Distance) -> u32;
}

/// Distances that do not change while their vertices are blocked.
struct Blockable<M: Metric>(Vec<M::Distance>);

impl<M: Metric> Labels for Blockable<M> {
    type Distance = M::Distance;

    #[inline]
    fn get(&self, v: u32) -> M::Distance {
        self.0[v as usize]
    }

    #[inline]
    fn lower(&mut self, v: u32, distance: M::Distance) -> bool {
        self.get(v) < M::BLOCKED && self.0.lower(v, distance)
    }
}

pub struct DistanceBounds<M: Metric> {
    pub metric: M,
    search: Dijkstra<Blockable<M>, M::Queue>,
}

impl<M: Metric> DistanceBounds<M> {
    pub fn new(metric: M) -> Self {
        Self { metric, search: Dijkstra::new(Blockable(Vec::new())) }
    }

    /// For a new ball, none of whose closing edges is open.
    pub fn reset(&mut self, ball: &Ball) {
        let distances = &mut self.search.labels.0;
        distances.clear();
        distances.extend([M::BLOCKED, M::Distance::default()]);
        distances.resize(ball.len(), M::CUT_OFF);
    }

    /// Above any bound for a vertex that is blocked or cut off.
    #[inline]
    pub fn get(&self, v: u32) -> M::Distance {
        self.search.distance(v)
    }

    #[inline]
    pub fn set(&mut self, v: u32, distance: M::Distance) {
        self.search.labels.0[v as usize] = distance;
    }

    #[inline]
    pub fn is_blocked(&self, v: u32) -> bool {
        self.get(v) >= M::BLOCKED
    }

    #[inline]
    pub fn block(&mut self, v: u32) {
        self.set(v, self.get(v) | M::BLOCKED);
    }

    #[inline]
    pub fn unblock(&mut self, v: u32) {
        self.set(v, self.get(v) & !M::BLOCKED);
    }

    /// Finds the exact distances around the blocked vertices. Returns the steps taken.
    pub fn measure(&mut self, ball: &Ball) -> usize {
        for distance in &mut self.search.labels.0[GOAL as usize + 1..] {
            *distance = *distance & M::BLOCKED | M::CUT_OFF;
        }
        for v in GOAL + 1..ball.closing_end() {
            if !self.is_blocked(v) && ball.open_edges(v).count > 0 {
                self.look_from(ball, v, GOAL + 1);
            }
        }
        ball.len() + self.spread(ball)
    }

    /// The same, for bounds that do not keep track of what is blocked.
    pub fn measure_around(&mut self, ball: &Ball, hops: &DistanceBounds<Hops>) -> usize {
        for v in 0..ball.len() as u32 {
            if hops.is_blocked(v) { self.block(v) } else { self.unblock(v) }
        }
        self.measure(ball)
    }

    /// Repairs the distances now that `v` is free again, or has a new closing edge. It needs to
    /// look only at its neighbors below `end`.
    #[inline(never)]
    pub fn repair(&mut self, ball: &Ball, v: u32, end: u32) -> usize {
        self.unblock(v);
        self.look_from(ball, v, end) + self.spread(ball)
    }

    fn look_from(&mut self, ball: &Ball, v: u32, end: u32) -> usize {
        let mut nearest = M::CUT_OFF;
        let mut steps = 0;
        for arc in ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            nearest =
                nearest.min(self.metric.add(self.get(arc.to), Out, ball.first_arc(v) + steps));
            steps += 1;
        }
        self.search.reach(v, nearest);
        steps
    }

    fn spread(&mut self, ball: &Ball) -> usize {
        let mut steps = 0;
        while let Some((v, distance)) = self.search.settle() {
            let end = self.metric.horizon(ball, distance);
            let arcs = ball.arcs_in(v).iter().take_while(|arc| arc.to < end);
            for (arc, place) in arcs.zip(ball.first_arc_in(v)..) {
                self.search.reach(arc.to, self.metric.add(distance, In, place));
                steps += 1;
            }
            steps += 1;
        }
        steps
    }
}

/// Distances in edges.
pub struct Hops {
    /// The most edges of a walk.
    most: u32,
    /// True if walks start at the goal too, and can take each edge both ways.
    is_symmetric: bool,
}

impl Hops {
    pub fn new(most: u32, is_symmetric: bool) -> Self {
        Self { most, is_symmetric }
    }
}

impl Metric for Hops {
    type Distance = u32;
    type Queue = Fifo<u32>;
    const CUT_OFF: u32 = UNREACHED;
    const BLOCKED: u32 = 1 << 31;

    #[inline]
    fn add(&self, distance: u32, _: Direction, _: usize) -> u32 {
        distance + 1
    }

    #[inline]
    fn horizon(&self, ball: &Ball, distance: u32) -> u32 {
        match self.most.checked_sub(distance + 2) {
            None => 0,
            // No walk gets to a vertex beyond this in time to use its new distance.
            Some(spare) if self.is_symmetric => ball.end_of_layer(spare + 1),
            Some(_) => u32::MAX,
        }
    }
}

/// Distances in costs, up to a limit.
#[derive(Default)]
pub struct Costs {
    pub limit: u64,
    /// The cost of each arc of the ball, out and in.
    pub of_arcs: [Vec<u64>; 2],
}

impl Metric for Costs {
    type Distance = u64;
    type Queue = Heap<u64>;
    const CUT_OFF: u64 = Self::BLOCKED - 1;
    const BLOCKED: u64 = 1 << 63;

    #[inline]
    fn add(&self, distance: u64, direction: Direction, place: usize) -> u64 {
        let sum = distance.saturating_add(self.of_arcs[direction][place]);
        if sum <= self.limit { sum } else { Self::CUT_OFF }
    }

    #[inline]
    fn horizon(&self, _: &Ball, _: u64) -> u32 {
        u32::MAX
    }
}

//! Lower bounds on the distance from each vertex of a ball to its goal, by length or by weight.
//!
//! They are the exact distances around the vertices that were blocked when they were last measured.
//! They go stale as the path grows and blocks short cuts. Once fruitless work has cost as much as a
//! pass over the ball, the search measures them again. As it backs up, it frees vertices, and the
//! distances are repaired.
//!
//! So under one bound, the first step after a measuring leads to a result. Each measuring makes one
//! more step of that result certain, and the delay is polynomial, with weights of zero too.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::{BitAnd, BitOr, Not};

use super::ball::{Ball, GOAL};
use crate::graph::UNREACHED;

/// A way to measure distances, with the queue of the search that finds them.
pub trait Metric {
    type Distance: Copy
        + Ord
        + Default
        + BitAnd<Output = Self::Distance>
        + BitOr<Output = Self::Distance>
        + Not<Output = Self::Distance>;

    /// The distance of a vertex from which no way to the goal is known.
    const CUT_OFF: Self::Distance;
    /// The bit that marks a blocked vertex, so that one comparison tests that and its distance.
    const BLOCKED: Self::Distance;

    /// A distance, and the arc at a place among the ball's arcs out. Likewise among its arcs in.
    fn add_out(&self, distance: Self::Distance, place: usize) -> Self::Distance;
    fn add_in(&self, distance: Self::Distance, place: usize) -> Self::Distance;

    /// Of the vertices that lead to one at this distance, only those below this need to know of it.
    fn horizon(&self, ball: &Ball, distance: Self::Distance) -> u32;

    fn push(&mut self, distance: Self::Distance, v: u32);
    fn pop(&mut self) -> Option<(Self::Distance, u32)>;
}

/// Distances in edges, by breadth-first search.
pub struct Hops {
    /// The most edges of a walk.
    most: u32,
    /// True if walks start at the goal too, and can take each edge both ways.
    is_symmetric: bool,
    queue: VecDeque<(u32, u32)>,
}

/// Distances in the costs of a budget, by Dijkstra's search.
#[derive(Default)]
pub struct Costs {
    pub limit: u64,
    /// The cost of each arc of the ball.
    pub of_arcs: Vec<u64>,
    pub of_arcs_in: Vec<u64>,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
}

pub struct DistanceBounds<M: Metric> {
    pub metric: M,
    distance: Vec<M::Distance>,
}

impl<M: Metric> DistanceBounds<M> {
    pub fn new(metric: M) -> Self {
        Self { metric, distance: Vec::new() }
    }

    /// For a new ball, none of whose closing edges is open.
    pub fn reset(&mut self, ball: &Ball) {
        self.distance.clear();
        self.distance.extend([M::BLOCKED, M::Distance::default()]);
        self.distance.resize(ball.len(), M::CUT_OFF);
    }

    /// Above any bound for a vertex that is blocked or cut off.
    #[inline]
    pub fn get(&self, v: u32) -> M::Distance {
        self.distance[v as usize]
    }

    #[inline]
    pub fn set(&mut self, v: u32, distance: M::Distance) {
        self.distance[v as usize] = distance;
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
        for distance in &mut self.distance[GOAL as usize + 1..] {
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
    pub fn measure_around(&mut self, ball: &Ball, is_blocked: impl Fn(u32) -> bool) -> usize {
        for v in 0..ball.len() as u32 {
            if is_blocked(v) { self.block(v) } else { self.unblock(v) }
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
        let (mut nearest, mut steps) = (M::CUT_OFF, 0);
        for arc in ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            nearest = nearest.min(self.metric.add_out(self.get(arc.to), ball.first_arc(v) + steps));
            steps += 1;
        }
        self.lower(v, nearest);
        steps
    }

    #[inline]
    fn lower(&mut self, v: u32, distance: M::Distance) {
        if distance < self.get(v) && !self.is_blocked(v) {
            self.set(v, distance);
            self.metric.push(distance, v);
        }
    }

    fn spread(&mut self, ball: &Ball) -> usize {
        let mut steps = 0;
        while let Some((distance, v)) = self.metric.pop() {
            let end = if distance == self.get(v) { self.metric.horizon(ball, distance) } else { 0 };
            for (i, arc) in ball.arcs_in(v).iter().take_while(|arc| arc.to < end).enumerate() {
                self.lower(arc.to, self.metric.add_in(distance, ball.first_arc_in(v) + i));
                steps += 1;
            }
            steps += 1;
        }
        steps
    }
}

impl Hops {
    pub fn new(most: u32, is_symmetric: bool) -> Self {
        Self { most, is_symmetric, queue: VecDeque::new() }
    }
}

impl Metric for Hops {
    type Distance = u32;
    const CUT_OFF: u32 = UNREACHED;
    const BLOCKED: u32 = 1 << 31;

    #[inline]
    fn add_out(&self, distance: u32, _: usize) -> u32 {
        distance + 1
    }

    #[inline]
    fn add_in(&self, distance: u32, _: usize) -> u32 {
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

    #[inline]
    fn push(&mut self, distance: u32, v: u32) {
        self.queue.push_back((distance, v));
    }

    #[inline]
    fn pop(&mut self) -> Option<(u32, u32)> {
        self.queue.pop_front()
    }
}

impl Costs {
    #[inline]
    fn add(&self, distance: u64, cost: u64) -> u64 {
        Some(distance.saturating_add(cost))
            .filter(|&sum| sum <= self.limit)
            .unwrap_or(Self::CUT_OFF)
    }
}

impl Metric for Costs {
    type Distance = u64;
    const CUT_OFF: u64 = Self::BLOCKED - 1;
    const BLOCKED: u64 = 1 << 63;

    #[inline]
    fn add_out(&self, distance: u64, place: usize) -> u64 {
        self.add(distance, self.of_arcs[place])
    }

    #[inline]
    fn add_in(&self, distance: u64, place: usize) -> u64 {
        self.add(distance, self.of_arcs_in[place])
    }

    #[inline]
    fn horizon(&self, _: &Ball, _: u64) -> u32 {
        u32::MAX
    }

    #[inline]
    fn push(&mut self, distance: u64, v: u32) {
        self.heap.push(Reverse((distance, v)));
    }

    #[inline]
    fn pop(&mut self) -> Option<(u64, u32)> {
        self.heap.pop().map(|Reverse(entry)| entry)
    }
}

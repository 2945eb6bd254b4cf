//! What `guide.rs` is for edges, for weights: lower bounds on the cost from each vertex to the goal.
//!
//! They are measured and repaired at the same moments, by Dijkstra's search. So under a bound on
//! weight alone the delay is polynomial for the same reason, with zero weights too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ball::{Ball, GOAL};
use super::guide::Guide;
use crate::graph::Edge;

const CUT_OFF: u64 = u64::MAX;

#[derive(Default)]
pub struct Gauge {
    limit: u64,
    /// The cost of each arc of the ball, out and in.
    costs: Vec<u64>,
    costs_in: Vec<u64>,
    distance: Vec<u64>,
    /// For each candidate of the walk: what is left of the limit after its step.
    pub left: Vec<u64>,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Gauge {
    /// For a new ball, whose doors are all shut.
    pub fn reset(&mut self, ball: &Ball, limit: u64, cost: impl Fn(Edge) -> u64) {
        self.limit = limit;
        for (costs, edges) in [(&mut self.costs, &ball.edges), (&mut self.costs_in, &ball.edges_in)]
        {
            costs.clear();
            costs.extend(edges.iter().map(|&edge| cost(edge)));
        }
        self.distance.clear();
        self.distance.resize(ball.len(), CUT_OFF);
        self.distance[GOAL as usize] = 0;
    }

    /// What is left of `left` after the arc at a place of the ball, and whether that may be enough.
    #[inline]
    pub fn after(&self, left: u64, place: usize, to: u32) -> (u64, bool) {
        let (left, is_over) = left.overflowing_sub(self.costs[place]);
        (left, !is_over & self.suffices(left, to))
    }

    #[inline]
    pub fn suffices(&self, left: u64, v: u32) -> bool {
        self.distance[v as usize] <= left
    }

    /// Finds the exact distances around the whole path. Doors are open only below `doors_end`.
    pub fn measure(&mut self, ball: &Ball, guide: &Guide, doors_end: u32) -> usize {
        self.distance[GOAL as usize + 1..].fill(CUT_OFF);
        for v in (GOAL + 1..doors_end).filter(|&v| !guide.is_wall(v)) {
            self.look_from(ball, v);
        }
        self.spread(ball, guide)
    }

    /// Repairs the distances now that `v` is no longer a wall, or has a new door.
    pub fn repair(&mut self, ball: &Ball, guide: &Guide, v: u32) -> usize {
        self.look_from(ball, v);
        ball.arcs(v).len() + self.spread(ball, guide)
    }

    fn look_from(&mut self, ball: &Ball, v: u32) {
        let ways = ball.arcs(v).iter().zip(&self.costs[ball.first_arc(v)..]);
        let nearest =
            ways.map(|(arc, &cost)| self.distance[arc.to as usize].saturating_add(cost)).min();
        self.lower(v, nearest.unwrap_or(CUT_OFF));
    }

    #[inline]
    fn lower(&mut self, v: u32, distance: u64) {
        if distance < self.distance[v as usize] && distance <= self.limit {
            self.distance[v as usize] = distance;
            self.heap.push(Reverse((distance, v)));
        }
    }

    fn spread(&mut self, ball: &Ball, guide: &Guide) -> usize {
        let mut steps = 0;
        while let Some(Reverse((distance, v))) = self.heap.pop() {
            if distance == self.distance[v as usize] {
                for (place, arc) in (ball.first_arc_in(v)..).zip(ball.arcs_in(v)) {
                    if !guide.is_wall(arc.to) {
                        self.lower(arc.to, distance.saturating_add(self.costs_in[place]));
                    }
                }
                steps += 2 + ball.arcs_in(v).len();
            }
        }
        steps
    }
}

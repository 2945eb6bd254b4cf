//! A lower bound on the way to the goal by some vertices, in the best order (Held and Karp, 1962).
//!
//! It is the lightest walk, which may repeat vertices, and so holds whatever the path blocks.

use super::arc_costs::{ArcCosts, FAR};
use crate::list::pruned::ball::{Ball, GOAL};

/// The table doubles with each vertex.
pub const MOST_POINTS: usize = 8;

#[derive(Default)]
pub struct Tours {
    /// For each point: the distance to it from each vertex.
    to_point: Vec<Vec<u64>>,
    /// For each set of points and each point: the way from that one, by the set, to the goal.
    onward: Vec<[u64; MOST_POINTS]>,
}

impl Tours {
    pub fn new(ball: &Ball, costs: &ArcCosts, points: &[u32]) -> Self {
        // Closing edges count whether or not they are open yet.
        let closing = (0..ball.end_of_layer(1).min(ball.len() as u32)).flat_map(|v| {
            costs.arcs(ball, v).take_while(|&(to, _)| to <= GOAL).map(move |(_, cost)| (v, cost))
        });
        let to_goal = costs.distances_to(ball, &closing.collect::<Vec<_>>());
        let to_point = points.iter().map(|&v| costs.distances_to(ball, &[(v, 0)]));
        let mut tours = Self { to_point: to_point.collect(), onward: Vec::new() };
        for set in 0..1 << points.len() {
            let mut onward = [FAR; MOST_POINTS];
            for (way, &v) in onward.iter_mut().zip(points) {
                *way = if set == 0 { to_goal[v as usize] } else { tours.least(v, set) };
            }
            tours.onward.push(onward);
        }
        tours
    }

    /// The bound from `v`, by a set of points that is not empty.
    #[inline]
    pub fn least(&self, v: u32, set: usize) -> u64 {
        let firsts = self.to_point.iter().enumerate().filter(|(i, _)| set >> i & 1 == 1);
        let by = |(i, to): (usize, &Vec<u64>)| {
            to[v as usize].saturating_add(self.onward[set ^ 1 << i][i])
        };
        firsts.map(by).min().unwrap_or(0)
    }
}

//! Counts the last two edges of walks without taking them, when results are only counted or summed.

use super::ball::{Ball, BallArc, GOAL};
use super::walk::{Site, Walk};
use crate::graph::Edge;
use crate::reduce::Factors;
use crate::work::Trail;

/// The arcs from `v` to the vertices that can have an open closing edge.
#[inline]
fn near_arcs(ball: &Ball, v: u32) -> &[BallArc] {
    let arcs = ball.arcs(v);
    &arcs[..arcs.partition_point(|arc| arc.to < ball.closing_end())]
}

/// Passes over the walks that end within two edges of `v`, the end of the path. Returns their
/// number, and the steps taken.
#[inline(never)]
pub fn count_last_steps(walk: &Walk, v: u32, trail: &mut Trail) -> (u64, usize) {
    let Walk { ball, hops, .. } = walk;
    let closing = |v: u32| u64::from(ball.open_edges(v).count);
    let near = near_arcs(ball, v);
    let count = near.iter().map(|arc| closing(arc.to) * u64::from(!hops.is_blocked(arc.to))).sum();
    if count + closing(v) > 0 {
        trail.pass_over(trail.len() + 1, closing(v));
        trail.pass_over(trail.len() + 2, count);
    }
    (count + closing(v), 1 + near.len())
}

/// What it takes to sum the products of those walks too.
pub struct LastSums {
    factors: Factors,
    /// For each vertex of the ball: its factor, and that times the sum of its open closing edges'.
    of_vertices: Vec<f64>,
    closing: Vec<f64>,
    /// Of the vertices that all walks have.
    fixed: f64,
}

impl LastSums {
    /// For a ball that has no open closing edge yet.
    pub fn new(ball: &Ball, site: Site) -> Self {
        let factors = site.problem.factors.clone();
        let goal = site.vertex(ball, GOAL).filter(|goal| !site.prefix.contains(goal));
        let of_vertex = |v| site.vertex(ball, v).map_or(1.0, |v| factors.of_vertex(v));
        Self {
            of_vertices: (0..ball.len() as u32).map(of_vertex).collect(),
            closing: vec![0.0; ball.len()],
            fixed: site.prefix.iter().chain(&goal).map(|&v| factors.of_vertex(v)).product(),
            factors,
        }
    }

    /// Notes that the ball has opened a closing edge of `v`.
    pub fn open(&mut self, ball: &Ball, v: u32) {
        let edge = Edge(ball.open_edges(v).item);
        self.closing[v as usize] += self.factors.of_edge(edge) * self.of_vertices[v as usize];
    }

    /// Follows `count_last_steps`.
    #[inline(never)]
    pub fn add(&self, Walk { ball, hops, path, .. }: &Walk, v: u32, trail: &mut Trail) {
        let tables = self.factors.tables();
        let of_edges = trail.items()[1..].iter().map(|&edge| tables.of_edge(Edge(edge)));
        let of_vertices = path[1..path.len() - 1].iter().map(|&v| self.of_vertices[v as usize]);
        let before = self.fixed * of_edges.product::<f64>() * of_vertices.product::<f64>();
        let by_arc = |arc: &BallArc| {
            let is_free = f64::from(!hops.is_blocked(arc.to));
            tables.of_edge(Edge(arc.item)) * self.closing[arc.to as usize] * is_free
        };
        let by_two: f64 = near_arcs(ball, v).iter().map(by_arc).sum();
        trail.add_to_sum(trail.len() + 1, before * self.closing[v as usize]);
        trail.add_to_sum(trail.len() + 2, before * self.of_vertices[v as usize] * by_two);
    }
}

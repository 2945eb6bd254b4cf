//! Counts the last two edges of walks without taking them, when results are only counted.

use super::walk::Walk;
use crate::work::Trail;

/// Passes over the walks that end within two edges of `v`, the end of the path. Returns their
/// number, and the steps taken.
#[inline(never)]
pub fn count_last_steps(walk: &Walk, v: u32, trail: &mut Trail) -> (u64, usize) {
    let Walk { ball, hops, .. } = walk;
    let arcs = ball.arcs(v);
    let closing = |v: u32| u64::from(ball.open_edges(v).count);
    let near = &arcs[..arcs.partition_point(|arc| arc.to < ball.closing_end())];
    let count = near.iter().map(|arc| closing(arc.to) * u64::from(!hops.is_blocked(arc.to))).sum();
    if count + closing(v) > 0 {
        trail.pass_over(trail.len() + 1, closing(v));
        trail.pass_over(trail.len() + 2, count);
    }
    (count + closing(v), 1 + near.len())
}

//! Counts the last two edges of walks without taking them, when results are only counted.

use rustc_hash::FxHashMap;

use super::ball::NOWHERE;
use super::walk::Walk;
use crate::work::Trail;

#[derive(Default)]
pub struct LastSteps {
    /// For some hubs: the closing edges of all their neighbors.
    of_hubs: FxHashMap<u32, u64>,
}

impl LastSteps {
    /// Passes over the walks that end within two edges of `v`, the end of the path. Returns their
    /// number, and the steps taken.
    #[inline(never)]
    pub fn count(&mut self, walk: &Walk, v: u32, trail: &mut Trail) -> (u64, usize) {
        let Walk { ball, hops, path, .. } = walk;
        let (arcs, closing) = (ball.arcs(v), |v: u32| u64::from(ball.open_edges(v).count));
        let near = &arcs[..arcs.partition_point(|arc| arc.to < ball.closing_end())];
        let (count, steps) = if path[0] == NOWHERE || near.len() <= 4 * path.len() {
            let free = near.iter().map(|arc| closing(arc.to) * u64::from(!hops.is_blocked(arc.to)));
            (free.sum(), 1 + near.len())
        } else {
            // The closing edges of paths never change. So a hub adds them up once, and then takes
            // off those of the path.
            let all = self.of_hubs.entry(v).or_insert_with(|| {
                trail.spend(near.len());
                near.iter().map(|arc| closing(arc.to)).sum()
            });
            let arcs_to = |w: u32| {
                near[near.partition_point(|arc| arc.to < w)..]
                    .iter()
                    .take_while(|arc| arc.to == w)
                    .count()
            };
            let used =
                path.iter().filter(|&&w| closing(w) > 0).map(|&w| closing(w) * arcs_to(w) as u64);
            (*all - used.sum::<u64>(), 1 + path.len())
        };
        if count + closing(v) > 0 {
            trail.pass_over(trail.len() + 1, closing(v));
            trail.pass_over(trail.len() + 2, count);
        }
        (count + closing(v), steps)
    }
}

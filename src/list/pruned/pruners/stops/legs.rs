//! With directions, it is NP-hard to tell whether a path can pass a stop (Fortune, Hopcroft and
//! Wyllie, 1980). This looks at its two *legs*, to the stop and from there, one at a time. A vertex
//! that one leg cannot do without is barred to the other.

use super::arc_costs::ArcCosts;
use crate::list::pruned::ball::{Ball, GOAL};

const MOST_ROUNDS: usize = 4;

/// A lower bound on the cost of both legs, through no vertex that is `barred`, and a first leg to
/// try.
pub fn lightest(
    ball: &Ball,
    costs: &ArcCosts,
    from: u32,
    ends: [u32; 2],
    is_barred: &[bool],
) -> Option<(u64, Vec<u32>)> {
    let mut is_barred = is_barred.to_vec();
    for &end in ends.iter() {
        is_barred[end as usize] = true;
    }
    let legs = [[from, ends[0]], [ends[1], GOAL]];
    let mut barred = [is_barred.clone(), is_barred];
    let mut ways = [(0, Vec::new()), (0, Vec::new())];
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for (leg, other) in [(0, 1), (1, 0)] {
            ways[leg] = costs.way(ball, legs[leg], &barred[leg])?;
            for v in needed(ball, &ways[leg].1, &barred[leg]) {
                // The second leg is measured after the first, and so has seen its changes.
                has_changed |= leg == 1 && !barred[other][v as usize];
                barred[other][v as usize] = true;
            }
        }
        if !has_changed {
            break;
        }
    }
    // A first leg that leaves the second one free is a proof.
    for &v in &ways[1].1 {
        barred[0][v as usize] = true;
    }
    let apart = costs.way(ball, legs[0], &barred[0]);
    let [(first, way), (second, _)] = ways;
    Some((first.saturating_add(second), apart.map_or(way, |(_, way)| way)))
}

/// The inner vertices of a way that all other ways between its ends pass too.
fn needed(ball: &Ball, way: &[u32], is_barred: &[bool]) -> Vec<u32> {
    let mut position = vec![0; ball.len()];
    let mut is_seen = is_barred.to_vec();
    for (&v, i) in way.iter().zip(0..) {
        position[v as usize] = i;
        is_seen[v as usize] = true;
    }
    let mut furthest = 0;
    let mut stack = Vec::new();
    let mut needed = Vec::new();
    for (i, &v) in way[..way.len() - 1].iter().enumerate() {
        if i > 0 && furthest == i {
            needed.push(v);
        }
        stack.push(v);
        while let Some(u) = stack.pop() {
            for arc in ball.arcs(u) {
                furthest = furthest.max(position[arc.to as usize]);
                if !is_seen[arc.to as usize] {
                    is_seen[arc.to as usize] = true;
                    stack.push(arc.to);
                }
            }
        }
    }
    needed
}

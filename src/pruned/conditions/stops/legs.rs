//! With directions, it is NP-hard to tell whether a path can pass a stop (Fortune, Hopcroft and
//! Wyllie, 1980). This looks at its two *legs*, to the stop and from there, one at a time. A vertex
//! that one leg cannot do without is barred to the other.

use super::metric::Metric;
use crate::pruned::ball::{Ball, GOAL};

const MOST_ROUNDS: usize = 4;

/// A lower bound on the cost of both legs, through no vertex that is `barred`, and a first leg to
/// try.
pub fn lightest(
    ball: &Ball,
    metric: &Metric,
    from: u32,
    ends: [u32; 2],
    is_barred: &[bool],
) -> Option<(u64, Vec<u32>)> {
    let mut is_barred = is_barred.to_vec();
    ends.iter().for_each(|&end| is_barred[end as usize] = true);
    let (legs, mut barred) = ([[from, ends[0]], [ends[1], GOAL]], [is_barred.clone(), is_barred]);
    let mut ways = [(0, Vec::new()), (0, Vec::new())];
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for own in 0..2 {
            ways[own] = metric.way(ball, legs[own], &barred[own])?;
            for v in needed(ball, &ways[own].1, &barred[own]) {
                has_changed |=
                    !std::mem::replace(&mut barred[1 - own][v as usize], true) && own == 1;
            }
        }
        if !has_changed {
            break;
        }
    }
    // A first leg that leaves the second one free is a proof.
    ways[1].1.iter().for_each(|&v| barred[0][v as usize] = true);
    let apart = metric.way(ball, legs[0], &barred[0]);
    let [(first, way), (second, _)] = ways;
    Some((first.saturating_add(second), apart.map_or(way, |(_, way)| way)))
}

/// The inner vertices of a way that all other ways between its ends pass too.
fn needed(ball: &Ball, way: &[u32], is_barred: &[bool]) -> Vec<u32> {
    let (mut position, mut is_seen) = (vec![0; ball.len()], is_barred.to_vec());
    way.iter().zip(0..).for_each(|(&v, i)| (position[v as usize], is_seen[v as usize]) = (i, true));
    let (mut furthest, mut stack, mut needed) = (0, Vec::new(), Vec::new());
    for (i, &v) in way[..way.len() - 1].iter().enumerate() {
        needed.extend((i > 0 && furthest == i).then_some(v));
        stack.push(v);
        while let Some(u) = stack.pop() {
            for arc in ball.arcs(u) {
                furthest = furthest.max(position[arc.to as usize]);
                stack.extend(
                    (!std::mem::replace(&mut is_seen[arc.to as usize], true)).then_some(arc.to),
                );
            }
        }
    }
    needed
}

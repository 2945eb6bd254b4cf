//! Sets of up to 64 vertices as machine words, and the flood that stands in for a certificate.

use crate::graph::EXIT;

/// The most vertices that a mask holds.
pub const WORD: usize = 64;

pub const EXIT_BIT: u64 = 1 << EXIT.0;

/// The mask of the vertices `0..count`, for `count` from 1 to `WORD`.
#[inline]
pub fn all(count: usize) -> u64 {
    u64::MAX >> (WORD - count)
}

/// The vertices of a mask, in order.
#[inline]
pub fn members(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let v = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(v)
    })
}

#[inline]
pub fn has_several(mask: u64) -> bool {
    mask & mask.wrapping_sub(1) != 0
}

/// What is still free on arriving at `v`, with only such neighbors of `v` as lead to the exit.
#[inline]
pub fn arrive(adjacent: &[u64], v: usize, free: u64, steps: &mut u64) -> u64 {
    let free = free & !(1 << v);
    // No flood is needed for a lone neighbor, which must lead to the exit, or for neighbors that
    // all touch the exit.
    let doubtful = adjacent[v] & free & !(adjacent[EXIT.0 as usize] | EXIT_BIT);
    if has_several(adjacent[v] & free) && doubtful != 0 {
        usable(adjacent, v, free, steps)
    } else {
        free
    }
}

/// Shrinks `free`, which has the exit and not `v`, toward the bead string from `v` to the exit.
///
/// The neighbors of `v` in the result are exactly those that lead to the exit. The other vertices
/// dropped make no difference to the paths, but sub-searches that differ only in them become
/// equal. Adds the vertices visited to `steps`.
#[inline]
pub fn usable(adjacent: &[u64], v: usize, free: u64, steps: &mut u64) -> u64 {
    let inner = free & !EXIT_BIT;
    let next_to_exit = adjacent[EXIT.0 as usize];
    let mut kept = 0;
    // The vertices that have one neighbor, and two, among the ends and what is flooded.
    let mut once = adjacent[v] | next_to_exit;
    let mut twice = adjacent[v] & next_to_exit;

    let mut seeds = adjacent[v] & inner;
    while seeds != 0 {
        let mut component = seeds & seeds.wrapping_neg();
        let mut pending = component;
        while pending != 0 {
            let mut reached = 0;
            for w in members(pending) {
                twice |= reached & adjacent[w];
                reached |= adjacent[w];
                *steps += 1;
            }
            twice |= once & reached;
            once |= reached;
            pending = reached & inner & !component;
            component |= pending;
        }
        seeds &= !component;
        if component & next_to_exit != 0 {
            kept |= component;
        }
    }

    // Peel the dead ends, and those that peeling leaves.
    let ends = 1 << v | EXIT_BIT;
    let mut doubtful = kept & !twice;
    while doubtful != 0 {
        let w = doubtful.trailing_zeros() as usize;
        doubtful &= doubtful - 1;
        if !has_several(adjacent[w] & (kept | ends)) {
            kept &= !(1 << w);
            doubtful |= adjacent[w] & kept;
        }
        *steps += 1;
    }
    kept | EXIT_BIT
}

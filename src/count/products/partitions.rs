//! The ways in which a walk can repeat vertices, each with its coefficient.
//!
//! A walk *fits* a partition of its positions if it has one vertex at all positions of each block.
//! Möbius inversion gives each partition a coefficient μ, so that those which a walk fits add up to 1
//! if it is a path, and else to 0 (Curticapean, Dell and Marx, 2017).
//!
//! Most partitions fall into pieces that follow each other, and a pass joins those by itself. So let
//! `P(i, j)` be the paths from position i to j, and define the *repeats* `R` by
//!
//! ```text
//! P(i, j) = sum over p of R(i, p) · P(p, j),   where R(i, i + 1) is one edge.
//! ```
//!
//! Only partitions that overlap all the way from i to j are left in `R(i, j)`.

use std::ops::RangeInclusive;

/// A set of positions, with a bit for each.
pub type Block = u32;

/// A partition of the positions from `first` to `last`, with its coefficient in their repeats.
pub struct Repeat {
    pub first: u32,
    pub last: u32,
    blocks: Vec<Block>,
    pub coefficient: i64,
}

impl Repeat {
    #[inline]
    pub fn block_of(&self, position: u32) -> Block {
        self.blocks.iter().copied().find(|block| block >> position & 1 == 1).unwrap_or(0)
    }
}

/// All that lie within some positions, by their first. No block has two neighbors, and each is one at
/// which some vertex `can_be`.
pub fn repeats(positions: RangeInclusive<u32>, can_be: &dyn Fn(Block) -> bool) -> Vec<Repeat> {
    let mut found = Vec::new();
    for first in positions.clone() {
        let mut partitions = vec![vec![1 << first]];
        for last in first + 1..=*positions.end() {
            partitions = partitions.iter().flat_map(|blocks| grown(blocks, last, can_be)).collect();
            for blocks in partitions.iter().filter(|_| last > first + 1) {
                let coefficient = coefficient(blocks, first, last);
                if coefficient != 0 {
                    found.push(Repeat { first, last, blocks: blocks.clone(), coefficient });
                }
            }
        }
    }
    found
}

/// The partitions that have one more position.
fn grown(blocks: &[Block], position: u32, can_be: &dyn Fn(Block) -> bool) -> Vec<Vec<Block>> {
    let new = 1 << position;
    let mut all = vec![[blocks, &[new]].concat()];
    for (place, &block) in blocks.iter().enumerate() {
        if block & new >> 1 == 0 && can_be(block | new) {
            let mut joined = blocks.to_vec();
            joined[place] |= new;
            all.push(joined);
        }
    }
    all
}

fn between(first: u32, last: u32) -> Block {
    (2 << last) - (1 << first)
}

/// The coefficient in `P(first, last)` of what some blocks have of those positions.
fn moebius(blocks: &[Block], first: u32, last: u32) -> i64 {
    let of_block = |block: &Block| {
        let size = (block & between(first, last)).count_ones();
        (1..i64::from(size)).map(|factor| -factor).product::<i64>()
    };
    blocks.iter().map(of_block).product()
}

/// The same in `R(first, last)`.
fn coefficient(blocks: &[Block], first: u32, last: u32) -> i64 {
    let passes_over = |block: Block, p: u32| {
        block >> p & 1 == 0 && block & between(first, p) != 0 && block & between(p, last) != 0
    };
    let cuts = (first + 1..last).filter(|&p| !blocks.iter().any(|&block| passes_over(block, p)));
    let in_pieces: i64 =
        cuts.map(|p| coefficient(blocks, first, p) * moebius(blocks, p, last)).sum();
    moebius(blocks, first, last) - in_pieces
}

//! Any state space, but only for the cycles that pass some stops.
//!
//! A cycle has two edges at a vertex that it passes, and one in a bundle that it uses, and never
//! more. So it passes all stops if the sum of those numbers is as large as it can be. A state
//! carries that sum in one more word.

use super::space::{Moves, StateSpace, VertexSpace};
use crate::count::passes::ACCEPT;
use crate::graph::Edge;
use crate::reduce::Core;

pub struct WithStops<'a> {
    inner: Box<dyn VertexSpace + 'a>,
    gains: Vec<u32>,
    total: u32,
    /// For each level: the sum of the stops whose edges are all decided before it, if that is
    /// known.
    due: Vec<u32>,
}

impl<'a> WithStops<'a> {
    /// `level_of` has the level at which each edge is decided, or is empty.
    pub fn around(
        inner: Box<dyn VertexSpace + 'a>,
        core: &Core,
        level_of: &[u32],
    ) -> Box<dyn VertexSpace + 'a> {
        if core.stops.is_empty() {
            return inner;
        }
        let mut due = vec![0; level_of.len() + 1];
        if !level_of.is_empty() {
            for stop in &core.stops {
                let level = stop.edges.iter().map(|&edge| level_of[edge] + 1).max().unwrap_or(0);
                due[level as usize] += stop.needed;
            }
        }
        for level in 1..due.len() {
            due[level] += due[level - 1];
        }
        let total = core.stops.iter().map(|stop| stop.needed).sum();
        Box::new(Self { inner, gains: core.gains(), total, due })
    }
}

impl StateSpace for WithStops<'_> {
    fn width(&self) -> usize {
        self.inner.width() + 1
    }

    fn cover(&self) -> u32 {
        self.inner.cover()
    }

    fn keeps_parity(&self) -> bool {
        self.inner.keeps_parity()
    }

    fn progress(&self, level: u32) -> f64 {
        self.inner.progress(level)
    }

    fn expand(&self, level: u32, key: &[u64], shortest: u32, moves: &mut Moves) -> u32 {
        let width = key.len() - 1;
        let first = moves.moves.len();
        let start = moves.keys.len();
        let most = self.inner.expand(level, &key[..width], shortest, moves);
        // The moves that stay are copied to the end with their longer keys, and then moved up.
        let end = moves.keys.len();
        let mut kept = first;
        for (i, from) in (first..moves.moves.len()).zip((start..).step_by(width)) {
            let by = moves.moves[i];
            let sum = key[width] as u32 + self.gains.get(by.edge as usize).copied().unwrap_or(0);
            let due = if by.level == ACCEPT {
                self.total
            } else {
                self.due.get(by.level as usize).copied().unwrap_or(0)
            };
            if sum >= due {
                moves.moves[kept] = by;
                kept += 1;
                moves.keys.extend_from_within(from..from + width);
                moves.keys.push(sum.into());
            }
        }
        moves.moves.truncate(kept);
        moves.keys.drain(start..end);
        most
    }

    fn shard_code(&self, level: u32, key: &[u64], hash: u64) -> u32 {
        self.inner.shard_code(level, key, hash)
    }

    fn same_shard_until(&self, level: u32) -> u32 {
        self.inner.same_shard_until(level)
    }
}

impl VertexSpace for WithStops<'_> {
    fn added_ends(&self, level: u32, key: &[u64], edge: Edge) -> [bool; 2] {
        self.inner.added_ends(level, &key[..key.len() - 1], edge)
    }
}

//! The one interface that all definitions of a state share.

use crate::count::passes::Move;
use crate::graph::Edge;

/// The moves from some states, each with the key of the state that it leads to.
#[derive(Default)]
pub struct Moves {
    pub moves: Vec<Move>,
    pub keys: Vec<u64>,
    pub steps: u64,
    /// For the space's own use.
    pub scratch: Vec<u64>,
}

/// Builds the cycles of a core. A state's key holds all that decides how a partial one can be
/// finished. The first state is at level 0, and its key is all zeros.
pub trait StateSpace: Send + Sync {
    /// The words of a key.
    fn width(&self) -> usize;

    /// How many times it builds each cycle.
    fn cover(&self) -> u32;

    /// Whether the partial results of a state are all odd or all even in length, if the core is
    /// bipartite.
    fn keeps_parity(&self) -> bool;

    /// The fraction of the work that is likely to come before `level`.
    fn progress(&self, level: u32) -> f64;

    /// Adds the moves from a state, unless its `shortest` partial result is already too long.
    /// Returns the most edges that a partial result may have.
    fn expand(&self, level: u32, key: &[u64], shortest: u32, moves: &mut Moves) -> u32;

    /// A number that picks the shard of a state, given the `hash` of its key.
    fn shard_code(&self, _level: u32, _key: &[u64], hash: u64) -> u32 {
        (hash >> 48) as u32
    }

    /// Moves from `level` to those before this one leave that number as it is.
    fn same_shard_until(&self, _level: u32) -> u32 {
        0
    }
}

/// A space that can tell at which move a cycle gets each of its vertices.
pub trait VertexSpace: StateSpace {
    /// Which ends of an edge a move by it from a state adds. Each vertex of a cycle is added once.
    fn added_ends(&self, level: u32, key: &[u64], edge: Edge) -> [bool; 2];
}

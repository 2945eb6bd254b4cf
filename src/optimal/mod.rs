//! The algorithm of Ferreira et al.: all paths, or all cycles, in O(m + output) time.
//!
//! Read the files in the order in which they are declared here. `docs/algorithm.md` maps them to
//! the paper.

pub mod block_tree;

pub mod chains;

pub mod head;

mod certificate;

pub mod spine;

pub mod cycles;

pub mod masks;

mod small_bead;

pub mod kernel;

#[cfg(debug_assertions)]
mod invariants;

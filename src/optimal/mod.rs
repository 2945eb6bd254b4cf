//! The algorithm of Ferreira et al.: all paths, or all cycles, in O(m + output) time. Nothing else
//! is here but the hand-over of small beads to the kernel.
//!
//! Read `certificate`, `spine` and `cycles`, in that order. `docs/algorithm.md` maps them to the
//! paper.
//!
//! Uses `work`, `graph`, `query` and `kernel`.

mod certificate;
mod cycles;
#[cfg(debug_assertions)]
mod invariants;
mod spine;

pub use cycles::Cycles;
pub use spine::Spines;

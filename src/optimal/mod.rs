//! The algorithm of Ferreira et al.: all paths, or all cycles, in O(m + output) time. Nothing else
//! is here but the hand-over of small beads to the kernel.
//!
//! Read `certificate`, `spine` and `cycles`, in that order. `docs/algorithm.md` maps them to the
//! paper.
//!
//! Uses `work`, `graph`, `query` and `kernel`.

mod by_rank;
mod certificate;
mod cycles;
#[cfg(debug_assertions)]
mod invariants;
mod spine;

pub use spine::Spines;

use crate::kernel::Limits;
use crate::query::{Openings, Query};
use crate::work::{Lister, Trail};

/// The search for the cycles of some openings, in an undirected graph and with no condition.
pub fn cycles(
    query: &Query,
    mut openings: Openings,
    kernel: Limits,
    trail: &mut Trail,
) -> Box<dyn Lister> {
    if query.anchor().is_some() {
        openings = openings.in_preorder(openings.subgraph.clone(), openings.roots.order()[0]);
    }
    match openings.roots.forest() {
        Some(_) => Box::new(cycles::Cycles::new(query, openings, kernel, trail)),
        None => Box::new(by_rank::ByRank::new(query, openings, kernel)),
    }
}

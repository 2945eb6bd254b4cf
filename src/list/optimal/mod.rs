//! The algorithm of Ferreira et al.: all paths, or all cycles, in O(m + output) time. Nothing else
//! is here but the hand-over of small beads to the kernel.
//!
//! Read `certificate`, `spine` and `cycles`, in that order. `docs/algorithm.md` maps them to the
//! paper.

mod by_rank;
mod certificate;
mod cycles;
#[cfg(debug_assertions)]
mod invariants;
mod spine;

pub use spine::Spines;

use super::kernel::Limits;
use crate::reduce::{Openings, Problem};
use crate::work::{Lister, Trail};

/// The search for the cycles of some openings, in an undirected graph and with no condition.
pub fn cycles(
    problem: &Problem,
    mut openings: Openings,
    kernel: Limits,
    trail: &mut Trail,
) -> Box<dyn Lister> {
    if problem.goal.anchor().is_some() {
        openings = openings.in_preorder(openings.subgraph.clone(), openings.roots.order()[0]);
    }
    match openings.roots.forest() {
        Some(_) => Box::new(cycles::Cycles::new(problem, openings, kernel, trail)),
        None => Box::new(by_rank::ByRank::new(problem, openings, kernel)),
    }
}

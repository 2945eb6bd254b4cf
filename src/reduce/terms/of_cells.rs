//! A problem's results as a sum of products of cores: over its cells, its blocks or roots, and along
//! its bead strings.

use super::core::Core;
use super::emitter::Emitter;
use super::term::{Needs, Visit};
use crate::query::Classes;
use crate::reduce::openings::Openings;
use crate::reduce::problem::Problem;
use crate::work::{Halt, Resources, ensure_memory};

/// Gives `visit` one term after another, each as a piece of the work in hand.
pub fn for_each_term(
    problem: &Problem,
    needs: Needs,
    resources: &mut Resources,
    visit: &mut Visit<Core>,
) -> Result<(), Halt> {
    // The reduction takes some times the memory of a search.
    ensure_memory(4 * problem.search_bytes())?;
    let count = problem.part.cell_count();
    let has_totals = problem.conditions.classes().has_any_of(Classes::TOTALS);
    for (i, cell) in problem.part.cells().enumerate() {
        resources.watch.check()?;
        let mut emitter = Emitter { problem, needs, is_mirrored: false, has_totals, visit };
        resources.share(i, count, |resources| {
            if Openings::fit(problem, &cell) {
                emitter.of_cycles(&cell, resources)
            } else {
                emitter.of_route(&cell, resources)
            }
        })?;
    }
    Ok(())
}

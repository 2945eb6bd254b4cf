//! Sums by the ends of the paths.
//!
//! Where all paths have one end in common, that is a tally of the edges by which the reduction joins
//! their other ends. So there is one such tally for each first vertex, or one in all.

use super::basis::Basis;
use super::tallies::tally_of;
use crate::count::counts::{Per, Sums};
use crate::count::dag_ends;
use crate::count::pairs::Pairs;
use crate::graph::Vertex;
use crate::reduce::{Credited, Problem};
use crate::work::{GaveUp, Halt, Resources};

pub fn sum_by_ends(
    basis: Basis,
    problem: &Problem,
    per: Per,
    resources: &mut Resources,
) -> Result<Pairs, Halt> {
    if matches!(basis, Basis::Acyclic) {
        return dag_ends::of_dags_by_ends(problem, per, resources);
    }
    let mut pairs = Pairs::new(per);
    if let Some(ends) = problem.goal.only_ends() {
        add(&mut pairs, tally_of(basis, problem, per.total(), None, resources)?, |_| ends)?;
    } else if let Some(last) = problem.only_target() {
        let sums = tally_of(basis, problem, per, Some(Credited::First), resources)?;
        add(&mut pairs, sums, |first| [first, last])?;
    } else {
        let pieces = problem.by_first_vertex();
        let count = pieces.len();
        for (i, (first, piece)) in pieces.enumerate() {
            let sums = resources.share(i, count, |resources| {
                tally_of(basis, &piece, per, Some(Credited::LastFrom(first)), resources)
            })?;
            resources.spend(sums.bytes / 16)?;
            add(&mut pairs, sums, |last| [first, last])?;
        }
    }
    Ok(pairs)
}

/// `ends` gives those of the paths that count at a vertex.
fn add(pairs: &mut Pairs, sums: Sums, ends: impl Fn(Vertex) -> [Vertex; 2]) -> Result<(), GaveUp> {
    for (length, row) in sums.into_rows() {
        for (v, sum) in (0..).zip(row).filter(|(_, sum)| sum.has_results()) {
            pairs.push(ends(Vertex(v)), length, sum.to_float())?;
        }
    }
    Ok(())
}

//! The steps that an answer takes on one thread, for the test that holds them near stated figures.

use std::num::NonZeroUsize;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::background::watched;
use crate::count::{Pairs, Per, Sums};
use crate::graph::Output;
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::{Distinct, Search, Tally, longest, sample, used};
use crate::work::{Outcome, Watch};

/// `ask` is the name of a method of `Listing`. `size` is how many results it takes, if it gives any.
pub fn steps_of(
    py: Python<'_>,
    problem: Problem,
    planner: Planner,
    ask: String,
    size: usize,
) -> PyResult<u64> {
    let work = move |watch: &Watch| -> PyResult<u64> {
        let tally = |per| {
            <Tally>::new(problem.clone(), planner, per, false).finish(NonZeroUsize::MIN, watch)
        };
        match ask.as_str() {
            "__iter__" => return take(Search::planned(problem, planner), size, watch),
            "shortest_first" => return take(Search::shortest_first(problem, planner), size, watch),
            "distinct" => return take_distinct(Distinct::new(problem, planner), size, watch),
            "count" => drop(tally(Per::Query)?),
            "length_counts" => drop(tally(Per::Length)?),
            "node_counts" => drop(tally(Per::Node)?),
            "edge_counts" => drop(tally(Per::Edge)?),
            "sample" => drop(sample(problem, planner, size, 1, watch)?),
            "longest" => drop(longest(problem, planner, watch)?),
            "used_edges" => drop(used(problem.output(Output::Edges), planner, watch)?),
            _ => return Err(PyValueError::new_err(format!("{ask} has no count of steps"))),
        }
        Ok(watch.steps())
    };
    watched(py, work, |_| Ok(()))?
}

/// The same for a sum, with the factors of the problem.
pub fn steps_of_sum(py: Python<'_>, problem: Problem, planner: Planner, per: Per) -> PyResult<u64> {
    let work = move |watch: &Watch| -> PyResult<u64> {
        if per.is_by_ends() {
            Tally::<Pairs>::new(problem, planner, per, false).finish(NonZeroUsize::MIN, watch)?;
        } else {
            Tally::<Sums>::new(problem, planner, per, false).finish(NonZeroUsize::MIN, watch)?;
        }
        Ok(watch.steps())
    };
    watched(py, work, |_| Ok(()))?
}

fn take(mut search: Search, wanted: usize, watch: &Watch) -> PyResult<u64> {
    advance_by(wanted, watch, || search.advance())?;
    Ok(search.steps())
}

fn take_distinct(mut distinct: Distinct, wanted: usize, watch: &Watch) -> PyResult<u64> {
    advance_by(wanted, watch, || distinct.advance())?;
    Ok(distinct.steps())
}

fn advance_by(
    mut wanted: usize,
    watch: &Watch,
    mut advance: impl FnMut() -> Outcome,
) -> PyResult<()> {
    while wanted > 0 {
        match advance() {
            Outcome::Found => wanted -= 1,
            Outcome::Paused => watch.check()?,
            Outcome::Done => break,
        }
    }
    Ok(())
}

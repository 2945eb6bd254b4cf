//! The steps that an answer takes on one thread, for the test that holds them near stated figures.

use std::num::NonZeroUsize;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::background::watched;
use crate::graph::Output;
use crate::plan::Planner;
use crate::query::Query;
use crate::run::{Search, Tally, longest, sample, used};
use crate::states::Per;
use crate::work::{Step, Watch};

/// `ask` is the name of a method of `Listing`. `size` is how many results it takes, if it gives any.
pub fn steps_of(
    py: Python<'_>,
    query: Query,
    planner: Planner,
    ask: String,
    size: usize,
) -> PyResult<u64> {
    let work = move |watch: &Watch| -> PyResult<u64> {
        let search = || Search::planned(query.clone(), planner);
        let tally = |per| {
            Tally::new(query.clone(), planner, per, false).finish_by(NonZeroUsize::MIN, watch)
        };
        match ask.as_str() {
            "__iter__" => return take(search(), size, watch),
            "shortest_first" => return take(search().shortest_first(), size, watch),
            "count" => drop(tally(Per::Query)?),
            "length_counts" => drop(tally(Per::Length)?),
            "node_counts" => drop(tally(Per::Node)?),
            "edge_counts" => drop(tally(Per::Edge)?),
            "sample" => drop(sample(&query, planner, size, 1, watch)?),
            "longest" => drop(longest(&query, planner, watch)?),
            "used_edges" => drop(used(&query.clone().output(Output::Edges), planner, watch)?),
            _ => return Err(PyValueError::new_err(format!("{ask} has no count of steps"))),
        }
        Ok(watch.steps())
    };
    watched(py, work, |_| Ok(()))?
}

fn take(mut search: Search, mut wanted: usize, watch: &Watch) -> PyResult<u64> {
    while wanted > 0 {
        match search.advance() {
            Step::Found => wanted -= 1,
            Step::Paused => watch.check()?,
            Step::Done => break,
        }
    }
    Ok(search.steps())
}

//! Runs a count, a tally or a sum for Python: its options, its progress bar and its numbers.

use std::num::NonZeroUsize;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyInt};

use super::arguments::positive;
use super::background::watched;
use super::calls;
use crate::count::{Counts, Natural, Per};
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::{Answer, NoAnswer, Tally};
use crate::work::{OutOfMemory, Stopped, Watch, ensure_memory};

impl<'py> IntoPyObject<'py> for Natural {
    type Target = PyInt;
    type Output = Bound<'py, PyInt>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.small().map(u64::try_from) {
            Some(Ok(small)) => Ok(PyInt::new(py, small)),
            _ => self.to_big().into_pyobject(py),
        }
    }
}

impl From<NoAnswer> for PyErr {
    fn from(error: NoAnswer) -> Self {
        match error {
            NoAnswer::OutOfMemory => OutOfMemory.into(),
            NoAnswer::TablesTooLarge => PyMemoryError::new_err(
                "the tables of this answer do not fit in the memory that they may take, and there \
                 are too many results to list; bound the problem, or ask for a plain count",
            ),
            NoAnswer::Stopped => Stopped.into(),
            NoAnswer::Threads(error) => {
                PyRuntimeError::new_err(format!("cannot start the threads of the count: {error}"))
            }
        }
    }
}

pub fn tally<A: Answer + 'static>(
    py: Python<'_>,
    problem: &Problem,
    planner: Planner,
    per: Per,
    progress: bool,
    threads: Option<&Bound<'_, PyAny>>,
) -> PyResult<A> {
    let asked = threads.map(|threads| positive("threads", threads)).transpose()?;
    ensure_memory(Tally::<A>::bytes(problem, per))?;
    if !progress {
        return run(py, Tally::new(problem.clone(), planner, per, progress), asked, |_| Ok(()));
    }
    let bar = calls::call(&calls::import(py, "beadstring._queries.progress", "Bar")?, ())?;
    let show = |fraction: f64| calls::call(&bar.getattr("show")?, (fraction,)).map(drop);
    let counts = run(py, Tally::new(problem.clone(), planner, per, progress), asked, show);
    let counts = counts.and_then(|counts| show(1.0).map(|()| counts));
    calls::call(&bar.getattr("close")?, ())?;
    counts
}

fn run<A: Answer + 'static>(
    py: Python<'_>,
    mut tally: Tally<A>,
    threads: Option<usize>,
    report: impl FnMut(f64) -> PyResult<()>,
) -> PyResult<A> {
    if tally.try_briefly() {
        return Ok(tally.finish(NonZeroUsize::MIN, &Watch::default())?);
    }
    let cores = cores();
    let threads = threads.and_then(NonZeroUsize::new).map_or(cores, |threads| threads.min(cores));
    Ok(watched(py, move |watch| tally.finish(threads, watch), report)??)
}

/// This heeds the affinity mask and the cgroup's quota. More threads than that gain nothing.
pub fn cores() -> NonZeroUsize {
    std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// A list of counts, or a dict from each length to one.
pub fn counts_object(py: Python<'_>, counts: Counts) -> PyResult<Bound<'_, PyAny>> {
    if counts.per.is_by_length() {
        Ok(counts.into_rows().into_py_dict(py)?.into_any())
    } else {
        counts.into_row().into_pyobject(py)
    }
}

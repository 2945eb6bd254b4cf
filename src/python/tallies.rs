//! Runs a count or a tally for Python: its options, its progress bar and its numbers.

use std::num::NonZeroUsize;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyInt};

use super::arguments::positive;
use super::background::watched;
use super::calls;
use crate::plan::Planner;
use crate::query::Query;
use crate::run::{Rows, Tally, TallyError};
use crate::states::{Natural, Per};
use crate::work::{OutOfMemory, Watch, ensure_memory};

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

impl From<TallyError> for PyErr {
    fn from(error: TallyError) -> Self {
        PyRuntimeError::new_err(match error {
            TallyError::OutOfMemory => return OutOfMemory.into(),
            TallyError::Stopped => "the count was stopped".to_owned(),
            TallyError::Threads(error) => format!("cannot start the threads of the count: {error}"),
        })
    }
}

pub fn tally(
    py: Python<'_>,
    query: &Query,
    planner: Planner,
    per: Per,
    progress: bool,
    threads: Option<&Bound<'_, PyAny>>,
) -> PyResult<Rows> {
    let asked = threads.map(|threads| positive("threads", threads)).transpose()?;
    ensure_memory(Tally::bytes(query, per))?;
    if !progress {
        return run(py, Tally::new(query.clone(), planner, per, progress), asked, |_| Ok(()));
    }
    let bar = calls::call(&calls::import(py, "beadstring._queries.progress", "Bar")?, ())?;
    let show = |fraction: f64| calls::call(&bar.getattr("show")?, (fraction,)).map(drop);
    let counts = run(py, Tally::new(query.clone(), planner, per, progress), asked, show);
    let counts = counts.and_then(|counts| show(1.0).map(|()| counts));
    calls::call(&bar.getattr("close")?, ())?;
    counts
}

fn run(
    py: Python<'_>,
    mut tally: Tally,
    threads: Option<usize>,
    report: impl FnMut(f64) -> PyResult<()>,
) -> PyResult<Rows> {
    if tally.try_briefly() {
        return Ok(tally.finish_by(NonZeroUsize::MIN, &Watch::default())?.0);
    }
    let cores = cores();
    let threads = threads.and_then(NonZeroUsize::new).map_or(cores, |threads| threads.min(cores));
    Ok(watched(py, move |watch| tally.finish_by(threads, watch), report)??.0)
}

/// This heeds the affinity mask and the cgroup's quota. More threads than that gain nothing.
pub fn cores() -> NonZeroUsize {
    std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

/// A list of counts, or a dict from each length to one.
pub fn counts_object(py: Python<'_>, rows: Rows, by_length: bool) -> PyResult<Bound<'_, PyAny>> {
    let mut rows = rows.into_iter().enumerate().filter_map(|(length, row)| Some((length, row?)));
    if by_length {
        Ok(rows.into_py_dict(py)?.into_any())
    } else {
        rows.next().unwrap_or_default().1.into_pyobject(py)
    }
}

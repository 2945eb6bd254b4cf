//! Runs `used_nodes`, `used_edges` and `matrix` for Python.

use numpy::PyArray1;
use pyo3::prelude::*;

use super::arrays::ask_for_huge_pages;
use super::background::watched;
use super::calls;
use crate::graph::Output;
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::{Matrix, Search, used};
use crate::work::{Outcome, Watch, ensure_memory};

pub fn used_ids(
    py: Python<'_>,
    problem: &Problem,
    planner: Planner,
    output: Output,
) -> PyResult<Vec<u32>> {
    ensure_memory(4 * problem.search_bytes() + 16 * problem.graph.size())?;
    let problem = problem.clone().output(output);
    Ok(watched(py, move |watch| used(problem, planner, watch), |_| Ok(()))??)
}

/// The data, the columns and the offsets of a CSR matrix. Without signs there are no data.
pub type Arrays<'py> =
    (Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<i64>>);

pub fn matrix_arrays(
    py: Python<'_>,
    problem: Problem,
    planner: Planner,
    signed: bool,
) -> PyResult<Arrays<'_>> {
    // The `numpy` crate panics if this import fails, so it is tried here first.
    calls::import(py, "numpy", "ndarray")?;
    let work = move |watch: &Watch| -> PyResult<Matrix> {
        let mut search = Search::planned(problem.clone(), planner);
        let mut matrix = Matrix::default();
        while matrix.fill(&mut search, signed.then_some(&problem.graph), ask_for_huge_pages)?
            != Outcome::Done
        {
            watch.check()?;
            ensure_memory(search.bytes_wanted())?;
        }
        matrix.columns.shrink_to_fit();
        matrix.data.shrink_to_fit();
        Ok(matrix)
    };
    let Matrix { data, columns, offsets, .. } = watched(py, work, |_| Ok(()))??;
    Ok((
        PyArray1::from_vec(py, data),
        PyArray1::from_vec(py, columns),
        PyArray1::from_vec(py, offsets),
    ))
}

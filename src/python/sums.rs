//! Runs `sum_of_products` for `beadstring._queries.sums`, which checks its arguments and shapes its
//! answer.

use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use super::tallies::tally;
use crate::count::{Counts, Entries, Natural, Pairs, Per, Sum, Sums};
use crate::plan::Planner;
use crate::reduce::{self, Factors, Problem};
use crate::work::ensure_memory;

/// A factor for each edge, or for each node.
#[pyclass(frozen, module = "beadstring._core")]
pub struct Multipliers(Arc<reduce::Multipliers>);

#[pymethods]
impl Multipliers {
    #[new]
    fn new(values: PyReadonlyArray1<'_, f64>) -> PyResult<Self> {
        let values = values.as_slice()?;
        ensure_memory(size_of_val(values))?;
        let list = reduce::Multipliers::new(values.to_vec())
            .map_err(|place| PyValueError::new_err(format!("factor {place} is not finite")))?;
        Ok(Self(Arc::new(list)))
    }
}

/// A `beadstring._queries.sums.Request`.
#[derive(FromPyObject)]
pub struct Request<'py> {
    edges: Option<Bound<'py, Multipliers>>,
    nodes: Option<Bound<'py, Multipliers>>,
    by: Option<String>,
    by_length: bool,
    threads: Option<Bound<'py, PyAny>>,
    progress: bool,
}

impl Request<'_> {
    pub fn factors(&self) -> Factors {
        let [edges, nodes] = [&self.edges, &self.nodes]
            .map(|list| list.as_ref().map(|list| Arc::clone(&list.get().0)));
        Factors::new(edges, nodes)
    }

    pub fn per(&self) -> Per {
        let [plain, by_length] = match self.by.as_deref() {
            Some("node") => [Per::Node, Per::NodeByLength],
            Some("edge") => [Per::Edge, Per::EdgeByLength],
            Some(_) => [Per::Ends, Per::EndsByLength],
            None => [Per::Query, Per::Length],
        };
        if self.by_length { by_length } else { plain }
    }
}

/// A dict from each length that occurs, or from 0 if lengths do not matter. A total is a float, and a
/// tally an array. A sum by ends is the four arrays of its `Entries`.
pub fn sums<'py>(
    py: Python<'py>,
    problem: &Problem,
    planner: Planner,
    request: &Request<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let problem = problem.clone().with_factors(request.factors());
    let per = request.per();
    let Request { threads, progress, .. } = request;
    let threads = threads.as_ref();
    if per.is_by_ends() {
        let pairs: Pairs = tally(py, &problem, planner, per, *progress, threads)?;
        let arrays = |(length, Entries { firsts, starts, lasts, sums })| {
            let [firsts, lasts] = [firsts, lasts].map(|ends| PyArray1::from_vec(py, ends));
            (length, (firsts, PyArray1::from_vec(py, starts), lasts, PyArray1::from_vec(py, sums)))
        };
        pairs.into_matrices().map(arrays).into_py_dict(py)
    } else if problem.factors.are_ones() {
        let counts: Counts = tally(py, &problem, planner, per, *progress, threads)?;
        rows(py, per, counts.into_rows(), Natural::to_float)
    } else {
        let sums: Sums = tally(py, &problem, planner, per, *progress, threads)?;
        rows(py, per, sums.into_rows(), Sum::to_float)
    }
}

fn rows<S>(
    py: Python<'_>,
    per: Per,
    rows: impl Iterator<Item = (usize, Vec<S>)>,
    to_float: fn(&S) -> f64,
) -> PyResult<Bound<'_, PyDict>> {
    if per.is_total() {
        return rows.map(|(length, row)| (length, to_float(&row[0]))).into_py_dict(py);
    }
    let array = |row: Vec<S>| PyArray1::from_vec(py, row.iter().map(to_float).collect());
    rows.map(|(length, row)| (length, array(row))).into_py_dict(py)
}

//! The iterators that `shortest_first`, `distinct`, `tuples` and `front_coded` return.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::driver::{Driver, Job};
use super::exclusive::Exclusive;
use super::lists::Lists;
use super::tuples::tuple;
use super::weights::WithWeights;
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::{Distinct, Search, Weighing};

/// The results of a listing by rising weight, or by length if there are no weights.
#[pyclass(frozen, module = "beadstring._core")]
pub struct InOrder {
    problem: Problem,
    planner: Planner,
    labels: Py<PyTuple>,
    cursor: Exclusive<(Driver<Search>, Lists)>,
}

impl InOrder {
    pub fn new(problem: &Problem, planner: Planner, labels: Py<PyTuple>) -> Self {
        let search = Search::shortest_first(problem.clone(), planner);
        let cursor = Exclusive::new((Driver::new(search), Lists::default()));
        Self { problem: problem.clone(), planner, labels, cursor }
    }
}

#[pymethods]
impl InOrder {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let (driver, lists) = &mut *self.cursor.claim(py)?;
        let (search, is_found) = driver.advance(py)?;
        is_found
            .then(|| lists.make(self.labels.bind(py), search.result(), search.unchanged()))
            .transpose()
    }

    /// Iterate over the whole order from its start, as pairs ``(result, weight)``.
    fn with_weights(&self, py: Python<'_>) -> WithWeights {
        let weighing = Weighing::new(&self.problem, self.planner, true);
        WithWeights::new(&self.problem, weighing, self.labels.clone_ref(py))
    }

    /// Iterate over the whole order from its start, as tuples.
    fn tuples(&self, py: Python<'_>) -> Tuples {
        let search = Search::shortest_first(self.problem.clone(), self.planner);
        Tuples::new(search, self.labels.clone_ref(py))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.labels)?;
        self.cursor.traverse(&visit, |(_, lists), visit| lists.traverse(visit))
    }
}

#[pyclass(frozen, module = "beadstring._core")]
pub struct Tuples {
    labels: Py<PyTuple>,
    driver: Exclusive<Driver<Search>>,
}

impl Tuples {
    pub fn new(search: Search, labels: Py<PyTuple>) -> Self {
        Self { labels, driver: Exclusive::new(Driver::new(search)) }
    }
}

#[pymethods]
impl Tuples {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut driver = self.driver.claim(py)?;
        let (search, is_found) = driver.advance(py)?;
        is_found.then(|| tuple(self.labels.bind(py), search.result())).transpose()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.labels)
    }
}

#[pyclass(frozen, module = "beadstring._core")]
pub struct FrontCoded {
    labels: Py<PyTuple>,
    cursor: Exclusive<(Driver<Search>, Lists)>,
}

impl FrontCoded {
    pub fn new(search: Search, labels: Py<PyTuple>) -> Self {
        Self { labels, cursor: Exclusive::new((Driver::new(search), Lists::default())) }
    }
}

#[pymethods]
impl FrontCoded {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<(usize, Bound<'py, PyList>)>> {
        let (driver, lists) = &mut *self.cursor.claim(py)?;
        let (search, true) = driver.advance(py)? else { return Ok(None) };
        let keep = search.unchanged();
        Ok(Some((keep, lists.make(self.labels.bind(py), &search.result()[keep..], 0)?)))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.labels)?;
        self.cursor.traverse(&visit, |(_, lists), visit| lists.traverse(visit))
    }
}

impl Job for Distinct {
    type Outcome = bool;

    #[inline]
    fn advance(&mut self) -> Option<bool> {
        self.advance().is_found()
    }

    fn stretch(&self) -> u64 {
        self.stretch()
    }

    fn bytes_wanted(&self) -> usize {
        self.bytes_wanted()
    }
}

#[pyclass(frozen, module = "beadstring._core")]
pub struct DistinctLists {
    nodes: Py<PyTuple>,
    cursor: Exclusive<(Driver<Distinct>, Lists)>,
}

impl DistinctLists {
    pub fn new(distinct: Distinct, nodes: Py<PyTuple>) -> Self {
        Self { nodes, cursor: Exclusive::new((Driver::new(distinct), Lists::default())) }
    }
}

#[pymethods]
impl DistinctLists {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let (driver, lists) = &mut *self.cursor.claim(py)?;
        let (distinct, true) = driver.advance(py)? else { return Ok(None) };
        let (list, unchanged) = distinct.result();
        lists.make(self.nodes.bind(py), list, unchanged).map(Some)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.nodes)?;
        self.cursor.traverse(&visit, |(_, lists), visit| lists.traverse(visit))
    }
}

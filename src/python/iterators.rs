//! The iterator that `Listing.shortest_first` returns.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::driver::{Driver, Job};
use super::exclusive::Exclusive;
use super::lists::Lists;
use crate::ordered::ShortestFirst;
use crate::query::Query;

impl Job for ShortestFirst {
    /// Whether there is a result.
    type Outcome = bool;

    fn advance(&mut self) -> Option<bool> {
        self.advance().outcome()
    }

    fn stretch(&self) -> u64 {
        self.stretch()
    }

    fn bytes_wanted(&self) -> usize {
        self.bytes_wanted()
    }
}

#[pyclass(frozen, module = "beadstring._core")]
pub struct InOrder {
    labels: Py<PyTuple>,
    cursor: Exclusive<(Driver<ShortestFirst>, Lists)>,
}

impl InOrder {
    pub fn new(query: Query, labels: Py<PyTuple>) -> Self {
        Self {
            labels,
            cursor: Exclusive::new((Driver::new(ShortestFirst::new(query)), Lists::default())),
        }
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
        is_found.then(|| lists.make(self.labels.bind(py), search.result(), 0)).transpose()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.labels)?;
        self.cursor.traverse(&visit, |(_, lists), visit| lists.traverse(visit))
    }
}

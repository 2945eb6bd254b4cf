//! The iterator that `Listing.batches` returns.

use std::collections::TryReserveError;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use super::arrays::{Lender, OFFSETS, VALUES, ask_for_huge_pages};
use super::calls;
use super::driver::{Driver, Job};
use super::exclusive::Exclusive;
use crate::run::{Batch, Batches, Search};
use crate::work::Step;

impl Job for Batches {
    /// Whether there is a batch.
    type Outcome = Result<bool, TryReserveError>;

    fn advance(&mut self) -> Option<Self::Outcome> {
        match self.advance() {
            Ok(Step::Paused) => None,
            step => Some(step.map(|step| step == Step::Found)),
        }
    }

    fn stretch(&self) -> u64 {
        self.search().stretch()
    }

    fn bytes_wanted(&self) -> usize {
        self.search().bytes_wanted()
    }
}

#[pyclass(frozen, module = "beadstring._core")]
pub struct BatchIterator {
    driver: Exclusive<Driver<Batches>>,
    /// The class `beadstring.Batch`.
    batch: Py<PyAny>,
    values: Lender<i32>,
    offsets: Lender<i64>,
}

impl BatchIterator {
    pub fn new(py: Python<'_>, search: Search, size: usize) -> PyResult<Self> {
        // The `numpy` crate panics if this import fails, so it is tried here first.
        calls::import(py, "numpy", "ndarray")?;
        let batch = py.import("beadstring")?.getattr("Batch")?.unbind();
        let mut batches = Batches::new(search, size);
        batches.prepare = ask_for_huge_pages;
        let driver = Exclusive::new(Driver::new(batches));
        Ok(Self { driver, batch, values: Lender::new(&VALUES), offsets: Lender::new(&OFFSETS) })
    }
}

#[pymethods]
impl BatchIterator {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut driver = self.driver.claim(py)?;
        if let Some(batches) = driver.job() {
            batches.reuse(|| Batch { values: self.values.take(), offsets: self.offsets.take() });
        }
        let (batches, outcome) = driver.resume(py, false)?;
        let is_found =
            outcome.map_err(|_| PyMemoryError::new_err("no memory for a batch of this size"))?;
        let batch = batches.take();
        if !is_found {
            self.values.put_back(batch.values);
            self.offsets.put_back(batch.offsets);
            return Ok(None);
        }
        let arrays = (self.values.lend(py, batch.values)?, self.offsets.lend(py, batch.offsets)?);
        // `Batch(...)` would run Python code, where Ctrl-C could strike and lose the batch.
        let tuple = py.get_type::<pyo3::types::PyTuple>();
        tuple.call_method1("__new__", (&self.batch, arrays)).map(Some)
    }
}

//! The iterator that `Listing.batches` returns.

use std::collections::TryReserveError;

use numpy::PyArray1;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use super::driver::{Driver, Job};
use super::exclusive::Exclusive;
use super::guest;
use crate::listing::Batches;
use crate::query::Query;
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
}

impl BatchIterator {
    pub fn new(py: Python<'_>, query: Query, size: usize) -> PyResult<Self> {
        // The `numpy` crate panics if this import fails, so it is tried here first.
        guest::import(py, "numpy", "ndarray")?;
        let batch = py.import("beadstring")?.getattr("Batch")?.unbind();
        let mut batches = Batches::new(query, size);
        batches.prepare = ask_for_huge_pages;
        Ok(Self { driver: Exclusive::new(Driver::new(batches)), batch })
    }
}

#[pymethods]
impl BatchIterator {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut driver = self.driver.claim(py)?;
        let (batches, outcome) = driver.resume(py, false)?;
        if !outcome.map_err(|_| PyMemoryError::new_err("no memory for a batch of this size"))? {
            return Ok(None);
        }
        let batch = batches.take();
        let arrays = (PyArray1::from_vec(py, batch.values), PyArray1::from_vec(py, batch.offsets));
        // `Batch(...)` would run Python code, where Ctrl-C could strike and lose the batch.
        let tuple = py.get_type::<pyo3::types::PyTuple>();
        tuple.call_method1("__new__", (&self.batch, arrays)).map(Some)
    }
}

/// With long results, most of the time would go to the first touch of each page of a fresh array.
/// NumPy gives this advice for its own large arrays.
#[allow(clippy::ptr_arg, unused_variables)]
fn ask_for_huge_pages(values: &Vec<i32>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let (start, bytes) = (values.as_ptr().cast::<u8>(), size_of::<i32>() * values.capacity());
        if bytes >= 2 * HUGE {
            let skipped = start.align_offset(HUGE);
            // SAFETY: the range lies within the allocation, and the advice changes no byte of it.
            unsafe {
                libc::madvise(
                    start.add(skipped).cast_mut().cast(),
                    (bytes - skipped) / HUGE * HUGE,
                    libc::MADV_HUGEPAGE,
                )
            };
        }
    }
}

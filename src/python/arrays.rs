//! The memory of the NumPy arrays of `batches`.
//!
//! The first touch of a fresh page costs more than finding the results that fill it. So an array
//! that the caller has let go of, with all its views, leaves its memory for a later batch.

use std::sync::{Arc, Mutex, Weak};

use numpy::PyArray1;
use numpy::ndarray::ArrayViewMut1;
use pyo3::prelude::*;

/// A `for` loop still holds one batch as it asks for the next, so two take turns. Threads need
/// more.
pub const MOST_SPARES: usize = 4;
/// A spare of more bytes does not outlive its iterator.
const LARGE: usize = 8 << 20;

/// Empty vectors. The lock is never waited for, since a `fork` may have left it held.
type Spares<T> = Mutex<Vec<Vec<T>>>;

pub static VALUES: Spares<i32> = Mutex::new(Vec::new());
pub static OFFSETS: Spares<i64> = Mutex::new(Vec::new());

/// Makes the arrays of one type for one iterator.
pub struct Lender<T: 'static> {
    spares: &'static Spares<T>,
    life: Arc<()>,
}

/// Memory that an array is using.
struct Loan<T: 'static> {
    items: Vec<T>,
    spares: &'static Spares<T>,
    lender: Weak<()>,
}

/// The base of an array, which NumPy keeps for as long as anything can see the memory.
#[pyclass(frozen, module = "beadstring._core")]
struct Base {
    _loan: Box<dyn Send + Sync>,
}

impl<T: numpy::Element + Copy> Lender<T> {
    pub fn new(spares: &'static Spares<T>) -> Self {
        Self { spares, life: Arc::default() }
    }

    /// An empty vector, with room if there is any to spare.
    pub fn take(&self) -> Vec<T> {
        self.spares.try_lock().ok().and_then(|mut spares| spares.pop()).unwrap_or_default()
    }

    fn loan(&self, items: Vec<T>) -> Loan<T> {
        Loan { items, spares: self.spares, lender: Arc::downgrade(&self.life) }
    }

    pub fn put_back(&self, items: Vec<T>) {
        drop(self.loan(items));
    }

    pub fn lend<'py>(&self, py: Python<'py>, items: Vec<T>) -> PyResult<Bound<'py, PyArray1<T>>> {
        let mut loan = self.loan(items);
        let len = loan.items.len();
        let start = loan.items.as_mut_ptr();
        // A small array that is kept must not hold on to much memory.
        let mut copy = Vec::new();
        if 4 * len < loan.items.capacity() && copy.try_reserve_exact(len).is_ok() {
            copy.extend_from_slice(&loan.items);
            return Ok(PyArray1::from_vec(py, copy));
        }
        let base = Bound::new(py, Base { _loan: Box::new(loan) })?.into_any();
        // SAFETY: moving a vector does not move its items, and nothing touches it until `base` is
        // dropped.
        Ok(unsafe { PyArray1::borrow_from_array(&ArrayViewMut1::from_shape_ptr(len, start), base) })
    }
}

impl<T> Drop for Loan<T> {
    fn drop(&mut self) {
        if let Ok(mut spares) = self.spares.try_lock()
            && spares.len() < MOST_SPARES
            && (is_small(&self.items) || self.lender.strong_count() > 0)
        {
            self.items.clear();
            spares.push(std::mem::take(&mut self.items));
        }
    }
}

impl<T> Drop for Lender<T> {
    fn drop(&mut self) {
        if let Ok(mut spares) = self.spares.try_lock() {
            spares.retain(is_small);
        }
    }
}

fn is_small<T>(items: &Vec<T>) -> bool {
    size_of::<T>() * items.capacity() <= LARGE
}

/// Makes for fewer first touches. NumPy gives this advice for its own large arrays.
#[allow(clippy::ptr_arg, unused_variables)]
pub fn ask_for_huge_pages(values: &Vec<i32>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let start = values.as_ptr().cast::<u8>();
        let bytes = size_of::<i32>() * values.capacity();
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

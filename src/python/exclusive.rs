//! State that one call at a time may use, with the GIL as its lock.
//!
//! A call can give up the GIL halfway, or run Python code that calls it again, so a flag is still
//! needed. A `Mutex` would do, but its two atomic operations are a tenth of the time of `next`.

use std::cell::{Cell, UnsafeCell};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use pyo3::exceptions::{PyImportError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

pub struct Exclusive<T> {
    is_claimed: Cell<bool>,
    state: UnsafeCell<T>,
}

// SAFETY: the flag is used only by a thread that holds the GIL (`require_gil` sees to it that there
// is one), and the state only by the one that set the flag.
unsafe impl<T: Send> Sync for Exclusive<T> {}

/// Holds the token of the GIL, so it cannot be sent to code that runs without it.
pub struct Claim<'a, T>(&'a Exclusive<T>, PhantomData<Python<'a>>);

impl<T> Exclusive<T> {
    pub fn new(state: T) -> Self {
        Self { is_claimed: Cell::new(false), state: UnsafeCell::new(state) }
    }

    #[inline]
    pub fn claim<'a>(&'a self, _: Python<'a>) -> PyResult<Claim<'a, T>> {
        if self.is_claimed.replace(true) {
            return Err(already_running());
        }
        Ok(Claim(self, PhantomData))
    }

    /// For the collector. What a running call holds is left out, and so counts as in use.
    pub fn traverse(
        &self,
        visit: &PyVisit<'_>,
        traverse: fn(&T, &PyVisit<'_>) -> Result<(), PyTraverseError>,
    ) -> Result<(), PyTraverseError> {
        if self.is_claimed.get() {
            return Ok(());
        }
        // SAFETY: there is no claim, and none can be made: the collector holds the GIL, and runs
        // no Python code while it traverses.
        traverse(unsafe { &*self.state.get() }, visit)
    }
}

#[cold]
fn already_running() -> PyErr {
    PyRuntimeError::new_err("this iterator is already running; split() gives each thread its own")
}

impl<T> Deref for Claim<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: this is the only claim.
        unsafe { &*self.0.state.get() }
    }
}

impl<T> DerefMut for Claim<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this is the only claim.
        unsafe { &mut *self.0.state.get() }
    }
}

impl<T> Drop for Claim<'_, T> {
    fn drop(&mut self) {
        self.0.is_claimed.set(false);
    }
}

/// A free-threaded interpreter turns the GIL on for this module, unless it was told not to.
pub fn require_gil(py: Python<'_>) -> PyResult<()> {
    match py.import("sys")?.getattr("flags")?.getattr_opt("gil")? {
        Some(flag) if flag.eq(0)? => Err(PyImportError::new_err(
            "beadstring needs the GIL; run Python without PYTHON_GIL=0 or -X gil=0",
        )),
        _ => Ok(()),
    }
}

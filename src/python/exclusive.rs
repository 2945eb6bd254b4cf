//! State that one call at a time may use. A second call gets an error, and never waits.
//!
//! The GIL alone would not do: a call can give it up halfway, or run Python code that calls again.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

pub struct Exclusive<T> {
    is_claimed: AtomicBool,
    state: UnsafeCell<T>,
}

// SAFETY: the state is used only by the thread that set the flag, and `try_claim` lets one do so.
unsafe impl<T: Send> Sync for Exclusive<T> {}

/// Holds Python's token, so it cannot be sent to code that runs without the GIL.
pub struct Claim<'a, T>(&'a Exclusive<T>, PhantomData<Python<'a>>);

impl<T> Exclusive<T> {
    pub fn new(state: T) -> Self {
        Self { is_claimed: AtomicBool::new(false), state: UnsafeCell::new(state) }
    }

    /// The caller must hold the GIL, if there is one. That saves an atomic swap, which is a tenth
    /// of the time of `next`.
    #[inline]
    fn try_claim(&self) -> Option<Claim<'_, T>> {
        let was_claimed = if cfg!(Py_GIL_DISABLED) {
            self.is_claimed.swap(true, Acquire)
        } else {
            let was_claimed = self.is_claimed.load(Relaxed);
            self.is_claimed.store(true, Relaxed);
            was_claimed
        };
        (!was_claimed).then(|| Claim(self, PhantomData))
    }

    #[inline]
    pub fn claim<'a>(&'a self, _: Python<'a>) -> PyResult<Claim<'a, T>> {
        self.try_claim().ok_or_else(already_running)
    }

    /// For the collector. What a running call holds is left out, and so counts as in use.
    pub fn traverse(
        &self,
        visit: &PyVisit<'_>,
        traverse: fn(&T, &PyVisit<'_>) -> Result<(), PyTraverseError>,
    ) -> Result<(), PyTraverseError> {
        self.try_claim().map_or(Ok(()), |state| traverse(&state, visit))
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
        self.0.is_claimed.store(false, Release);
    }
}

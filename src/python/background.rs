//! Work on another thread, so that the calling thread is free to notice Ctrl-C.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::work::{Stopped, Watch};

/// How long the GIL is given up at a time, between two looks for signals.
pub const SLICE: Duration = Duration::from_millis(20);

impl From<Stopped> for PyErr {
    fn from(_: Stopped) -> Self {
        PyRuntimeError::new_err("the work was stopped")
    }
}

/// An answer that a thread is working on. Dropping this lets the thread end by itself.
pub struct Background<R> {
    answer: Receiver<R>,
    process: u32,
}

impl<R: Send + 'static> Background<R> {
    /// Gives `input` back if no thread can be started.
    pub fn spawn<T: Send + 'static>(
        input: T,
        work: impl FnOnce(T) -> R + Send + 'static,
    ) -> Result<Self, (T, PyErr)> {
        let ((give, take), (reply, answer)) = (channel(), channel());
        let thread = std::thread::Builder::new().name("beadstring".to_owned());
        // If nobody waits for the answer any more, there is nothing left to do.
        match thread.spawn(move || drop(take.recv().map(|input| reply.send(work(input))))) {
            Ok(_) => drop(give.send(input)),
            Err(error) => return Err((input, error.into())),
        }
        Ok(Self { answer, process: std::process::id() })
    }

    /// Waits one slice for the answer, without the GIL.
    pub fn wait(&mut self, py: Python<'_>) -> PyResult<Option<R>> {
        if self.process != std::process::id() {
            return Err(PyRuntimeError::new_err(
                "the process was forked in the middle of this search",
            ));
        }
        let answer = &mut self.answer;
        match py.detach(move || answer.recv_timeout(SLICE)) {
            Ok(answer) => Ok(Some(answer)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(PyRuntimeError::new_err("the search thread failed"))
            }
        }
    }
}

/// Does `work` on a thread, and calls `report` with the fraction done as it goes. An exception from
/// that, or from a signal handler, stops the work.
pub fn watched<R: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Watch) -> R + Send + 'static,
    mut report: impl FnMut(f64) -> PyResult<()>,
) -> PyResult<R> {
    let watch = Arc::new(Watch::default());
    let mut thread =
        Background::spawn(Arc::clone(&watch), |watch| work(&watch)).map_err(|(_, error)| error)?;
    loop {
        if let Some(answer) = thread.wait(py)? {
            return Ok(answer);
        }
        if let Err(error) = py.check_signals().and_then(|()| report(watch.fraction())) {
            watch.stop();
            // One slice is nearly always enough. A pass over a huge graph ends a little later.
            thread.wait(py)?;
            return Err(error);
        }
    }
}

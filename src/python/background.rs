//! Work on another thread, so that the calling thread is free to notice Ctrl-C.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::arenas::prepare_for_threads;
use crate::work::{Failure, OutOfMemory, Received, Receiver, Stopped, Watch, channel};

/// How long the GIL is given up at a time, between two looks for signals.
pub const SLICE: Duration = Duration::from_millis(20);

impl From<Stopped> for PyErr {
    fn from(_: Stopped) -> Self {
        PyRuntimeError::new_err("the work was stopped")
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::OutOfMemory => OutOfMemory.into(),
            Failure::Panic(message) => PyRuntimeError::new_err(format!(
                "a thread of beadstring panicked, which is a bug in beadstring: {message}"
            )),
        }
    }
}

/// This is not generic, so that the code that starts a thread is compiled once.
fn start_thread(work: Box<dyn FnOnce() + Send>) -> std::io::Result<()> {
    std::thread::Builder::new().name("beadstring".to_owned()).spawn(work).map(drop)
}

/// An answer that a thread is working on. Dropping this lets the thread end by itself.
pub struct Background<R> {
    answer: Receiver<Result<R, Failure>>,
}

impl<R: Send + 'static> Background<R> {
    /// Gives `input` back if no thread can be started.
    pub fn spawn<T: Send + 'static>(
        input: T,
        work: impl FnOnce(T) -> R + Send + 'static,
    ) -> Result<Self, (T, PyErr)> {
        prepare_for_threads();
        let (reply, answer) = channel();
        let input = Arc::new(Mutex::new(Some(input)));
        let take = |input: &Mutex<Option<T>>| {
            let taken = input.lock().ok().and_then(|mut input| input.take());
            taken.expect("either the thread takes the input, or it never starts")
        };
        let theirs = Arc::clone(&input);
        match start_thread(Box::new(move || reply.send(Failure::catch(|| Ok(work(take(&theirs)))))))
        {
            Ok(()) => Ok(Self { answer }),
            Err(error) => Err((take(&input), error.into())),
        }
    }

    /// Waits one slice for the answer, without the GIL.
    pub fn wait(&mut self, py: Python<'_>) -> PyResult<Option<R>> {
        if self.answer.is_forked() {
            return Err(PyRuntimeError::new_err(
                "the process was forked in the middle of this search",
            ));
        }
        match py.detach(|| self.answer.receive(SLICE)) {
            Received::Item(answer) => Ok(Some(answer?)),
            Received::NothingYet => Ok(None),
            Received::Closed => Err(PyRuntimeError::new_err("this search has failed")),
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

//! Gets a search through its pauses: looks for Ctrl-C, and lets other Python threads run.
//!
//! An exception leaves the search where it was, so the next call goes on with nothing lost.

use std::time::Instant;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;

use super::background::{Background, SLICE};
use super::calls;
use crate::work::{OutOfMemory, ensure_memory};

impl From<OutOfMemory> for PyErr {
    fn from(_: OutOfMemory) -> Self {
        PyMemoryError::new_err("there is not enough memory to search this graph")
    }
}

/// A stretch of more steps than this could make Ctrl-C wait, so it is done on another thread.
const LONG_STRETCH: u64 = 1 << 18;

/// Work that pauses now and then.
pub trait Job: Send + 'static {
    type Outcome: Send;

    /// `None` at a pause.
    fn advance(&mut self) -> Option<Self::Outcome>;

    /// After a pause: about how many steps the next `advance` may take, and how much memory.
    fn stretch(&self) -> u64;

    fn bytes_wanted(&self) -> usize;
}

/// A job, which is either here or away on a thread.
pub struct Driver<J: Job> {
    here: Option<Box<J>>,
    /// Whether the job stands at a pause. If so, only `resume` may take it further.
    is_paused: bool,
    away: Option<Background<Returned<J>>>,
}

type Returned<J> = (Box<J>, Option<<J as Job>::Outcome>);

impl<J: Job> Driver<J> {
    pub fn new(job: J) -> Self {
        Self { here: Some(Box::new(job)), is_paused: false, away: None }
    }

    /// The job, unless it is away.
    pub fn job(&mut self) -> Option<&mut J> {
        self.here.as_deref_mut()
    }

    /// Works until there is an outcome, which is expected before the next pause.
    #[inline(always)]
    pub fn advance(&mut self, py: Python<'_>) -> PyResult<(&mut J, J::Outcome)> {
        let ready = self.here.as_deref_mut().filter(|_| !self.is_paused);
        match (ready.and_then(J::advance), self) {
            (Some(outcome), Self { here: Some(job), .. }) => Ok((job, outcome)),
            (_, this) => this.resume(py, true),
        }
    }

    /// Works until there is an outcome. With `patient`, keeps the GIL until the next pause: giving
    /// it up costs a wait for any other busy thread, which a steady flow of results should not pay.
    #[cold]
    pub fn resume(&mut self, py: Python<'_>, mut patient: bool) -> PyResult<(&mut J, J::Outcome)> {
        self.is_paused = true;
        if patient {
            calls::offer_gil(py);
        }
        loop {
            py.check_signals()?;
            if let Some(job) = &self.here {
                ensure_memory(job.bytes_wanted())?;
            }
            let (job, outcome) = match (self.here.take(), &mut self.away) {
                (Some(job), _) if job.stretch() > LONG_STRETCH => {
                    match Background::spawn(job, advance) {
                        Ok(thread) => {
                            self.away = Some(thread);
                            continue;
                        }
                        Err((job, _)) => py.detach(|| advance(job)),
                    }
                }
                (Some(job), _) if std::mem::take(&mut patient) => advance(job),
                (Some(job), _) => py.detach(|| advance_for_a_slice(job)),
                (None, Some(thread)) => match thread.wait(py)? {
                    Some(returned) => returned,
                    None => continue,
                },
                (None, None) => return Err(PyRuntimeError::new_err("this search has failed")),
            };
            self.away = None;
            match outcome {
                Some(outcome) => {
                    self.is_paused = false;
                    return Ok((self.here.insert(job), outcome));
                }
                None => self.here = Some(job),
            }
        }
    }
}

fn advance<J: Job>(mut job: Box<J>) -> Returned<J> {
    let outcome = job.advance();
    (job, outcome)
}

fn advance_for_a_slice<J: Job>(mut job: Box<J>) -> Returned<J> {
    let start = Instant::now();
    loop {
        let outcome = job.advance();
        if outcome.is_some() || job.stretch() > LONG_STRETCH || start.elapsed() > SLICE {
            return (job, outcome);
        }
    }
}

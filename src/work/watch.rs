//! Lets the thread that waits for a long job stop it, and see its progress.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

use super::halt::Stopped;

/// How far a listing has come.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub steps: u64,
    pub results: u64,
}

/// Lets one thread stop a job that others are doing, and see how far it is.
#[derive(Debug, Default)]
pub struct Watch {
    stopped: AtomicBool,
    deadline: Option<Instant>,
    /// The fraction done, in units of `1 / WHOLE`: as a sum of parts, and as the furthest point.
    /// Two ways to the same answer may run at once.
    done: AtomicU64,
    reached: AtomicU64,
    steps: AtomicU64,
}

const WHOLE: f64 = (1u64 << 60) as f64;

impl Watch {
    /// A watch that stops the job by itself after some time.
    pub(crate) fn for_at_most(time: Duration) -> Self {
        Self { deadline: Some(Instant::now() + time), ..Self::default() }
    }

    /// Asks the job to stop.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// The fraction of the job that is done.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed).max(self.reached.load(Relaxed)) as f64 / WHOLE).min(1.0)
    }

    /// The steps that a count or a pick has taken, by the states and by listing together.
    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    pub(crate) fn spend(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Stopped> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        if is_late || self.stopped.load(Relaxed) { Err(Stopped) } else { Ok(()) }
    }

    pub(crate) fn reach(&self, fraction: f64) {
        self.reached.fetch_max((fraction * WHOLE) as u64, Relaxed);
    }

    pub(crate) fn advance(&self, fraction: f64) {
        self.done.fetch_add((fraction * WHOLE) as u64, Relaxed);
    }
}

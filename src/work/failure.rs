//! What can end work on another thread.

use std::collections::TryReserveError;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::memory::OutOfMemory;

/// Why a thread has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The system refused memory.
    OutOfMemory,
    /// A fault in this crate, with the message of its panic.
    Panic(String),
}

impl Failure {
    /// Does `work`, and turns a panic into a failure. What it leaves behind must not be used again.
    pub(crate) fn catch<T>(work: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let message = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Self::Panic(message.to_owned()))
        })
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

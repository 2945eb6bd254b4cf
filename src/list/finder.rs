//! The interface of the methods that hand over whole results, and do not build them on the trail.

use crate::query::Reading;
use crate::work::{Outcome, Trail};

/// How a call to `Finder::advance` ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Found,
    /// It came to a path or cycle that is no result.
    Discarded,
    /// It has ended a stage of its work. This is a good time for another runner to take a turn.
    Yielded,
    Paused,
    Done,
}

impl From<Outcome> for Finding {
    #[inline]
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Found => Self::Found,
            Outcome::Paused => Self::Paused,
            Outcome::Done => Self::Done,
        }
    }
}

/// It uses the trail only to count its steps, and to see which results are wanted. So several can
/// share one.
pub trait Finder: Send {
    fn advance(&mut self, trail: &mut Trail) -> Finding;

    /// The result that it has just found.
    fn reading(&self) -> &Reading;

    /// After a pause: about how much more memory the next `advance` may take.
    fn bytes_wanted(&self, trail: &Trail) -> usize {
        trail.bytes_for_stretch()
    }

    /// The steps at the start of the next `advance` that cannot be interrupted.
    fn next_setup(&self) -> u64 {
        0
    }
}

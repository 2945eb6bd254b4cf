//! The ways in which work ends without an answer.

use super::memory::OutOfMemory;

/// The job was asked to stop, and did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Why a method has left a query to the next one. It has given no result by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaveUp {
    /// The piece of the graph does not have the shape that it needs.
    Unfit,
    /// A condition that it cannot keep rules some results out.
    ConditionBinds,
    /// It has used the steps that it was given.
    OutOfSteps,
    /// Its tables would pass the cap on memory.
    NoRoom,
    /// Its floats would not hold enough digits of the answer.
    Imprecise,
}

impl From<OutOfMemory> for GaveUp {
    fn from(_: OutOfMemory) -> Self {
        Self::NoRoom
    }
}

/// Either of the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Stopped,
    GaveUp(GaveUp),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<OutOfMemory> for Halt {
    fn from(error: OutOfMemory) -> Self {
        Self::GaveUp(error.into())
    }
}

impl From<GaveUp> for Halt {
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
    }
}

//! How the search blocks vertices. That is known when it is compiled, so that the loops of the
//! common cases test for nothing else.

pub trait Blocking: Send + 'static {
    /// Whether the search measures no distances, but learns its dead ends from failure. The settled
    /// vertices are then those that have led to a result.
    const LEARNS: bool = false;
    /// Whether the query may forbid chords, so that a vertex blocks its neighbors too.
    const MAY_BLOCK_AHEAD: bool = false;
}

/// Where there is no condition at all: the path, and its dead ends.
pub struct DeadEndsToo;

impl Blocking for DeadEndsToo {
    const LEARNS: bool = true;
}

/// The vertices of the path.
pub struct PathOnly;

impl Blocking for PathOnly {}

/// The path, and its neighbors if the query forbids chords.
pub struct AsAsked;

impl Blocking for AsAsked {
    const MAY_BLOCK_AHEAD: bool = true;
}

//! The passes over a layered source, in any semiring.
//!
//! The pass forward finds the *ways in* to each state. A pass back reads those level by level, from
//! the last: `uses` multiplies them by the *ways on*, and `trace` follows single results.

mod forward;
mod level;
mod trace;
mod uses;

pub use forward::{Network, forward};
pub use level::{ACCEPT, EdgeValues, Lengths, Level, Move, NO_EDGE, Poll, RecordedMove};
pub use trace::Trace;
pub use uses::{Uses, UsesByLength};

//! What can be read from the states: tallies, single results, and a diagram to list from.

mod diagram;
mod picks;
mod tallies;

pub use diagram::Diagram;
pub use picks::{longest, sample};
pub use tallies::{Per, tally};

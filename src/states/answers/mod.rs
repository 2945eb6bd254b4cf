//! What can be read from the states: tallies, single results, and a diagram to list from.

mod by_length;
mod diagram;
mod picks;
mod tallies;

pub use by_length::tally_by_length;
pub use diagram::Diagram;
pub use picks::{longest, sample};
pub use tallies::{Per, tally};

//! Answers for a query with a step, from its sequences of vertices. Each stands for all choices among
//! its parallel edges, so the numbers can be of any size.

mod choices;
mod crew;
mod picks;
mod tallies;
mod totals;
mod window;

pub use picks::{longest, sample};
pub use tallies::{sum_by_ends, tally};
pub use totals::{Counter, Summer};

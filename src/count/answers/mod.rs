//! Tallies and picks of a whole problem. Its results are a sum over terms, and the factors of a term
//! are chosen apart but for their lengths.

mod basis;
mod ends;
mod picks;
mod tallies;
mod uses;

pub use basis::Basis;
pub use ends::sum_by_ends;
pub use picks::pick;
pub use tallies::tally;

//! Tallies and picks of a whole problem. Its results are a sum over terms, and the factors of a term
//! are chosen apart but for their lengths.

mod basis;
mod picks;
mod tallies;

pub use basis::Basis;
pub use picks::pick;
pub use tallies::tally;

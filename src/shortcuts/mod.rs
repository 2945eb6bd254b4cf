//! Fast paths for queries whose setup, or balls, would cost more than their results.
//! No answer needs them:
//! `Tuning::shortcuts` turns them off, and the tests run both ways.
//!
//! Uses `work`, `graph` and `query`.

mod backtrack;
mod halves;
mod joins;
mod marks;
mod sightings;
mod walks;

pub use backtrack::Backtrack;
pub use joins::Joins;
pub use marks::Marks;
pub use walks::Walks;

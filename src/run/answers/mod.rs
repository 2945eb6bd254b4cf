//! Counts, tallies, sums and picks. Each can come from a method that does not list, or from a listing.
//! `job.rs` runs the plan that decides between them.

mod answer;
mod branch_and_bound;
mod by_listing;
mod combining;
mod doubts;
mod job;
mod notes;
mod picking;
mod rivals;
mod settlers;
mod tally;
mod used;
mod workers;

pub use answer::Answer;
pub use job::NoAnswer;
pub use picking::{longest, sample};
pub use tally::Tally;
pub use used::used;

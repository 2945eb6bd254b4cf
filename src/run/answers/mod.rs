//! Counts, tallies and picks. Each can come from a method that does not list, or from a listing.
//! `job.rs` runs the plan that decides between them.

mod branch_and_bound;
mod by_length;
mod by_listing;
mod difference;
mod doubts;
mod job;
mod picking;
mod rivals;
mod settlers;
mod tally;
mod used;
mod workers;

pub use job::NoAnswer;
pub use picking::{longest, sample};
pub use tally::Tally;
pub use used::used;

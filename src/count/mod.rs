//! Counts, tallies, samples and the longest result. Each is a `race` between the states and listing.
//!
//! Uses `work`, `graph`, `query`, `special`, `states`, `listing` and `split`.

mod by_listing;
mod picking;
mod race;
mod tally;
mod workers;

pub use picking::{longest, sample};
pub use tally::{Tally, TallyError};

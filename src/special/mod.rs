//! Fast paths for queries whose setup, or balls, would cost more than their results.
//! No answer needs them:
//! `Tuning::shortcuts` turns them off, and the tests run both ways.
//!
//! Uses `work`, `graph` and `query`.

mod backtrack;
mod edge_filter;
mod half_paths;
mod meet_in_the_middle;
mod short_cycles;
mod walk_counts;

pub use backtrack::Backtrack;
pub use meet_in_the_middle::MeetInTheMiddle;
pub use short_cycles::ShortCycles;
pub use walk_counts::WalkCounts;

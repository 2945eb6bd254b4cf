//! The one interface to all searches, which picks one for each cell, and the forms of its output.
//!
//! Uses `work`, `graph`, `query`, `optimal` and `pruned`.

mod batch;
mod search;

pub use batch::{Batch, Batches};
pub use search::Search;

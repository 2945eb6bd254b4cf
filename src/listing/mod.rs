//! The one interface to all searches, which picks one for each cell, and the forms of its output.
//!
//! Uses `work`, `graph`, `query`, `optimal`, `pruned`, `special`, `rings` and `states`.

mod batch;
mod relay;
mod search;
mod turn;

pub use batch::{Batch, Batches};
pub use search::Search;

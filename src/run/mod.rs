//! Runs plans: iterating, in order or not, in batches, counting on several threads, and picking.
//!
//! Uses `work`, `graph`, `query`, `optimal`, `pruned`, `special`, `temporal`, `rings`, `states`,
//! `ordered`, `split` and `plan`.

mod batch;
mod by_bundles;
mod by_first_edge;
mod by_length;
mod by_listing;
mod by_root;
mod explain;
mod from_diagram;
mod in_order;
mod matrix;
mod parallel_batches;
mod picking;
mod portfolio;
mod search;
mod start;
mod tally;
mod used;
mod weighing;
mod with_states;
mod workers;

pub use batch::{Batch, Batches};
pub use explain::explain;
pub use matrix::Matrix;
pub use parallel_batches::ParallelBatches;
pub use picking::{longest, sample};
pub use search::Search;
pub use tally::{Rows, Tally, TallyError};
pub use used::used;
pub use weighing::Weighing;

//! Word-sized states, which list the paths through a small bead for any search that hands one over.
//!
//! Uses `work`, `graph` and `query`.

mod cache;
mod small_bead;

pub mod masks;

pub use cache::Kernel;

//! Word-sized states, which list the paths through a small bead for any search that hands one over.

mod cache;
mod digraph;
mod rule;
mod small_bead;

pub mod masks;

pub use cache::{Kernel, Limits};
pub use digraph::Digraph;
pub use rule::BOUNDED_VERTICES;

//! Answers without listing, by dynamic programming. Partial results that can be finished in the
//! same ways are merged into one *state*.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `spaces/` | Three definitions of a state, each of which builds the cycles of a small `core` |
//! | `sweep/` | One pass through the states of a space, and a trace of that pass |
//! | `reduction/` | Turns a query into a sum of products of cores |
//! | `answers/` | Counts, tallies, samples, the longest result, and a diagram to list from |
//! | `measure.rs` | Lets the states carry a small weight as they carry a length |
//! | `acyclic.rs` | The same answers for an acyclic graph, which needs none of the above |
//!
//! Uses `work`, `graph` and `query`.

pub mod acyclic;
mod answers;
mod core;
mod measure;
mod natural;
mod reduction;
mod resources;
mod spaces;
mod sweep;

pub use answers::{Diagram, Per, longest, sample, tally, tally_by_length};
pub use core::Core;
pub use natural::Natural;
pub use reduction::factor::{Chooser, Factor, Space};
pub use reduction::terms::{Halt, applies, hardest_factor};
pub use resources::Resources;
pub use spaces::{Frontier, Rooting};

//! Answers without listing, by dynamic programming. Each is one pass forward over a *source*, and
//! for some one pass back, in a semiring.
//!
//! | Where | Job |
//! | --- | --- |
//! | `semiring.rs` | What is known of a set of results: how many they are, or the worth of the best |
//! | `passes/` | The pass forward over a network that is given, and the passes back over any source |
//! | `acyclic.rs`, `states/`, `bundles/` | The sources: an acyclic graph, the states of a core, and the choices among parallel edges |
//! | `answers/` | Tallies and picks of a whole problem, from the passes over the factors of its terms |
//! | `walk_counts.rs` | Short paths, from the numbers of walks |
//!
//! Uses `work`, `graph`, `distance`, `query`, `reduce` and `list`.

mod acyclic;
mod answers;
pub mod bundles;
mod by_length;
mod counts;
mod natural;
mod passes;
mod semiring;
mod source;
mod states;
mod walk_counts;

pub use answers::{Basis, pick, tally};
pub use counts::{Counts, Per};
pub use natural::Natural;
pub use semiring::Best;
pub use states::{Chooser, Diagram, Frontier, Rooting, Space, Spaces, hardest_factor};
pub use walk_counts::WalkCounts;

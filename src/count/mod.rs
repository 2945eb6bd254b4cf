//! Answers without listing, by dynamic programming. Each is one pass forward over a *source*, and
//! for some one pass back, in a semiring.
//!
//! | Where | Job |
//! | --- | --- |
//! | `semiring.rs` | What is known of a set of results: how many they are, the sum of their products, or the worth of the best |
//! | `natural.rs`, `sum.rs`, `wide.rs` | The numbers of the first two |
//! | `passes/` | The pass forward over a network that is given, and the passes back over any source |
//! | `acyclic.rs`, `states/`, `bundles/` | The sources: an acyclic graph, the states of a core, and the choices among parallel edges |
//! | `answers/` | Tallies, sums and picks of a whole problem, from the passes over the factors of its terms |
//! | `dag_ends/` | Sums by the ends of the paths of an acyclic graph |
//! | `walks/` | Short paths and cycles, as their walks less those that repeat a vertex |
//!
//! Uses `work`, `graph`, `distance`, `query`, `reduce` and `list`.

mod acyclic;
mod amount;
mod answers;
pub mod bundles;
mod by_length;
mod counts;
mod dag_ends;
mod natural;
mod pairs;
mod passes;
mod semiring;
mod source;
mod states;
mod sum;
mod walks;
mod wide;

pub use answers::{Basis, pick, sum_by_ends, tally};
pub use counts::{Counts, Per, Sums};
pub use natural::Natural;
pub use pairs::{Entries, PairSums, Pairs};
pub use semiring::{Best, Merges};
pub use states::{Chooser, Diagram, Frontier, Rooting, Space, Spaces, hardest_factor};
pub use sum::Sum;
pub use walks::{FromWalks, Shape};
pub use wide::Wide;

//! Answers without listing: partial results that can be finished in the same ways are one *state*.
//!
//! A query is a sum of `terms`, each a product of `factor`s, each of which is a `core`. A `machine`
//! builds the cycles of a core: the `frontier` suits thin cores, `tips` dense ones and tight
//! bounds, and `cliques` those of a few communities. A `sweep` goes through its states once, a
//! `table` for each level, which gives a count. A `tape` of that sweep, read backwards, gives
//! `tallies`, `picks` (samples and the longest), and a `diagram` to list from.
//!
//! Uses `work`, `graph` and `query`.

mod cliques;
mod communities;
mod core;
mod diagram;
mod factor;
mod frontier;
mod machine;
mod mask;
mod natural;
mod order;
mod picks;
mod slots;
mod sweep;
mod table;
mod tallies;
mod tape;
mod terms;
mod tips;
mod twins;

pub use diagram::Diagram;
pub use machine::Means;
pub use natural::Natural;
pub use picks::{longest, sample};
pub use tallies::{Per, tally};

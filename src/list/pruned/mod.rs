//! The search for what the paper does not cover: directions, and conditions such as a bound on
//! length. It is a depth-first search that steps only where it sees a way to the goal.
//!
//! Read `search.rs` and `pruners/pruner.rs` first. `paths.rs` and `cycles.rs` start the search.

mod ball;
mod beads;
mod blocking;
mod bounds;
mod chords;
mod compile;
mod cycles;
mod dead_ends;
mod hand_over;
mod last_steps;
mod paths;
mod pruners;
mod root_balls;
mod search;
mod walk;

pub use compile::Options;
pub use cycles::cycles;
pub use paths::paths;

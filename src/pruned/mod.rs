//! The search for what the paper does not cover: directions, and conditions such as a bound on
//! length. It is a depth-first search that steps only where each condition sees a way to the goal.
//!
//! Read `conditions/mod.rs` and `search.rs` first. `paths.rs` and `cycles.rs` start the search.
//!
//! Uses `work`, `graph`, `query` and `kernel`.

mod ball;
mod beads;
mod bounds;
mod conditions;
mod cycles;
mod hand_over;
mod last_steps;
mod paths;
mod root_balls;
mod search;
mod walk;

pub use cycles::cycles;
pub use paths::paths;

use crate::kernel::Limits;

/// What the planner says of a search.
#[derive(Clone, Copy)]
pub struct Options {
    pub kernel: Limits,
    /// Whether to look for long results first, and to prune by the least length.
    pub is_long_first: bool,
}

//! The search for what the paper does not cover: directions, and conditions such as a bound on
//! length. It is a depth-first search that steps only where each condition sees a way to the goal.
//!
//! Read `conditions/mod.rs` and `search.rs` first. `paths.rs` and `cycles.rs` start the search.
//!
//! Uses `work`, `graph`, `query` and `kernel`.

mod ball;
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

//! Vertices and edges to pass, in any order. `heading.rs` is the pruner, and the other files are its
//! lower bounds. `in_time.rs` is a second pruner, for a graph with times.

mod arc_costs;
mod heading;
mod in_time;
mod legs;
mod roles;
mod tour;

pub use heading::Heading;
pub use in_time::StopsInTime;

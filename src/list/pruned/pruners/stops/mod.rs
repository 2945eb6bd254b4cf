//! Vertices and edges to pass, in any order. `heading.rs` is the pruner, and the other files are its
//! lower bounds.

mod arc_costs;
mod heading;
mod legs;
mod roles;
mod tour;

pub use heading::Heading;

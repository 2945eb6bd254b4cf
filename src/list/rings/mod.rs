//! The cycles that distances define: isometric ones, relevant ones, and a minimum basis.

mod contracted;
mod families;
mod filter;
mod horton;
mod hubs;
mod isometric;
mod layers;
mod span;
mod tree;
mod tree_length;

pub use filter::Rings;

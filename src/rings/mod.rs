//! The cycles that distances define: isometric ones, relevant ones, and a minimum basis.
//!
//! Uses `work`, `graph` and `query`.

mod families;
mod filter;
mod horton;
mod isometric;
mod layers;
mod span;
mod tree;

pub use filter::Rings;

//! The cycles that distances define: isometric ones, relevant ones, and a minimum basis.
//!
//! Uses `work`, `graph` and `query`.

mod families;
mod horton;
mod isometric;
mod layers;
mod sieve;
mod span;
mod tree;

pub use sieve::Rings;

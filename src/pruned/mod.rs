//! The search for what the paper does not cover: a `max_length` that binds, and a vertex to pass
//! besides an edge. It misses nothing, and works only in the neighborhood that results can reach.
//!
//! Uses `work`, `graph` and `query`.

mod ball;
mod cycles;
mod via;
mod walk;

pub use cycles::Rounds;
pub use walk::Walk;

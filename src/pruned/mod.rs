//! The search for what the paper does not cover: directions, a bound on length or weight,
//! chords, and a vertex to pass besides an edge.
//! It misses nothing, and works only where results can reach.
//!
//! Uses `work`, `graph`, `query` and `kernel`.

mod ball;
mod chords;
mod cycles;
mod gauge;
mod guide;
mod hand_over;
mod via;
mod walk;

pub use cycles::Rounds;
pub use walk::Walk;

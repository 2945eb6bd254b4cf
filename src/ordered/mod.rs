//! Results in order: by rising weight, or by rising length if there are no weights.
//!
//! A query for the lightest results with no other condition branches off those already found
//! (`branches`). Any other is listed in `bands` of weight, one after another.
//!
//! Uses `work`, `graph`, `query` and `listing`.

mod bands;
mod detour;
mod deviations;
mod shortest_first;

pub use shortest_first::ShortestFirst;

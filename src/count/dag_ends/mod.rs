//! Sums by ends where no cycle is in the way. The paths are then the walks, which one pass through the
//! nodes in order adds up for each first vertex (Gustavson, 1978).

mod front;
mod network;
mod rows;

pub use rows::of_dags_by_ends;

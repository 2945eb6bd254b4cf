//! Two ways to put results in order: by rising weight, or by rising length without weights.
//!
//! Uses `work`, `graph` and `query`.

mod bands;
mod by_stops;
mod detour;
mod deviations;
mod tree;

pub use bands::Bands;
pub use deviations::Deviations;

use crate::graph::{Dart, Vertex};

/// A result, with the weight by which it is ordered.
#[derive(Default)]
pub struct Ranked {
    pub weight: i128,
    pub start: Vertex,
    pub darts: Vec<Dart>,
}

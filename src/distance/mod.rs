//! Distances, in edges or in any other metric: from one end, from both, in time, with negative
//! arcs, and by a flow.
//!
//! Uses `graph`.

mod bellman_ford;
mod breadth_first;
mod cycle_cover;
mod departures;
mod dijkstra;
mod disjoint_paths;
mod light_walks;
mod metric;
mod short_walks;
mod timed_walks;

pub use bellman_ford::LightestWalks;
pub use breadth_first::{distances, least_distance};
pub use cycle_cover::cover_potentials;
pub use departures::{Departures, TimedArc};
pub use dijkstra::{Dijkstra, Labels, SparseLabels};
pub use disjoint_paths::DisjointPaths;
pub use light_walks::LightWalks;
pub use metric::{Distance, Fifo, Heap, Queue, Ties, UNREACHED};
pub use short_walks::{Ends, ShortWalks};
pub use timed_walks::{MarkedArc, NO_WALK, TimedWalks};

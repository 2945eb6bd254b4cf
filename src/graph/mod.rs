//! A graph, and what follows from it alone: subgraphs, forests, blocks, chains, strong components,
//! distances, and its edges in order of time.
//!
//! Uses `work`.

mod adjacency;
mod block_tree;
mod budget;
mod bundles;
mod chains;
mod departures;
mod disjoint_paths;
mod distances;
mod facts;
mod forest;
mod head;
mod ids;
mod light_walks;
mod parity;
mod potentials;
mod scale;
mod short_walks;
mod strong;
mod subgraph;
mod timeline;
mod times;
mod weights;

pub use adjacency::{Graph, GraphError, MAX_SIZE, running_totals};
pub use block_tree::{Block, BlockTree, Link};
pub use budget::Budget;
pub use bundles::Bundle;
pub use chains::Chains;
pub use departures::Departures;
pub use disjoint_paths::DisjointPaths;
pub use distances::{UNREACHED, distances, least_distance};
pub use forest::Forest;
pub use head::{ENTRY, EXIT, Head};
pub use ids::{Dart, Edge, Neighbor, Output, Vertex};
pub use light_walks::LightWalks;
pub use parity::{drop_even_blocks, odd_edges};
pub use potentials::Potentials;
pub use short_walks::{Buffers, Hop, ShortWalks};
pub use strong::{Components, block_of, cyclic_owners, is_acyclic_without, shares_block};
pub use subgraph::{Reach, Subgraph};
pub use timeline::{Event, Timeline};
pub use times::{Time, Times};
pub use weights::{Number, Numbers, TOLERANCE, UNBOUNDED, Weights};

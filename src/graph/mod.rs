//! A graph, and what follows from it alone: subgraphs, forests, blocks and chains.
//!
//! Uses `work`.

mod adjacency;
mod block_tree;
mod chains;
mod forest;
mod head;
mod ids;
mod subgraph;

pub use adjacency::{Graph, GraphError, MAX_SIZE, running_totals};
pub use block_tree::{Block, BlockTree, Link};
pub use chains::Chains;
pub use forest::Forest;
pub use head::{ENTRY, EXIT, Head};
pub use ids::{Dart, Edge, Neighbor, Output, Vertex};
pub use subgraph::Subgraph;

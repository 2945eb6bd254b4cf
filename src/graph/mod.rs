//! A graph, the columns of values on its edges, and what follows from it alone: forests, blocks,
//! chains and strong components.
//!
//! Uses `work`.

mod adjacency;
mod block_tree;
mod buffers;
mod chains;
mod column;
mod company;
mod csr;
mod facts;
mod forest;
mod head;
mod ids;
mod multigraph;
mod numbers;
mod parity;
mod potentials;
mod repeats;
mod scale;
mod strong;
mod timeline;

pub use block_tree::{Block, BlockTree, Link};
pub use chains::Chains;
pub use column::Column;
pub use company::Company;
pub use csr::Csr;
pub use forest::Forest;
pub use head::{ENTRY, EXIT, Head};
pub use ids::Direction::{In, Out};
pub use ids::{Dart, Direction, Edge, Hop, Neighbor, Output, Vertex};
pub use multigraph::{Graph, GraphError, MAX_SIZE, Types};
pub use numbers::{Number, Numbers, TOLERANCE, UNBOUNDED};
pub use parity::{drop_even_blocks, two_coloring};
pub use potentials::Potentials;
pub use strong::{Components, block_of, cyclic_owners, is_acyclic_without, shares_block};
pub use timeline::{Event, Interval, Time, Timeline, gallop};

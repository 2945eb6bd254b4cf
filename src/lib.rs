//! Lists the simple cycles, and the simple paths between two vertices, of an undirected graph, in
//! time proportional to the input plus the output.
//!
//! The algorithm is that of Ferreira, Grossi, Marino, Pisanti, Rizzi and Sacomoto, *Optimal Listing
//! of Cycles and st-Paths in Undirected Graphs* (arXiv:1205.2766). It lives in `optimal/`.
//!
//! ```
//! use beadstring::{Goal, Graph, Query, Search, Vertex};
//!
//! let square_with_chord = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]];
//! let graph = Graph::new(4, square_with_chord.map(|ends| ends.map(Vertex)).to_vec())?;
//! let mut search = Search::new(Query::new(graph.into(), Goal::Cycles)?);
//! let mut lengths = Vec::new();
//! while let Some(cycle) = search.next_result() {
//!     lengths.push(cycle.len());
//! }
//! lengths.sort();
//! assert_eq!(lengths, [3, 3, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Graphs, and what a search writes to.
mod forest;
mod graph;
mod memory;
mod subgraph;
mod trail;

// A query, and its reduction to searches.
mod part;
mod query;
mod roots;
mod route;
mod stem;

// The two engines, and the interface to both.
mod bounded;
mod optimal;
mod search;

// What is built on that interface, or answers without it.
mod batch;
mod count;
mod counter;
mod sample;
mod sharing;
mod split;
mod tally;
mod watch;

#[cfg(feature = "python")]
mod python;

pub use batch::{Batch, Batches};
pub use count::Count;
pub use counter::Kind;
pub use graph::{Dart, Edge, Graph, GraphError, MAX_SIZE, Neighbor, Vertex};
pub use memory::OutOfMemory;
pub use optimal::kernel::Limits;
pub use part::Part;
pub use query::{Goal, NoSuchVertex, Output, Query};
pub use search::Search;
pub use split::split;
pub use tally::{Options, Tally, TallyError};
pub use trail::Step;
pub use watch::{Stopped, Watch};

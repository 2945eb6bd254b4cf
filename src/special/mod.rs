//! Methods for one kind of query each, where the setup of a general search, or its balls, would
//! cost more than the results. No answer needs them.
//!
//! Uses `work`, `graph` and `query`.

mod acyclic;
mod all_targets;
mod bellman_ford;
mod edge_filter;
mod half_paths;
mod meet_in_the_middle;
mod metapaths;
mod rotations;
mod short_cycles;
mod tiny_graph;
mod walk_counts;
mod witnesses;

pub use acyclic::AcyclicPaths;
pub use all_targets::AllTargets;
pub use bellman_ford::BellmanFord;
pub use meet_in_the_middle::MeetInTheMiddle;
pub use metapaths::Metapaths;
pub use rotations::Rotations;
pub use short_cycles::ShortCycles;
pub use tiny_graph::TinyGraph;
pub use walk_counts::WalkCounts;
pub use witnesses::{Verdict, Witnesses};

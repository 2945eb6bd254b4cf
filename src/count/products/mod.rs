//! Sums over paths as products of sparse matrices, row by row (Gustavson, 1978).
//!
//! The paths of an acyclic graph are its walks, which a pass through its nodes in order adds up. In
//! any other graph the short walks are unrolled into layers. Those that repeat a vertex are then taken
//! away by further *links*, which skip layers and have signs. After that the same pass serves.
//!
//! | File | Job |
//! | --- | --- |
//! | `network.rs`, `rows.rs`, `front.rs` | The pass, from each first vertex to the last ones |
//! | `of_dags.rs`, `of_walks.rs` | The two kinds of network |
//! | `partitions.rs` | Generates the ways in which a walk can repeat vertices, with their coefficients |
//! | `repeats.rs` | Makes links of those |
//! | `walks.rs` | A sum over walks, with a bound on its error |

mod front;
mod network;
mod of_dags;
mod of_walks;
mod partitions;
mod repeats;
mod rows;
mod walks;

pub use of_dags::of_dags_by_ends;
pub use of_walks::SparseProducts;

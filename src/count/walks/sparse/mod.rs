//! Terms root by root, in arrays of the size of the graph.
//!
//! A long chain has far more entries than the graph, so it is never stored. Most chains are closed to a
//! ring, and only their values at the edges are wanted. The others are made one row at a time.
//!
//! | File | Job |
//! | --- | --- |
//! | `evaluation.rs`, `by_rings.rs`, `by_rows.rs` | Turn expressions into the two kinds of search |
//! | `ring.rs`, `ring_search.rs` | The search for closed walks |
//! | `rows.rs` | The search for rows |
//! | `accumulator.rs` | The sparse vector of both |

mod accumulator;
mod by_rings;
mod by_rows;
mod evaluation;
mod ring;
mod ring_search;
mod rows;

pub use evaluation::SparseForm;

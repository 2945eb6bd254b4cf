//! Terms root by root, in arrays of the size of the graph.
//!
//! A long chain has far more entries than the graph, so it is never stored. Most chains are closed to a
//! ring, and only their values at the edges are wanted. The others are made one row at a time.

mod accumulator;
mod evaluation;
mod ring;
mod ring_search;
mod rows;

pub use evaluation::SparseForm;

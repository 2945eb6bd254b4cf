//! All cycles of up to four edges.

mod edge_filter;
mod search;

pub use search::ShortCycles;

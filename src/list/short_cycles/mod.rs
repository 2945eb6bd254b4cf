//! All cycles of up to four edges.

mod edge_filter;
mod search;
mod way_sums;

pub use search::ShortCycles;

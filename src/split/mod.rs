//! Estimates where the results of a query lie, and cuts it into parts of similar size.
//!
//! Uses `work`, `graph`, `distance`, `query`, `reduce` and `list`.

mod children;
mod cut;
mod estimate;
mod first_edges;

pub use cut::{Parts, split, split_by_degree, split_evenly, split_with};
pub use estimate::{Results, estimate, guess};

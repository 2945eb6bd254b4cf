//! Estimates where the results of a query lie, and cuts it into parts of similar size.
//!
//! Uses `work`, `graph` and `query`.

mod children;
mod cut;
mod estimate;

pub use cut::{Parts, split, split_by_degree, split_with};
pub use estimate::{estimate, guess};

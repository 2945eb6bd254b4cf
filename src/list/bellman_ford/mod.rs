//! All short cycles under a limit on a sum of values of any sign: negative cycles, above all.

mod ranked;
mod search;

pub use search::BellmanFord;

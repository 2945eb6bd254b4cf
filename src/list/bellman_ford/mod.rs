//! All short cycles under a limit on a sum of values of any sign: negative cycles, above all.

mod search;
mod walks;

pub use search::BellmanFord;

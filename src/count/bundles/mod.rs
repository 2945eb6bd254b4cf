//! Answers for a query with a step, from its sequences of vertices. Each stands for all choices among
//! its parallel edges, so the numbers can be of any size.

mod answers;
mod choices;
mod crew;

pub use answers::{longest, sample, tally};

//! One pass through the states of a space, level by level, which sums a value over all results.

mod levels;
mod shard;
mod table;
pub mod trace;
mod values;

pub use levels::{EdgeValues, Sweep};
pub use values::{Best, ByLength, Signed, Value};

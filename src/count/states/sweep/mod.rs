//! The pass forward through the states of a space, level by level, and its record.

mod levels;
mod record;
mod shard;
mod table;

pub use levels::Sweep;
pub use record::read_back;

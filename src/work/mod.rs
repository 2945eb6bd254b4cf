//! What long work needs, whatever it is about: a trail to write to, a count of its steps, a way to
//! be stopped, and memory.
//!
//! Uses no other room.

mod memory;
mod trail;
mod watch;

pub use memory::{OutOfMemory, allowance, ensure_memory};
pub use trail::{BLOCK, QUANTUM, Step, Trail};
pub use watch::{Stopped, Watch};

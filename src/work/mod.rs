//! What long work needs, whatever it is about: a trail to write results to, a count of its steps, a
//! way to be stopped or to share its time, and memory.
//!
//! Uses no other room.

mod lister;
mod memory;
mod race;
mod trail;
mod watch;

pub use lister::{Lister, RootLister};
pub use memory::{OutOfMemory, allowance, ensure_memory};
pub use race::Race;
pub use trail::{BLOCK, QUANTUM, Step, Trail};
pub use watch::{Stopped, Watch};

//! What long work needs, whatever it is about: a trail to write results to, a count of its steps, a
//! way to be stopped or to share its time, memory, and a way to hand over its answer.
//!
//! Uses no other room.

mod channel;
mod failure;
mod lister;
mod memory;
mod race;
mod trail;
mod watch;

pub use channel::{Received, Receiver, Sender, channel};
pub use failure::Failure;
pub use lister::{Lister, RootLister};
pub use memory::{OutOfMemory, allowance, ensure_memory};
pub use race::Race;
pub use trail::{BLOCK, QUANTUM, Step, Trail};
pub use watch::{Stopped, Watch};

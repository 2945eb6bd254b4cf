//! The states of a core as a source. Partial results that can be finished in the same ways are
//! merged into one *state*.
//!
//! `spaces/` has three definitions of a state, `sweep/` the pass forward through any of them, and
//! `factor.rs` the source. `diagram.rs` lists from the states.

mod chooser;
mod diagram;
mod factor;
mod spaces;
mod sweep;

pub use chooser::{Chooser, Space, Spaces};
pub use diagram::Diagram;
pub use factor::{Factor, hardest_factor};
pub use spaces::{Frontier, Rooting};

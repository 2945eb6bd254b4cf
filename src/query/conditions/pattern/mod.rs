//! Patterns of types. `language.rs` compiles one, and `automaton.rs` reads a walk by those of the
//! nodes and the edges together. The other files derive what the planner wants to know of that.

mod alphabet;
mod automaton;
mod closure;
mod language;
mod words;

pub use alphabet::Alphabet;
pub use automaton::{Pattern, TypePattern};
pub use language::{Language, MOST_STATES, TooLarge};
pub use words::{Bits, Letter};

//! What a result must meet, as data. Each kind of condition has a file, with its test of a whole
//! result.
//!
//! A method does not ask which conditions a query lacks. It declares the [`Class`]es that it
//! honours, and the planner leaves all others to a filter. So a new condition needs only to
//! implement [`Test`].

mod any_stop;
mod avoided;
mod budget;
mod change;
mod class;
mod condition;
mod kind;
mod list;
mod pattern;
mod spread;
mod step;
mod stops;
mod total;

pub use any_stop::AnyStop;
pub use avoided::{Avoided, Ban};
pub use budget::Budget;
pub use change::Change;
pub use class::{Class, Classes};
pub use condition::{Condition, Test};
pub use kind::Kind;
pub use list::Conditions;
pub use pattern::{Alphabet, Bits, Language, Letter, MOST_STATES, Pattern, TooLarge, TypePattern};
pub use spread::Spread;
pub use step::Step;
pub use stops::{Stop, Stops};
pub use total::{Side, Total};

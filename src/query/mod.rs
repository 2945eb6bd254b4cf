//! What is asked: a goal, a list of conditions, and a part. Here too are the keys that name results
//! and parts, and the test of a whole result. It knows no method.
//!
//! Uses `work`, `graph` and `distance`.

mod conditions;
mod goal;
mod part;
mod question;
mod readings;
mod roots;

pub use conditions::{
    Alphabet, AnyStop, Avoided, Ban, Bits, Budget, Change, Class, Classes, Condition, Conditions,
    Kind, Language, Letter, MOST_STATES, Pattern, Side, Spread, Step, Stop, Stops, Test, TooLarge,
    Total, TypePattern,
};
pub use goal::{Goal, NoSuchVertex, Sources};
pub use part::{ANY, Cell, Part};
pub use question::Query;
pub use readings::{Reading, Readings};
pub use roots::{Roots, edges_in_order};

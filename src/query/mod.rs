//! What is asked, the keys that name its results and parts, and its reduction to what a search takes:
//! the openings of some roots, or a route.
//!
//! Uses `graph`.

mod later;
mod openings;
mod part;
mod question;
mod roots;
mod route;
mod shadow;
mod speller;
mod stem;
mod tuning;

pub use later::Later;
pub use openings::Openings;
pub use part::{Cell, Part};
pub use question::{Goal, JOINED_LENGTHS, Kind, NoSuchVertex, Query};
pub use roots::Roots;
pub use route::Route;
pub use shadow::Shadow;
pub use speller::Speller;
pub use stem::{Start, Stem};
pub use tuning::{Limits, Machines, Tuning};

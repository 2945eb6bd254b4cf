//! What is asked, the keys that name its results and parts, and its reduction to what a search takes:
//! the openings of some roots, or a route.
//!
//! Uses `graph`.

mod canonical;
mod forward;
mod openings;
mod part;
mod prefix;
mod prefix_chords;
mod question;
mod roots;
mod route;
mod tuning;

pub use canonical::CanonicalForm;
pub use forward::ForwardAdjacency;
pub use openings::Openings;
pub use part::{Cell, Part};
pub use prefix::{Prefix, Start};
pub use prefix_chords::PrefixChords;
pub use question::{Goal, JOINED_LENGTHS, Kind, NoSuchVertex, Query};
pub use roots::Roots;
pub use route::Route;
pub use tuning::{Limits, Machines, Tuning};

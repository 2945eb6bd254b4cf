//! What is asked, the keys that name its results and parts, and its reduction to what a search
//! takes: the openings of some roots, a route, or an acyclic graph.
//!
//! Uses `work` and `graph`.

mod canonical;
mod dag;
mod extent;
mod forward;
mod language;
mod openings;
mod options;
mod part;
mod pattern;
mod pattern_walks;
mod places;
mod prefix;
mod prefix_chords;
mod question;
mod readings;
mod result;
mod roots;
mod route;
mod weight_range;

pub use canonical::CanonicalForm;
pub use dag::Dag;
pub use extent::Extent;
pub use forward::ForwardAdjacency;
pub use language::{Language, MOST_STATES, TooLarge};
pub use openings::Openings;
pub use part::{Cell, Part};
pub use pattern::{Pattern, TypePattern};
pub use pattern_walks::{PatternWalks, Product, ProductArc};
pub use places::{Avoided, Stop, Stops};
pub use prefix::{Prefix, Start};
pub use prefix_chords::PrefixChords;
pub use question::{Goal, Kind, NoSuchVertex, Query};
pub use readings::{Readings, Timing};
pub use roots::Roots;
pub use route::Route;
pub use weight_range::{LOWER, UPPER, WeightRange};

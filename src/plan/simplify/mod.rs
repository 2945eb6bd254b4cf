//! Rules that make a query simpler, and keep its results, their form and their keys.
//!
//! So an option that excludes nothing costs nothing, and two spellings of a query get one plan. The
//! rules go by facts that a graph keeps. What holds only in the piece of the graph that the results
//! can reach is found with that piece, by `Route` and `Openings`.

mod lengths;
mod patterns;
mod places;
mod rules;
mod sequence;
mod times;
mod totals;
mod values;

pub use rules::Rule;
pub use sequence::simplify;
pub use totals::potentials;

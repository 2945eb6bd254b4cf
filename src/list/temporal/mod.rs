//! The results that respect time, first edge by first edge.
//!
//! For each first edge, `pieces` finds the events that its results can use. Most first edges have
//! none. `sequences` then searches a piece for sequences of *vertices*, and takes the parallel
//! edges between two of them as one bundle. A sequence is counted by prefix sums, or `listing`
//! spells it out.

mod bundles;
mod choices;
mod estimate;
mod explore;
mod listing;
mod lone_arcs;
mod pieces;
mod rules;
mod scan;
mod sequences;
mod sift;

pub use listing::TemporalListing;
pub use pieces::Pieces;
pub use sequences::Sequences;

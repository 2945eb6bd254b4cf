//! The definitions of a state, and the one interface that they share.

mod cliques;
mod communities;
mod edge_order;
mod frontier;
mod mask;
mod memoized;
mod rooting;
mod slots;
mod space;
mod twins;
mod with_stops;
mod with_vertices;

pub use cliques::Cliques;
pub use frontier::{Frontier, MultiEdgeMoves};
pub use rooting::Rooting;
pub use space::{Moves, StateSpace};
pub use twins::Twins;
pub use with_stops::WithStops;
pub use with_vertices::{Variant, WithVertices, add_variants};

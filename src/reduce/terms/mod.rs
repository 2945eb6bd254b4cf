//! The reduction for answers without listing. The results of a problem are a sum of *terms*, and
//! each term is a product of factors: small cores, or one acyclic graph.

mod compact;
mod core;
mod emitter;
mod measure;
mod of_cells;
mod of_cycles;
mod of_dags;
mod of_routes;
mod term;

pub use core::Core;
pub use measure::{Room, has_small_totals};
pub use of_cells::for_each_term;
pub use of_dags::{MeasuredDag, for_each_dag};
pub use term::{Credited, Needs, Span, Term, Visit};

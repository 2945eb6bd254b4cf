//! Counts and sums over short paths and cycles, from their walks.
//!
//! A result is a walk that repeats no vertex. The walks that repeat some in a given way are a *term*,
//! which is a few products of blocks of the adjacency matrix. All terms are generated.
//!
//! | Where | Job |
//! | --- | --- |
//! | `quotients.rs` | The ways in which a walk can repeat vertices, with their coefficients |
//! | `elimination.rs`, `expressions.rs` | Makes products of each, and names equal ones alike |
//! | `terms.rs` | Adds up the coefficients of equal terms, for each kind of answer |
//! | `form.rs`, `dense.rs`, `sparse/` | The two forms in which terms are evaluated |
//! | `matrix.rs`, `slabs.rs`, `store.rs` | Sparse matrices, dense ones on threads, and the memory of both |
//! | `number.rs`, `weighed.rs` | The numbers, which tell when they have too few digits |
//! | `tallies.rs`, `method.rs` | The answers, in plain floats or else in wider numbers |

mod dense;
mod elimination;
mod expressions;
mod form;
mod matrix;
mod method;
mod number;
mod quotients;
mod slabs;
mod sparse;
mod store;
mod tallies;
mod terms;
mod weighed;

pub use method::{FromWalks, Shape};

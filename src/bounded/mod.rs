//! The search under a `max_length` that binds.
//!
//! The paper's bound does not cover this case. The search here misses nothing, has polynomial
//! delay, and works only in the neighborhood that short results can reach.

mod ball;

pub mod walk;

pub mod cycles;

//! Counts and tallies. `tally` chooses between counting `by_listing` and `by_states`.
//!
//! Uses `work`, `graph`, `query`, `kernel`, `listing` and `split`.

mod by_listing;
mod by_states;
mod natural;
mod tally;

pub use natural::Natural;
pub use tally::{Per, Tally, TallyError};

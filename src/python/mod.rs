//! The extension module `beadstring._core`. Python types stop here, and so does all `unsafe` code
//! but the copies in `work/batch.rs`.
//!
//! Uses `work`, `graph`, `query`, `reduce`, `count`, `split`, `plan` and `run`.

mod arenas;
mod arguments;
mod arrays;
mod background;
mod batches;
mod builder;
mod calls;
mod driver;
mod exclusive;
mod iterators;
mod language;
mod listing;
mod lists;
mod molecule;
mod picks;
mod recipe;
mod references;
mod rules;
mod steps;
mod sums;
mod tallies;
mod topology;
mod tuning;
mod tuples;
mod weights;
mod whole;

use pyo3::prelude::*;

#[pymodule(gil_used = false)]
mod _core {
    #[pymodule_export]
    use super::arguments::integer;
    #[pymodule_export]
    use super::builder::Builder;
    #[pymodule_export]
    use super::iterators::InOrder;
    #[pymodule_export]
    use super::language::Language;
    #[pymodule_export]
    const MOST_STATES: usize = crate::query::MOST_STATES;
    #[pymodule_export]
    use super::listing::{Listing, listing};
    #[pymodule_export]
    use super::molecule::molecule;
    #[pymodule_export]
    use super::sums::Multipliers;
    #[pymodule_export]
    use super::topology::Topology;
    #[pymodule_export]
    use super::tuning::methods_that_ran;

    #[pymodule_export]
    const MAX_SIZE: usize = crate::graph::MAX_SIZE;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

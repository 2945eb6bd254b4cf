//! The extension module `beadstring._core`. Python types stop here.

mod arguments;
mod background;
mod batches;
mod builder;
mod driver;
mod listing;
mod lists;
mod recipe;
mod tallies;
mod topology;

use pyo3::prelude::*;

// Refilling lists relies on the GIL, so a free-threaded interpreter is asked to turn it on.
#[pymodule(gil_used = true)]
mod _core {
    #[pymodule_export]
    use super::arguments::integer;
    #[pymodule_export]
    use super::builder::Builder;
    #[pymodule_export]
    use super::listing::{Listing, listing};
    #[pymodule_export]
    use super::topology::Topology;

    #[pymodule_export]
    const MAX_SIZE: usize = crate::MAX_SIZE;
}

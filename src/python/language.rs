//! The automaton of a pattern, which Python keeps for later queries.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::query::{self, MOST_STATES, TooLarge};

#[pyclass(frozen, module = "beadstring._core")]
pub struct Language(pub Arc<query::Language>);

impl From<TooLarge> for PyErr {
    fn from(_: TooLarge) -> Self {
        PyValueError::new_err(format!(
            "the pattern is too large: its automaton may have {MOST_STATES} states, and those of nodes and \
             edges together 4096; use smaller counts in {{m,n}}, or max_length in their place"
        ))
    }
}

#[pymethods]
impl Language {
    /// For a valid regular expression whose letters are the bytes below `classes`.
    #[new]
    fn new(regex: &str, classes: u8) -> PyResult<Self> {
        Ok(Self(Arc::new(query::Language::new(regex, usize::from(classes).max(1))?)))
    }
}

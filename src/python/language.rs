//! The automaton of a pattern, which Python keeps for later queries.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::query;
use crate::query::{MOST_STATES, TooLarge};

#[pyclass(frozen, module = "beadstring._core")]
pub struct Language(pub Arc<query::Language>);

impl From<TooLarge> for PyErr {
    fn from(error: TooLarge) -> Self {
        let cause = match error {
            TooLarge::States => format!("its automaton needs over {MOST_STATES} states"),
            TooLarge::Draft => "its automaton grows too large before equal states are merged, as \
                                it does when a long count follows a * that can match the same types"
                .to_owned(),
            TooLarge::Product => {
                "the automata of the nodes and the edges are too large together".to_owned()
            }
        };
        PyValueError::new_err(format!(
            "the pattern is too large: {cause}; use smaller counts in {{m,n}}, or max_length in \
             their place"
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

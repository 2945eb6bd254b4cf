//! The one check of integer arguments.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt};

use super::calls;

/// The argument `name` as an `int`. Anything with `__index__` will do, but for a `bool`.
pub fn index<'py>(name: &str, value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyInt>> {
    if let Ok(int) = value.cast_exact::<PyInt>() {
        return Ok(int.clone());
    }
    let py = value.py();
    match calls::call(&calls::import(py, "operator", "index")?, (value,)) {
        Ok(int) if !value.is_instance_of::<PyBool>() => Ok(int.cast_into::<PyInt>()?),
        Err(error) if !error.is_instance_of::<PyTypeError>(py) => Err(error),
        _ => {
            Err(PyTypeError::new_err(format!("{name} must be an integer, not {}", describe(value))))
        }
    }
}

/// The same, if it is at least `least`.
#[pyfunction]
pub fn integer<'py>(
    name: &str,
    value: &Bound<'py, PyAny>,
    least: u8,
) -> PyResult<Bound<'py, PyInt>> {
    let int = index(name, value)?;
    if int.lt(least)? {
        return Err(PyValueError::new_err(format!(
            "{name} must be at least {least}, not {}",
            describe(value)
        )));
    }
    Ok(int)
}

/// An integer of at least 1. One that is too large for a word is as good as the largest.
pub fn positive(name: &str, value: &Bound<'_, PyAny>) -> PyResult<usize> {
    Ok(integer(name, value, 1)?.extract().unwrap_or(usize::MAX))
}

/// A `repr` for an error message: short, and sure to work.
pub fn describe(value: &Bound<'_, PyAny>) -> String {
    const LONGEST: usize = 80;
    let Ok(text) = value.repr() else { return "an object that has no repr".to_owned() };
    let text = text.to_string_lossy();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into_owned(),
    }
}

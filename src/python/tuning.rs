//! Lets tests and benchmarks change the planner, and see which methods have run.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyDict;

use crate::plan::{Fate, Method, Methods, Planner};

static RAN: Mutex<Methods> = Mutex::new(Methods::NONE);

fn observe(method: Method, fate: Fate) {
    if fate != Fate::GaveUp {
        let mut ran = RAN.lock().unwrap_or_else(PoisonError::into_inner);
        *ran = ran.and(&[method]);
    }
}

/// The names of the methods that have run under a forcing planner since the last call.
#[pyfunction]
pub fn methods_that_ran() -> Vec<String> {
    let ran = std::mem::take(&mut *RAN.lock().unwrap_or_else(PoisonError::into_inner));
    Method::ALL
        .into_iter()
        .filter(|&method| ran.has(method))
        .map(|method| format!("{method:?}"))
        .collect()
}

fn methods(names: &Bound<'_, PyAny>) -> PyResult<Vec<Method>> {
    let named = |name: &String| {
        let method = Method::ALL.into_iter().find(|method| format!("{method:?}") == *name);
        method.ok_or_else(|| PyValueError::new_err(format!("there is no method {name}")))
    };
    names.extract::<Vec<String>>()?.iter().map(named).collect()
}

/// The default planner, but for what a test or a benchmark has changed.
pub fn planner(py: Python<'_>) -> PyResult<Planner> {
    static TUNING: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let mut planner = Planner::default();
    for (name, value) in TUNING.import(py, "beadstring._queries.recipe", "TUNING")? {
        match name.extract::<&str>()? {
            "forcing" => {
                planner = planner.forcing(&methods(&value)?);
                planner.observer = Some(observe);
            }
            "without" => planner = planner.without(&methods(&value)?),
            "kernel_vertices" => planner.kernel.vertices = value.extract()?,
            "table_bytes" => planner.table_bytes = value.extract()?,
            name => return Err(PyValueError::new_err(format!("{name} cannot be tuned"))),
        }
    }
    Ok(planner)
}

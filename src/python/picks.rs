//! Runs `sample` and `longest` for Python.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::arguments::{index, integer};
use super::background::watched;
use super::calls;
use super::lists::fresh;
use crate::plan::Planner;
use crate::reduce::Problem;
use crate::run::{longest, sample};
use crate::work::ensure_memory;

/// About the memory that one sample takes on its way, apart from its items.
const BYTES_PER_SAMPLE: usize = 256;

pub fn sample_lists<'py>(
    problem: &Problem,
    planner: Planner,
    labels: &Bound<'py, PyTuple>,
    k: &Bound<'py, PyAny>,
    seed: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyList>> {
    let py = k.py();
    let count = integer("k", k, 0)?.extract().unwrap_or(usize::MAX);
    let seed = match seed {
        Some(seed) => mixed(&index("seed", seed)?.extract()?),
        None => calls::call(&calls::import(py, "secrets", "randbits")?, (64,))?.extract()?,
    };
    let lists = PyList::empty(py);
    if count > 0 {
        let longest = problem.max_length.map_or(problem.graph.vertex_count(), |max| max as usize);
        let each = BYTES_PER_SAMPLE + 16 * longest.min(1 << 10);
        ensure_memory(count.saturating_mul(each).saturating_add(problem.search_bytes()))?;
        let problem = problem.clone();
        let results =
            watched(py, move |watch| sample(problem, planner, count, seed, watch), |_| Ok(()))??;
        if results.is_empty() {
            return Err(PyValueError::new_err("there is no result to sample"));
        }
        results.into_iter().try_for_each(|result| lists.append(fresh(labels, &result)?))?;
    }
    Ok(lists)
}

/// Seeds that are close must give draws that are not.
fn mixed(seed: &num_bigint::BigInt) -> u64 {
    let bytes = seed.to_signed_bytes_le();
    bytes
        .into_iter()
        .fold(0, |state, byte| fastrand::Rng::with_seed(state ^ u64::from(byte)).u64(..))
}

pub fn longest_list<'py>(
    problem: &Problem,
    planner: Planner,
    labels: &Bound<'py, PyTuple>,
) -> PyResult<Option<Bound<'py, PyList>>> {
    ensure_memory(problem.search_bytes())?;
    let problem = problem.clone();
    let result = watched(labels.py(), move |watch| longest(problem, planner, watch), |_| Ok(()))??;
    result.map(|result| fresh(labels, &result)).transpose()
}

//! Numbers the labels of a graph as they appear, with no Python code run for an edge.

use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyFrozenSet, PyInt, PySet, PyString, PyTuple};
use rustc_hash::FxHashMap;

use super::arguments::describe;
use super::topology::Topology;
use crate::{Graph, GraphError, MAX_SIZE, Vertex};

const ITEMS_PER_SIGNAL_CHECK: usize = 1 << 14;

/// Lives for one call of `Graph`, and no label can refer to it, so the collector need not see it.
#[pyclass(module = "beadstring._core")]
pub struct Builder {
    /// From label to position, in order of position.
    #[pyo3(get)]
    index: Py<PyDict>,
    ends: Vec<[Vertex; 2]>,
}

#[pymethods]
impl Builder {
    #[new]
    fn new(py: Python<'_>) -> Self {
        Self { index: PyDict::new(py).unbind(), ends: Vec::new() }
    }

    fn add_nodes(&self, labels: &Bound<'_, PyAny>) -> PyResult<()> {
        for (i, label) in labels.try_iter()?.enumerate() {
            check_signals(labels.py(), i)?;
            self.vertex(&label?, &|| format!("node {i}"))?;
        }
        Ok(())
    }

    fn add_edges(&mut self, edges: &Bound<'_, PyAny>) -> PyResult<()> {
        for (i, edge) in edges.try_iter()?.enumerate() {
            check_signals(edges.py(), i)?;
            let edge = edge?;
            let place = || format!("edge {i}, {},", describe(&edge));
            let [u, v] = pair(&edge, &place)?;
            self.push([self.vertex(&u, &place)?, self.vertex(&v, &place)?])?;
        }
        Ok(())
    }

    /// Adds the rows of an array of shape (m, 2). Each number is looked up in `index` only once.
    fn add_integer_edges(
        &mut self,
        py: Python<'_>,
        edges: PyReadonlyArray2<'_, i64>,
    ) -> PyResult<()> {
        let edges = edges.as_array();
        // Labels are mostly small, and a table is faster than hashing.
        let mut small: Vec<Option<Vertex>> = vec![None; edges.len()];
        let mut large: FxHashMap<i64, Option<Vertex>> = FxHashMap::default();
        for (i, row) in edges.rows().into_iter().enumerate() {
            check_signals(py, i)?;
            let mut ends = [Vertex(0); 2];
            for (end, &label) in ends.iter_mut().zip(row) {
                let slot = usize::try_from(label).ok().and_then(|label| small.get_mut(label));
                let known = slot.unwrap_or_else(|| large.entry(label).or_default());
                *end = match *known {
                    Some(v) => v,
                    None => *known.insert(self.vertex(&PyInt::new(py, label), &String::new)?),
                };
            }
            self.push(ends)?;
        }
        Ok(())
    }

    fn finish(&mut self, py: Python<'_>, keep_repeats: bool) -> PyResult<Topology> {
        let (vertex_count, ends) = (self.index.bind(py).len(), std::mem::take(&mut self.ends));
        let graph = Graph::new(vertex_count, ends)?;
        Ok(Topology(Arc::new(if keep_repeats { graph } else { graph.without_repeats() })))
    }
}

impl Builder {
    fn push(&mut self, ends: [Vertex; 2]) -> Result<(), GraphError> {
        if self.ends.len() == MAX_SIZE {
            return Err(GraphError::TooLarge);
        }
        self.ends.push(ends);
        Ok(())
    }

    /// `place` says where the label stands in the input.
    fn vertex(&self, label: &Bound<'_, PyAny>, place: &dyn Fn() -> String) -> PyResult<Vertex> {
        let (py, index) = (label.py(), self.index.bind(label.py()));
        match index.get_item(label) {
            Ok(Some(position)) => return position.extract().map(Vertex),
            Ok(None) => {}
            Err(error) if error.is_instance_of::<PyTypeError>(py) && label.hash().is_err() => {
                let message = format!("{} has the unhashable label {}", place(), describe(label));
                return Err(PyTypeError::new_err(message));
            }
            Err(error) => return Err(error),
        }
        if is_missing(label)? {
            let message = format!(
                "{} has {} as a label; drop the missing values or name them",
                place(),
                describe(label)
            );
            return Err(PyValueError::new_err(message));
        }
        let position = index.len();
        if position == MAX_SIZE {
            return Err(GraphError::TooLarge.into());
        }
        index.set_item(label, position)?;
        Ok(Vertex(position as u32))
    }
}

fn check_signals(py: Python<'_>, item: usize) -> PyResult<()> {
    if item.is_multiple_of(ITEMS_PER_SIGNAL_CHECK) { py.check_signals() } else { Ok(()) }
}

/// `None`, or a value that is not equal to itself: any NaN, and the NaT and NA of pandas.
fn is_missing(label: &Bound<'_, PyAny>) -> PyResult<bool> {
    if label.is_exact_instance_of::<PyInt>() || label.is_exact_instance_of::<PyString>() {
        return Ok(false);
    }
    Ok(label.is_none() || label.get_type().name()? == "NAType" || label.ne(label).unwrap_or(false))
}

/// The first two items of `(u, v)` or `(u, v, anything)`.
fn pair<'py>(
    edge: &Bound<'py, PyAny>,
    place: &dyn Fn() -> String,
) -> PyResult<[Bound<'py, PyAny>; 2]> {
    if let Ok(tuple) = edge.cast::<PyTuple>()
        && let [u, v] | [u, v, _] = tuple.as_slice()
    {
        return Ok([u.clone(), v.clone()]);
    }
    let message = || format!("{} is not a pair; write an edge as (u, v) or (u, v, data)", place());
    // These can be iterated, but their items are no ends, or come in no fixed order.
    let only_looks_like_one = edge.is_instance_of::<PyString>()
        || edge.is_instance_of::<PyBytes>()
        || edge.is_instance_of::<PyByteArray>()
        || edge.is_instance_of::<PyDict>()
        || edge.is_instance_of::<PySet>()
        || edge.is_instance_of::<PyFrozenSet>();
    let items = match edge.try_iter() {
        Ok(items) if !only_looks_like_one => items.take(4).collect::<PyResult<Vec<_>>>()?,
        _ => return Err(PyTypeError::new_err(message())),
    };
    match items.as_slice() {
        [u, v] | [u, v, _] => Ok([u.clone(), v.clone()]),
        _ => Err(PyValueError::new_err(message())),
    }
}

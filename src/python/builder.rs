//! Numbers the labels of a graph as they appear, with no Python code run for an edge.

use std::sync::Arc;

use numpy::PyReadonlyArray2;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyFrozenSet, PyInt, PySet, PyString, PyTuple};
use rustc_hash::FxHashMap;

use super::arguments::describe;
use super::calls;
use super::topology::{Attributes, Topology, extend_from_bytes};
use crate::graph::{Graph, GraphError, MAX_SIZE, Vertex};
use crate::work::ensure_memory;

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
        for (i, label) in calls::items(labels)?.enumerate() {
            check_signals(labels.py(), i)?;
            self.vertex(&label?, &|| format!("node {i}"))?;
        }
        Ok(())
    }

    fn add_edges(&mut self, edges: &Bound<'_, PyAny>) -> PyResult<()> {
        for (i, edge) in calls::items(edges)?.enumerate() {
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
        ensure_memory(8 * edges.len()).map_err(|_| GraphError::OutOfMemory)?;
        let mut small: Vec<Option<Vertex>> = vec![None; edges.len()];
        let mut large: FxHashMap<i64, Option<Vertex>> = FxHashMap::default();
        for (i, row) in edges.rows().into_iter().enumerate() {
            check_signals(py, i)?;
            large.try_reserve(2).map_err(|_| GraphError::OutOfMemory)?;
            let mut ends = [Vertex(0); 2];
            for (end, &label) in ends.iter_mut().zip(row) {
                let slot = usize::try_from(label).ok().and_then(|label| small.get_mut(label));
                let known = slot.unwrap_or_else(|| large.entry(label).or_default());
                *end = match *known {
                    Some(v) => v,
                    None => *known.insert(self.vertex(&calls::int(py, label)?, &String::new)?),
                };
            }
            self.push(ends)?;
        }
        Ok(())
    }

    /// Adds edges whose ends are positions already, in the form of `Topology.to_bytes`.
    fn add_positions(&mut self, ends: &[u8]) -> PyResult<()> {
        extend_from_bytes(&mut self.ends, ends)
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.ends.len()
    }

    fn ends(&self, edge: usize) -> Option<[u32; 2]> {
        self.ends.get(edge).map(|ends| ends.map(|v| v.0))
    }

    /// For a directed graph, `two_way` says of each edge whether it stands for both arcs.
    fn finish(
        &mut self,
        node_count: usize,
        keep_repeats: bool,
        two_way: Option<&[u8]>,
        attributes: Attributes<'_>,
    ) -> PyResult<Topology> {
        let mut ends = std::mem::take(&mut self.ends);
        ends.shrink_to_fit();
        let given = ends.len();
        let mut sources = None::<Vec<usize>>;
        if let Some(two_way) = two_way.filter(|flags| flags.contains(&1)) {
            ensure_memory(64 * ends.len())?;
            let arcs = |i: usize| 1 + usize::from(two_way[i] == 1 && ends[i][0] != ends[i][1]);
            sources = Some((0..given).flat_map(|i| std::iter::repeat_n(i, arcs(i))).collect());
            let both =
                |(i, &[u, v]): (usize, &[Vertex; 2])| [[u, v], [v, u]].into_iter().take(arcs(i));
            ends = ends.iter().enumerate().flat_map(both).collect();
        }
        let graph = attributes.add_to(Graph::new(node_count, ends)?, given, sources.as_deref())?;
        let graph = if two_way.is_some() { graph.directed() } else { graph };
        Ok(Topology(Arc::new(if keep_repeats { graph } else { graph.without_repeats() })))
    }
}

impl Builder {
    fn push(&mut self, ends: [Vertex; 2]) -> Result<(), GraphError> {
        if self.ends.len() == MAX_SIZE {
            return Err(GraphError::TooLarge);
        }
        self.ends.try_reserve(1).map_err(|_| GraphError::OutOfMemory)?;
        self.ends.push(ends);
        Ok(())
    }

    /// `place` says where the label stands in the input.
    fn vertex(&self, label: &Bound<'_, PyAny>, place: &dyn Fn() -> String) -> PyResult<Vertex> {
        let py = label.py();
        let index = self.index.bind(label.py());
        match calls::get(index, label) {
            Ok(Some(position)) => return position.extract().map(Vertex),
            Ok(None) => {}
            Err(error) if error.is_instance_of::<PyTypeError>(py) && label.hash().is_err() => {
                let message = format!("{} has the unhashable label {}", place(), describe(label));
                return Err(PyTypeError::new_err(message));
            }
            Err(error) => return Err(error),
        }
        if let Some(remedy) = fault(label)? {
            let message = format!("{} has {} as a label; {remedy}", place(), describe(label));
            return Err(PyValueError::new_err(message));
        }
        let position = index.len();
        if position == MAX_SIZE {
            return Err(GraphError::TooLarge.into());
        }
        calls::set(index, label, position)?;
        Ok(Vertex(position as u32))
    }
}

fn check_signals(py: Python<'_>, item: usize) -> PyResult<()> {
    if item % ITEMS_PER_SIGNAL_CHECK < ITEMS_PER_SIGNAL_CHECK - 1 {
        return Ok(());
    }
    calls::offer_gil(py);
    py.check_signals()
}

const MISSING: &str =
    "drop the missing values or name them; for rows, Graph takes skip_missing=True";

/// What to do about a label that cannot be found again, if this is one.
fn fault(label: &Bound<'_, PyAny>) -> PyResult<Option<&'static str>> {
    static DIFFERS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if label.is_exact_instance_of::<PyInt>()
        || label.is_exact_instance_of::<PyString>()
        || label.is_exact_instance_of::<PyTuple>()
    {
        return Ok(None);
    }
    let py = label.py();
    // Any NaN, and the NaT and NA of pandas, are not equal to themselves.
    let differs = calls::call(DIFFERS.import(py, "operator", "ne")?, (label, label));
    if label.is_none()
        || label.get_type().name()? == "NAType"
        || differs.is_ok_and(|differs| differs.is_truthy().unwrap_or(false))
    {
        return Ok(Some(MISSING));
    }
    // An item of a tensor is a new object each time, and hashes by identity.
    let is_tensor = label.get_type().hasattr(intern!(py, "__array__"))? && {
        let hash = label.hash()? as usize;
        let address = label.as_ptr() as usize;
        hash == address || hash == address.rotate_right(4)
    };
    Ok(is_tensor.then_some("it hashes by identity, so call .tolist() on the tensor first"))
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
    let items = match calls::items(edge) {
        Ok(items) if !only_looks_like_one => items.take(4).collect::<PyResult<Vec<_>>>()?,
        _ => return Err(PyTypeError::new_err(message())),
    };
    match items.as_slice() {
        [u, v] | [u, v, _] => Ok([u.clone(), v.clone()]),
        _ => Err(PyValueError::new_err(message())),
    }
}

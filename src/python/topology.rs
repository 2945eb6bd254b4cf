//! A graph without its labels, which the Python class `Graph` keeps.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::{Graph, GraphError, Neighbor, Vertex};

#[pyclass(frozen, module = "beadstring._core")]
pub struct Topology(pub Arc<Graph>);

impl From<GraphError> for PyErr {
    fn from(error: GraphError) -> Self {
        PyValueError::new_err(error.to_string())
    }
}

#[pymethods]
impl Topology {
    /// The inverse of `to_bytes`.
    #[new]
    fn new(node_count: usize, ends: &[u8]) -> PyResult<Self> {
        let (words, []) = ends.as_chunks::<4>() else { return Err(cut_short()) };
        let (pairs, []) = words.as_chunks::<2>() else { return Err(cut_short()) };
        let ends = pairs.iter().map(|pair| pair.map(|word| Vertex(u32::from_le_bytes(word))));
        Ok(Self(Arc::new(Graph::new(node_count, ends.collect())?)))
    }

    /// The two ends of each edge, as little-endian 32-bit positions.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let ends = self.0.edges().flat_map(|edge| self.0.ends(edge));
        PyBytes::new(py, &ends.flat_map(|v| v.0.to_le_bytes()).collect::<Vec<u8>>())
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// The edges as pairs of labels.
    fn edges<'py>(&self, labels: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyTuple>> {
        let label = |v: Vertex| labels.get_item(v.0 as usize);
        let pairs = self.0.edges().map(|edge| {
            let [u, v] = self.0.ends(edge);
            Ok((label(u)?, label(v)?))
        });
        PyTuple::new(labels.py(), pairs.collect::<PyResult<Vec<_>>>()?)
    }

    fn degree(&self, v: u32) -> usize {
        self.neighbors(v).len()
    }

    fn has_edge(&self, u: u32, v: u32) -> bool {
        self.neighbors(u).iter().any(|next| next.vertex.0 == v)
    }
}

impl Topology {
    fn neighbors(&self, v: u32) -> &[Neighbor] {
        if (v as usize) < self.0.vertex_count() { self.0.neighbors(Vertex(v)) } else { &[] }
    }
}

fn cut_short() -> PyErr {
    PyValueError::new_err("the stored edges are cut short")
}

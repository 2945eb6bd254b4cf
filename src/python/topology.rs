//! A graph without its labels, which the Python class `Graph` keeps.

use std::sync::Arc;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::graph::{Graph, GraphError, Neighbor, Vertex};

#[pyclass(frozen, module = "beadstring._core")]
pub struct Topology(pub Arc<Graph>);

impl From<GraphError> for PyErr {
    fn from(error: GraphError) -> Self {
        match error {
            GraphError::OutOfMemory => PyMemoryError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        }
    }
}

#[pymethods]
impl Topology {
    /// The inverse of `to_bytes`.
    #[new]
    fn new(node_count: usize, ends: &[u8], directed: bool) -> PyResult<Self> {
        let mut pairs = Vec::new();
        extend_from_bytes(&mut pairs, ends)?;
        let graph = Graph::new(node_count, pairs)?;
        Ok(Self(Arc::new(if directed { graph.directed() } else { graph })))
    }

    /// The two ends of each edge, as little-endian 32-bit positions.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, 8 * self.0.edge_count(), |bytes| {
            let ends = self.0.edges().flat_map(|edge| self.0.ends(edge));
            let words = bytes.as_chunks_mut::<4>().0.iter_mut();
            words.zip(ends).for_each(|(word, v)| *word = v.0.to_le_bytes());
            Ok(())
        })
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.0.is_directed()
    }

    fn degree(&self, v: u32) -> usize {
        self.neighbors(v).len()
    }

    /// Whether a walk can step from `u` to `v`.
    fn has_edge(&self, u: u32, v: u32) -> bool {
        self.degree(u) > 0 && self.0.outgoing(Vertex(u)).iter().any(|next| next.vertex.0 == v)
    }
}

impl Topology {
    fn neighbors(&self, v: u32) -> &[Neighbor] {
        if (v as usize) < self.0.vertex_count() { self.0.neighbors(Vertex(v)) } else { &[] }
    }
}

/// Appends the pairs of little-endian 32-bit positions in `bytes`.
pub fn extend_from_bytes(ends: &mut Vec<[Vertex; 2]>, bytes: &[u8]) -> PyResult<()> {
    let (words, []) = bytes.as_chunks::<4>() else { return Err(cut_short()) };
    let (pairs, []) = words.as_chunks::<2>() else { return Err(cut_short()) };
    ends.try_reserve(pairs.len()).map_err(|_| GraphError::OutOfMemory)?;
    ends.extend(pairs.iter().map(|pair| pair.map(|word| Vertex(u32::from_le_bytes(word)))));
    Ok(())
}

fn cut_short() -> PyErr {
    PyValueError::new_err("the stored edges are cut short")
}

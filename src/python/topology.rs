//! A graph without its labels, which the Python class `Graph` keeps.

use std::sync::Arc;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::graph::{Edge, Graph, GraphError, In, Neighbor, Numbers, Out, Types, Vertex};
use crate::work::ensure_memory;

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
    /// The inverse of `to_bytes`, `weights`, `times`, the types and each `attribute`.
    #[new]
    fn new(
        node_count: usize,
        ends: &[u8],
        directed: bool,
        attributes: Attributes<'_>,
    ) -> PyResult<Self> {
        let mut pairs = Vec::new();
        extend_from_bytes(&mut pairs, ends)?;
        let given = pairs.len();
        let graph = Graph::new(node_count, pairs)?;
        let graph = attributes.add_to(graph, given, None)?;
        Ok(Self(Arc::new(if directed { graph.directed() } else { graph })))
    }

    /// The two ends of each edge, as little-endian 32-bit positions.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, 8 * self.0.edge_count(), |bytes| {
            let ends = self.0.edges().flat_map(|edge| self.0.ends(edge));
            let words = bytes.as_chunks_mut::<4>().0.iter_mut();
            for (word, v) in words.zip(ends) {
                *word = v.0.to_le_bytes();
            }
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

    /// The weights, in the form that `Topology` takes them in.
    fn weights<'py>(&self, py: Python<'py>) -> PyResult<Option<Packed<'py>>> {
        self.0.weights().map(|weights| pack(py, &weights.numbers)).transpose()
    }

    /// "q" or "d", as for `weights`, and whether any weight is negative.
    fn weight_kind(&self) -> Option<(&'static str, bool)> {
        self.0.weights().map(|weights| (kind(&weights.numbers), weights.has_negative()))
    }

    /// Whether some weights are too small beside others to be compared in full.
    fn has_too_wide_weights(&self) -> PyResult<bool> {
        ensure_memory(48 * self.0.edge_count())?;
        Ok(self.0.weights().is_some_and(|weights| weights.are_too_wide()))
    }

    fn times<'py>(&self, py: Python<'py>) -> PyResult<Option<Packed<'py>>> {
        ensure_memory(16 * self.0.edge_count())?;
        self.0.times().map(|times| pack(py, &times.numbers)).transpose()
    }

    fn attribute<'py>(&self, py: Python<'py>, place: usize) -> PyResult<Packed<'py>> {
        ensure_memory(16 * self.0.edge_count())?;
        pack(py, &self.0.attributes().get(place).ok_or_else(cut_short)?.numbers)
    }

    /// Whether some of these values of its edges are too small beside others to be added in full.
    fn are_too_wide(&self, values: Packed<'_>) -> PyResult<bool> {
        ensure_memory(48 * self.0.edge_count())?;
        Ok(self.0.column(unpack(values, self.0.edge_count())?).are_too_wide())
    }

    /// The number of the type of each node, as little-endian 32-bit words.
    fn node_types<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        words(py, &self.0.types().of_vertices)
    }

    fn edge_types<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        words(py, &self.0.types().of_edges)
    }

    /// The edges by which a walk can step from `u` to `v`.
    fn edges_between(&self, u: u32, v: u32) -> Vec<u32> {
        // They are looked for at the end that has fewer.
        let (direction, here, there) =
            if self.degree(v) < self.degree(u) { (In, v, u) } else { (Out, u, v) };
        let near = if self.degree(here) > 0 { self.0.onward(direction, Vertex(here)) } else { &[] };
        let between = near.iter().filter(|next| next.vertex.0 == there);
        let mut edges: Vec<u32> = between.map(|next| next.dart.edge().0).collect();
        edges.dedup();
        edges
    }

    /// Whether a walk can step from `u` to `v`.
    fn has_edge(&self, u: u32, v: u32) -> bool {
        !self.edges_between(u, v).is_empty()
    }

    /// The two ends of an edge.
    fn ends(&self, edge: u32) -> Option<[u32; 2]> {
        ((edge as usize) < self.0.edge_count()).then(|| self.0.ends(Edge(edge)).map(|v| v.0))
    }

    fn degree(&self, v: u32) -> usize {
        self.neighbors(v).len()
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

/// "q" for integers or "d" for floats, and the numbers, little-endian.
pub type Packed<'py> = (String, Bound<'py, PyBytes>);

fn kind(numbers: &Numbers) -> &'static str {
    if matches!(numbers, Numbers::Whole(_)) { "q" } else { "d" }
}

fn pack<'py>(py: Python<'py>, numbers: &Numbers) -> PyResult<Packed<'py>> {
    let bytes = PyBytes::new_with(py, 8 * numbers.len(), |bytes| {
        for (i, word) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
            *word = match numbers {
                Numbers::Whole(all) => all[i].to_le_bytes(),
                Numbers::Real(all) => all[i].to_le_bytes(),
            };
        }
        Ok(())
    })?;
    Ok((kind(numbers).to_owned(), bytes))
}

/// The weights, the times, the types of the nodes and of the edges, and any further values.
#[derive(FromPyObject)]
pub struct Attributes<'py>(
    Option<Packed<'py>>,
    Option<Packed<'py>>,
    Bound<'py, PyBytes>,
    Bound<'py, PyBytes>,
    Vec<Packed<'py>>,
);

impl Attributes<'_> {
    /// They are those of so many `given` edges. `sources` has the one that each edge of the graph
    /// comes from, unless they are the same.
    pub fn add_to(
        self,
        mut graph: Graph,
        given: usize,
        sources: Option<&[usize]>,
    ) -> PyResult<Graph> {
        let numbers = |packed| {
            let numbers = unpack(packed, given)?;
            Ok::<_, PyErr>(if let Some(sources) = sources {
                numbers.pick(sources.iter().copied())
            } else {
                numbers
            })
        };
        if let Some(weights) = self.0 {
            graph = graph.weighted(numbers(weights)?);
        }
        if let Some(times) = self.1 {
            graph = graph.timed(numbers(times)?);
        }
        for values in self.4 {
            // Each may also be a part of the key by which repeats are found.
            ensure_memory(64 * given)?;
            graph = graph.with_attribute(numbers(values)?);
        }
        let words = |bytes: Bound<'_, PyBytes>, count: usize| {
            let words: Vec<u32> = bytes
                .as_bytes()
                .as_chunks()
                .0
                .iter()
                .map(|&word| u32::from_le_bytes(word))
                .collect();
            if words.is_empty() || words.len() == count { Ok(words) } else { Err(cut_short()) }
        };
        let of_nodes = words(self.2, graph.vertex_count())?;
        let mut of_edges = words(self.3, given)?;
        if let Some(sources) = sources
            && !of_edges.is_empty()
        {
            of_edges = sources.iter().map(|&i| of_edges[i]).collect();
        }
        Ok(graph.typed(Types { of_vertices: of_nodes, of_edges }))
    }
}

pub fn unpack((kind, bytes): Packed<'_>, count: usize) -> PyResult<Numbers> {
    let words = bytes.as_bytes().as_chunks().0.iter().copied();
    ensure_memory(16 * count)?;
    match kind.as_str() {
        _ if bytes.as_bytes().len() != 8 * count => Err(cut_short()),
        "q" => Ok(Numbers::Whole(words.map(i64::from_le_bytes).collect())),
        _ => Ok(Numbers::Real(words.map(f64::from_le_bytes).collect())),
    }
}

fn cut_short() -> PyErr {
    PyValueError::new_err("the stored edges are cut short")
}

fn words<'py>(py: Python<'py>, numbers: &[u32]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, 4 * numbers.len(), |bytes| {
        for (word, number) in bytes.as_chunks_mut().0.iter_mut().zip(numbers) {
            *word = number.to_le_bytes();
        }
        Ok(())
    })
}

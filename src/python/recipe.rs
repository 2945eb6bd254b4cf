//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::topology::Topology;
use crate::{Goal, Limits, Options, Output, Query, Vertex};

/// The attributes of `beadstring._recipe.Recipe`.
#[derive(FromPyObject)]
pub struct Recipe<'py> {
    topology: Bound<'py, Topology>,
    labels: Bound<'py, PyTuple>,
    source: Option<u32>,
    targets: Vec<u32>,
    through: Option<u32>,
    through_edge: Option<(u32, u32)>,
    min_length: u32,
    max_length: Option<u32>,
    output: String,
    tuning: Tuning,
}

#[derive(FromPyObject)]
struct Tuning {
    kernel_vertices: usize,
    table_bytes: usize,
    list_first: bool,
}

impl<'py> Recipe<'py> {
    /// The query, how to count it, and the object for each id of its results.
    pub fn read(self) -> PyResult<(Query, Options, Bound<'py, PyTuple>)> {
        let through = self.through.map(Vertex);
        let goal = match (self.source, self.through_edge) {
            (Some(source), _) => {
                Goal::Paths(Vertex(source), self.targets.into_iter().map(Vertex).collect())
            }
            (None, Some((u, v))) => Goal::ThroughEdge(Vertex(u), Vertex(v), through),
            (None, None) => through.map_or(Goal::Cycles, Goal::Through),
        };
        let Tuning { kernel_vertices, table_bytes, list_first } = self.tuning;
        let query = Query::new(Arc::clone(&self.topology.get().0), goal)
            .map_err(|error| PyValueError::new_err(error.to_string()))?
            .lengths(self.min_length, self.max_length)
            .output(if self.output == "edges" { Output::Edges } else { Output::Nodes })
            .kernel(Limits { vertices: kernel_vertices, ..Limits::default() });
        Ok((query, Options { table_bytes, list_first, progress: false }, self.labels))
    }
}

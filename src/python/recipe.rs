//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::topology::Topology;
use crate::graph::{Budget, Numbers, Output, Vertex};
use crate::query::{Goal, Kind, Query, Tuning};

/// The attributes of `beadstring._queries.recipe.Recipe`.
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
    kind: String,
    all_paths: bool,
    max_weight: Option<Bound<'py, PyAny>>,
    tuning: Bound<'py, PyDict>,
}

impl<'py> Recipe<'py> {
    /// The query, and the object for each id of its results.
    pub fn read(self) -> PyResult<(Query, Bound<'py, PyTuple>)> {
        let through = self.through.map(Vertex);
        let goal = match (self.source, self.through_edge) {
            (Some(source), _) => {
                Goal::Paths(Vertex(source), self.targets.into_iter().map(Vertex).collect())
            }
            (None, Some((u, v))) => Goal::ThroughEdge(Vertex(u), Vertex(v), through),
            (None, None) => through.map_or(Goal::Cycles, Goal::Through),
        };
        let graph = &self.topology.get().0;
        let budget = match (graph.weights().map(|weights| &weights.numbers), self.max_weight) {
            (Some(Numbers::Whole(_)), Some(bound)) => Some(Budget::whole(bound.extract()?)),
            (Some(Numbers::Real(_)), Some(bound)) => Some(Budget::real(bound.extract()?)),
            _ => None,
        };
        let kind = match self.kind.as_str() {
            "simple" => Kind::Simple,
            "chordless" => Kind::Chordless,
            "isometric" => Kind::Isometric,
            "relevant" => Kind::Relevant,
            "basis" => Kind::Basis,
            kind => return Err(PyValueError::new_err(format!("there is no kind {kind:?}"))),
        };
        let query = if self.all_paths {
            Query::all_paths(graph)?
        } else {
            Query::new(Arc::clone(graph), goal)
                .map_err(|error| PyValueError::new_err(error.to_string()))?
        };
        let query = query
            .lengths(self.min_length, self.max_length)
            .max_weight(budget)
            .kind(kind)
            .output(if self.output == "edges" { Output::Edges } else { Output::Nodes })
            .tuned(tuning(&self.tuning)?);
        Ok((query, self.labels))
    }
}

/// The defaults, but for what a test has `changed`.
fn tuning(changed: &Bound<'_, PyDict>) -> PyResult<Tuning> {
    let mut tuning = Tuning::default();
    for (name, value) in changed {
        match name.extract::<&str>()? {
            "kernel_vertices" => tuning.kernel.vertices = value.extract()?,
            "table_bytes" => tuning.table_bytes = value.extract()?,
            "frontier" => tuning.machines.frontier = value.extract()?,
            "cliques" => tuning.machines.cliques = value.extract()?,
            "tips" => tuning.machines.tips = value.extract()?,
            "list_first" => tuning.list_first = value.extract()?,
            name => return Err(PyValueError::new_err(format!("{name} cannot be tuned"))),
        }
    }
    Ok(tuning)
}

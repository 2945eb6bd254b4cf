//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString, PyTuple};

use super::calls;
use super::topology::Topology;
use crate::graph::{Budget, Numbers, Output, Vertex};
use crate::plan::{Method, Planner};
use crate::query::{Goal, Kind, Query};

/// The fields of `beadstring._queries.recipe.Recipe`, in order.
#[derive(FromPyObject)]
struct Recipe<'py>(
    Bound<'py, PyAny>,
    u32,
    Option<u32>,
    Bound<'py, PyString>,
    Option<u32>,
    Bound<'py, PyAny>,
    Option<u32>,
    Option<(u32, u32)>,
    bool,
    Option<Bound<'py, PyAny>>,
    Bound<'py, PyString>,
);

/// The query, and the object for each id of its results.
pub fn read<'py>(recipe: &Bound<'py, PyAny>) -> PyResult<(Query, Bound<'py, PyTuple>)> {
    let Recipe(
        graph,
        min_length,
        max_length,
        output,
        source,
        targets,
        through,
        through_edge,
        all_paths,
        max_weight,
        kind,
    ) = recipe.extract()?;
    let py = recipe.py();
    let (output, labels) = match output.to_str()? {
        "edges" => {
            (Output::Edges, calls::call(&graph.getattr(intern!(py, "_positions_of_edges"))?, ())?)
        }
        _ => (Output::Nodes, graph.getattr(intern!(py, "_nodes"))?),
    };
    let topology = graph.getattr(intern!(py, "_topology"))?.cast_into::<Topology>()?;
    let (graph, through) = (&topology.get().0, through.map(Vertex));
    let goal = match (source, through_edge, targets.cast::<PyTuple>()) {
        (Some(source), _, Ok(targets)) => {
            let target = |v: &Bound<'_, PyAny>| v.extract().map(Vertex);
            let targets = match targets.as_slice() {
                [only] => [target(only)?].into(),
                several => several.iter().map(target).collect::<PyResult<_>>()?,
            };
            Goal::Paths(Vertex(source), targets)
        }
        // A `range` stands for all nodes.
        (Some(source), _, Err(_)) => Goal::Paths(Vertex(source), graph.all_vertices()),
        (None, Some((u, v)), _) => Goal::ThroughEdge(Vertex(u), Vertex(v), through),
        (None, None, _) => through.map_or(Goal::Cycles, Goal::Through),
    };
    let budget = match (graph.weights().map(|weights| &weights.numbers), max_weight) {
        (Some(Numbers::Whole(_)), Some(bound)) => Some(Budget::whole(bound.extract()?)),
        (Some(Numbers::Real(_)), Some(bound)) => Some(Budget::real(bound.extract()?)),
        _ => None,
    };
    let kind = match kind.to_str()? {
        "simple" => Kind::Simple,
        "chordless" => Kind::Chordless,
        "isometric" => Kind::Isometric,
        "relevant" => Kind::Relevant,
        "basis" => Kind::Basis,
        kind => return Err(PyValueError::new_err(format!("there is no kind {kind:?}"))),
    };
    let query = if all_paths {
        Query::all_paths(graph)?
    } else {
        Query::new(Arc::clone(graph), goal)
            .map_err(|error| PyValueError::new_err(error.to_string()))?
    };

    let query = query.lengths(min_length, max_length).max_weight(budget).kind(kind).output(output);
    Ok((query, labels.cast_into()?))
}

/// The default planner, but for what a test or a benchmark has changed.
pub fn planner(py: Python<'_>) -> PyResult<Planner> {
    static TUNING: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let named = |name: &String| {
        let method = Method::ALL.into_iter().find(|method| format!("{method:?}") == *name);
        method.ok_or_else(|| PyValueError::new_err(format!("there is no method {name}")))
    };
    let mut planner = Planner::default();
    for (name, value) in TUNING.import(py, "beadstring._queries.recipe", "TUNING")? {
        let methods =
            || value.extract::<Vec<String>>()?.iter().map(named).collect::<PyResult<Vec<_>>>();
        match name.extract::<&str>()? {
            "forcing" => planner = planner.forcing(&methods()?),
            "without" => planner = planner.without(&methods()?),
            "kernel_vertices" => planner.kernel.vertices = value.extract()?,
            "table_bytes" => planner.table_bytes = value.extract()?,
            name => return Err(PyValueError::new_err(format!("{name} cannot be tuned"))),
        }
    }
    Ok(planner)
}

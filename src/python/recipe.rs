//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString, PyTuple};

use super::calls;
use super::topology::Topology;
use crate::graph::{Budget, Edge, Numbers, Output, Vertex};
use crate::plan::{Method, Planner};
use crate::query::{Goal, Kind, Query, Stop};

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
    Option<Places>,
);

/// The fields of `beadstring._queries.places.Places`, in order.
#[derive(FromPyObject)]
struct Places(Option<Vec<u32>>, Vec<u32>, Vec<Vec<u32>>, Vec<u32>, Vec<u32>);

impl Places {
    fn narrow(self, mut query: Query) -> PyResult<Query> {
        let Self(sources, stops, stop_edges, avoid, avoid_edges) = self;
        let [n, m] = query.shown_sizes().map(|size| size as u32);
        let (mut nodes, mut edges) = (
            sources.iter().flatten().chain(&stops).chain(&avoid),
            stop_edges.iter().flatten().chain(&avoid_edges),
        );
        if nodes.any(|&v| v >= n)
            || edges.any(|&edge| edge >= m)
            || stop_edges.iter().any(Vec::is_empty)
        {
            return Err(PyValueError::new_err(
                "the query names a node or an edge that the graph lacks",
            ));
        }
        let vertices = |ids: Vec<u32>| ids.into_iter().map(Vertex).collect::<Vec<_>>();
        let edges = |ids: Vec<u32>| ids.into_iter().map(Edge).collect::<Vec<_>>();
        if let Some(sources) = sources {
            query = query.from_any_of(vertices(sources));
        }
        let stops = stops
            .into_iter()
            .map(Vertex)
            .map(Stop::Vertex)
            .chain(stop_edges.into_iter().map(edges).map(Stop::Edges));
        Ok(query.avoiding(&vertices(avoid), &edges(avoid_edges)).through(stops.collect()))
    }
}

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
        places,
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
    // A query without any source names node 0, which the graph may lack.
    let source = source.filter(|_| graph.vertex_count() > 0);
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
        (None, Some((u, v)), _) => Goal::ThroughEdge(Vertex(u), Vertex(v)),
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

    let mut query =
        query.lengths(min_length, max_length).max_weight(budget).kind(kind).output(output);
    if let Some(places) = places {
        query = places.narrow(query)?;
    }
    if let Some(v) = through.filter(|_| through_edge.is_some()) {
        query = Places(None, vec![v.0], Vec::new(), Vec::new(), Vec::new()).narrow(query)?;
    }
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

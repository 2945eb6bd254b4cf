//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyFloat, PyString, PyTuple};

use super::calls;
use super::language::Language;
use super::topology::Topology;
use crate::graph::{Edge, Graph, Number, Output, Vertex};
use crate::plan::{Method, Planner};
use crate::query::{Goal, Kind, Query, Readings, Stop, Timing, TypePattern};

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
    Option<Terms<'py>>,
    Bound<'py, PyString>,
    Option<Places>,
);

/// The fields of `beadstring._queries.terms.Terms`, in order.
#[derive(FromPyObject)]
struct Terms<'py>(
    Option<Number>,
    Option<Number>,
    bool,
    Option<Number>,
    Option<Number>,
    Option<Pattern<'py>>,
    Option<Pattern<'py>>,
    f64,
);

/// The fields of `beadstring._queries.patterns.Pattern`, in order.
#[derive(FromPyObject)]
struct Pattern<'py>(#[allow(dead_code)] Bound<'py, PyAny>, Bound<'py, Language>, Vec<u8>);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if number.is_instance_of::<PyFloat>() {
            number.extract().map(Self::Real)
        } else {
            number.extract().map(Self::Whole)
        }
    }
}

/// The conditions on how results read, if there are any, and the lengths that they leave.
fn readings(
    graph: &Arc<Graph>,
    is_cycles: bool,
    terms: Option<Terms<'_>>,
) -> PyResult<(Option<Readings>, RangeInclusive<u32>)> {
    let Terms(.., is_strict, window, wait, nodes, edges, _) =
        terms.unwrap_or(Terms(None, None, true, None, None, None, None, 0.0));
    let [nodes, edges] = [nodes, edges].map(|own| {
        own.map(|Pattern(_, language, class_of)| TypePattern {
            language: Arc::clone(&language.get().0),
            class_of,
        })
    });
    Ok(Readings::new(
        graph,
        is_cycles,
        Timing { is_strict, window, wait },
        [nodes.as_ref(), edges.as_ref()],
    )?)
}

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
        terms,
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
    let kind = match kind.to_str()? {
        "simple" => Kind::Simple,
        "chordless" => Kind::Chordless,
        "isometric" => Kind::Isometric,
        "relevant" => Kind::Relevant,
        "basis" => Kind::Basis,
        kind => return Err(PyValueError::new_err(format!("there is no kind {kind:?}"))),
    };
    let (min_weight, max_weight, rounding) =
        terms.as_ref().map_or((None, None, 0.0), |terms| (terms.0, terms.1, terms.7));
    let (readings, lengths) = if terms.is_some() || graph.times().is_some() {
        readings(graph, !all_paths && !matches!(goal, Goal::Paths(..)), terms)?
    } else {
        (None, 0..=u32::MAX)
    };
    let query = match (all_paths, readings) {
        (true, None) => Query::all_paths(graph)?,
        (true, Some(readings)) => Query::all_paths_reading(Arc::clone(graph), readings),
        (false, readings) => {
            let query = Query::new(Arc::clone(graph), goal)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            readings.into_iter().fold(query, Query::reading)
        }
    };
    let (min_length, max_length) =
        (min_length.max(*lengths.start()), max_length.unwrap_or(u32::MAX).min(*lengths.end()));
    let mut query = query
        .lengths(min_length, Some(max_length))
        .weighing(min_weight, max_weight, rounding)
        .kind(kind)
        .output(output);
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

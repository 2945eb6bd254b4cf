//! Reads a query from the Python object that `cycles` and `paths` have checked and filled in.
//!
//! Each struct here has the fields of the class of its name in `beadstring._queries`.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString, PyTuple};

use super::calls;
use super::language::Language;
use super::rules::{self, CheckedRule};
use super::topology::Topology;
use crate::graph::{Edge, Graph, GraphError, Number, Output, Vertex};
use crate::query::{Condition, Goal, Kind, Query, Sources, Spread, Step, Stop, TypePattern};
use crate::reduce::Problem;
use crate::work::ensure_memory;

#[derive(FromPyObject)]
struct Recipe<'py> {
    graph: Bound<'py, PyAny>,
    min_length: u32,
    max_length: Option<u32>,
    output: Bound<'py, PyString>,
    source: Option<u32>,
    targets: Bound<'py, PyAny>,
    through: Option<u32>,
    through_edge: Option<(u32, u32)>,
    all_paths: bool,
    terms: Option<Terms<'py>>,
    kind: Bound<'py, PyString>,
    places: Option<Places>,
}

#[derive(FromPyObject, Default)]
struct Terms<'py> {
    min_weight: Option<Number>,
    max_weight: Option<Number>,
    strict: bool,
    window: Option<Number>,
    max_wait: Option<Number>,
    node_pattern: Option<TypePattern>,
    edge_pattern: Option<TypePattern>,
    rounding: f64,
    rules: Vec<CheckedRule<'py>>,
}

#[derive(FromPyObject)]
struct Places {
    sources: Option<Vec<u32>>,
    stops: Vec<u32>,
    stop_edges: Vec<Vec<u32>>,
    avoid: Vec<u32>,
    avoid_edges: Vec<u32>,
    any_stops: Option<Vec<u32>>,
}

impl FromPyObject<'_, '_> for TypePattern {
    type Error = PyErr;

    fn extract(pattern: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let language =
            pattern.getattr(intern!(pattern.py(), "language"))?.cast_into::<Language>()?;
        let class_of = pattern.getattr(intern!(pattern.py(), "class_of"))?.extract()?;
        Ok(Self { language: Arc::clone(&language.get().0), class_of })
    }
}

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

/// The problem, and the object for each id of its results.
pub fn read<'py>(recipe: &Bound<'py, PyAny>) -> PyResult<(Problem, Bound<'py, PyTuple>)> {
    let py = recipe.py();
    let recipe: Recipe = recipe.extract()?;
    let (output, labels) = match recipe.output.to_str()? {
        "edges" => (
            Output::Edges,
            calls::call(&recipe.graph.getattr(intern!(py, "_positions_of_edges"))?, ())?,
        ),
        _ => (Output::Nodes, recipe.graph.getattr(intern!(py, "_nodes"))?),
    };
    let topology = recipe.graph.getattr(intern!(py, "_topology"))?.cast_into::<Topology>()?;
    let graph = &topology.get().0;
    let mut query = Query::new(Arc::clone(graph), recipe.goal(graph)?)
        .map_err(|error| PyValueError::new_err(error.to_string()))?
        .lengths(recipe.min_length, recipe.max_length)
        .kind(kind(recipe.kind.to_str()?)?)
        .output(output);
    if recipe.terms.is_some() || graph.times().is_some() {
        query = recipe.terms.unwrap_or(Terms { strict: true, ..Terms::default() }).narrow(query)?;
    }
    if let Some(places) = recipe.places {
        query = places.narrow(query)?;
    }
    // The goal names the edge, so the vertex is a stop.
    if let Some(v) = recipe.through
        && recipe.through_edge.is_some()
    {
        query = query.through(vec![Stop::Vertex(Vertex(checked(v, graph.vertex_count())?))]);
    }
    ensure_memory(Problem::bytes_for(&query)).map_err(|_| GraphError::OutOfMemory)?;
    Ok((query.into(), labels.cast_into()?))
}

impl Recipe<'_> {
    fn goal(&self, graph: &Graph) -> PyResult<Goal> {
        if self.all_paths {
            return Ok(Goal::AllPaths);
        }
        let Some(source) = self.source else {
            return Ok(match (self.through_edge, self.through) {
                (Some((u, v)), _) => Goal::ThroughEdge(Vertex(u), Vertex(v)),
                (None, Some(v)) => Goal::Through(Vertex(v)),
                (None, None) => Goal::Cycles,
            });
        };
        let sources = match self.places.as_ref().and_then(|places| places.sources.as_ref()) {
            Some(sources) => Sources::AnyOf(sources.iter().copied().map(Vertex).collect()),
            None => Sources::One(Vertex(source)),
        };
        let target = |v: &Bound<'_, PyAny>| v.extract().map(Vertex);
        let targets = match self.targets.cast::<PyTuple>().map(|targets| targets.as_slice()) {
            Ok([only]) => [target(only)?].into(),
            Ok(several) => several.iter().map(target).collect::<PyResult<_>>()?,
            // A `range` stands for all nodes.
            Err(_) => graph.all_vertices(),
        };
        Ok(Goal::Paths(sources, targets))
    }
}

fn kind(name: &str) -> PyResult<Kind> {
    match name {
        "simple" => Ok(Kind::Simple),
        "chordless" => Ok(Kind::Chordless),
        "isometric" => Ok(Kind::Isometric),
        "relevant" => Ok(Kind::Relevant),
        "basis" => Ok(Kind::Basis),
        _ => Err(PyValueError::new_err(format!("there is no kind {name:?}"))),
    }
}

impl Terms<'_> {
    /// The bounds on weight are a total, the order of time is a step, and its window a spread.
    fn narrow(self, mut query: Query) -> PyResult<Query> {
        let graph = Arc::clone(query.graph());
        if let Some(weights) = graph.weights() {
            query = query.totalling(weights, self.min_weight, self.max_weight, self.rounding);
        }
        if let Some(times) = graph.times() {
            let step =
                Step { column: Arc::clone(times), is_strict: self.strict, max: self.max_wait };
            query = query.with(Condition::Step(step));
            if let Some(max) = self.window {
                query = query.with(Condition::Spread(Spread { column: Arc::clone(times), max }));
            }
        }
        query = rules::narrow(query, self.rules)?;
        Ok(query.matching(self.node_pattern.as_ref(), self.edge_pattern.as_ref())?)
    }
}

impl Places {
    fn narrow(self, query: Query) -> PyResult<Query> {
        let graph = query.graph();
        let vertices = |ids: Vec<u32>| -> PyResult<Vec<_>> {
            ids.into_iter().map(|id| checked(id, graph.vertex_count()).map(Vertex)).collect()
        };
        let edges = |ids: Vec<u32>| -> PyResult<Vec<_>> {
            ids.into_iter().map(|id| checked(id, graph.edge_count()).map(Edge)).collect()
        };
        let mut stops: Vec<_> = vertices(self.stops)?.into_iter().map(Stop::Vertex).collect();
        for parallel in self.stop_edges {
            if parallel.is_empty() {
                return Err(lacking());
            }
            stops.push(Stop::Edges(edges(parallel)?));
        }
        let avoided_vertices = vertices(self.avoid)?;
        let avoided_edges = edges(self.avoid_edges)?;
        let any_stops = self.any_stops.map(vertices).transpose()?;
        let query = query.avoiding(&avoided_vertices, &avoided_edges).through(stops);
        Ok(any_stops.into_iter().fold(query, Query::through_any))
    }
}

fn checked(id: u32, count: usize) -> PyResult<u32> {
    if (id as usize) < count { Ok(id) } else { Err(lacking()) }
}

fn lacking() -> PyErr {
    PyValueError::new_err("the query names a node or an edge that the graph lacks")
}

//! Reads the rules of `where`, as `beadstring._queries.where` has checked them.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::topology::{Packed, unpack};
use crate::graph::{Column, Graph, Number};
use crate::query::{Change, Query};

#[derive(FromPyObject)]
pub struct CheckedRule<'py> {
    kind: String,
    values: Values<'py>,
    min: Option<Number>,
    max: Option<Number>,
    min_ratio: Option<Number>,
    max_ratio: Option<Number>,
    rounding: f64,
}

#[derive(FromPyObject)]
enum Values<'py> {
    /// 0 for the weights of the graph, 1 for its times, and the next numbers for its attributes.
    OfGraph(usize),
    Given(Packed<'py>),
}

/// The query with each of the rules, in order.
pub fn narrow(mut query: Query, rules: Vec<CheckedRule>) -> PyResult<Query> {
    let graph = Arc::clone(query.graph());
    let mut given = Vec::new();
    for CheckedRule { kind, values, min, max, min_ratio, max_ratio, rounding } in rules {
        let column = values.column(&graph, &mut given)?;
        query = match (kind.as_str(), max) {
            ("Total", _) => query.totalling(&column, min, max, rounding),
            ("Step", _) => query.changing(Change { column, min, max, min_ratio, max_ratio }),
            ("Spread", Some(max)) => query.spreading(&column, max),
            ("Spread", None) => query,
            _ => return Err(PyValueError::new_err(format!("there is no rule {kind:?}"))),
        };
    }
    Ok(query)
}

impl Values<'_> {
    /// Equal numbers make one column. `given` has those that earlier rules have brought.
    fn column(self, graph: &Graph, given: &mut Vec<Arc<Column>>) -> PyResult<Arc<Column>> {
        let column = match self {
            Self::OfGraph(0) => graph.weights(),
            Self::OfGraph(1) => graph.times(),
            Self::OfGraph(number) => graph.attributes().get(number - 2),
            Self::Given(packed) => {
                let numbers = unpack(packed, graph.edge_count())?;
                let earlier = given.iter().find(|column| column.numbers == numbers).cloned();
                let known = earlier.or_else(|| graph.column_like(&numbers));
                given.push(known.unwrap_or_else(|| graph.column(numbers)));
                given.last()
            }
        };
        column
            .cloned()
            .ok_or_else(|| PyValueError::new_err("a rule names values that the graph lacks"))
    }
}

//! A listing that keeps the weight of each result, at the cost of what the result changes.

use super::Search;
use crate::graph::{Edge, Number, Numbers, Output, Vertex};
use crate::plan::Planner;
use crate::query::Query;
use crate::work::Step;

/// A search whose output is edges, with the results as the query wants them.
pub struct Weighing {
    query: Query,
    search: Search,
    /// For each prefix of the result: its exact weight, and its last vertex.
    sums: Vec<i128>,
    vertices: Vec<u32>,
    kept: usize,
    /// For float weights: their unit, if sums in that are exact.
    unit: Option<f64>,
}

impl Weighing {
    /// With `in_order`, the lightest results come first.
    pub fn new(query: &Query, planner: Planner, in_order: bool) -> Self {
        let search = Search::planned(query.clone().output(Output::Edges), planner);
        let search = if in_order { search.shortest_first() } else { search };
        let unit = query.graph.weights().and_then(|weights| weights.unit());
        Self { query: query.clone(), search, sums: vec![0], vertices: Vec::new(), kept: 0, unit }
    }

    /// As [`Search::advance`].
    #[inline]
    pub fn advance(&mut self) -> Step {
        let Self { query, search, sums, vertices, .. } = self;
        let step = search.advance();
        if step == Step::Found {
            let (start, edges, kept) = search.walk();
            self.kept = if vertices.first() == Some(&start.0) { kept + 1 } else { 0 };
            sums.truncate(kept + 1);
            vertices.truncate(self.kept);
            vertices.extend(vertices.is_empty().then_some(start.0));
            let (mut sum, mut at) = (sums[kept], vertices[kept]);
            for &edge in &edges[kept..] {
                let [Vertex(u), Vertex(v)] = query.graph.ends(Edge(edge));
                (sum, at) = (sum + query.exact(Edge(edge)), at ^ u ^ v);
                sums.push(sum);
                vertices.push(at);
            }
        }
        step
    }

    /// The search that finds the results.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// The result, and how many of its items are known to be as in the one before.
    #[inline]
    pub fn result(&self) -> (&[u32], usize) {
        if self.query.output == Output::Edges {
            return (self.search.result(), self.search.unchanged());
        }
        let first = usize::from(self.query.has_apex);
        let result =
            &self.vertices[first..self.vertices.len() - usize::from(self.query.is_cycles())];
        (result, self.kept.saturating_sub(first).min(result.len()))
    }

    /// Its weight, or its length if there are no weights. `None` if the weights are floats so far
    /// apart that their sum must be taken from the edges.
    #[inline]
    pub fn weight(&self) -> Option<Number> {
        let sum = self.sums[self.sums.len() - 1];
        match self.query.graph.weights().map(|weights| &weights.numbers) {
            None => Some(Number::Whole(self.search.result().len() as i128)),
            Some(Numbers::Whole(_)) => Some(Number::Whole(sum)),
            Some(Numbers::Real(_)) => self.unit.map(|unit| Number::Real(sum as f64 * unit)),
        }
    }
}

//! A listing that keeps the weight of each result, at the cost of what the result changes.

use crate::graph::{Edge, Number, Numbers, Output};
use crate::plan::{Ask, Planner};
use crate::reduce::{Margins, Problem};
use crate::run::search::{Search, Walk};
use crate::work::{Outcome, refold};

/// A search whose output is edges, with the results as the query wants them.
pub struct Weighing {
    search: Search,
    output: Output,
    margins: Margins,
    /// For each edge of the result: the exact weight up to its end.
    sums: Vec<i128>,
    /// If the output is nodes: those of the result with its margins, and how many are unchanged.
    vertices: Vec<u32>,
    kept: usize,
    /// For float weights: their unit, if sums in that are exact.
    unit: Option<f64>,
}

impl Weighing {
    /// With `in_order`, the lightest results come first.
    pub fn new(problem: &Problem, planner: Planner, in_order: bool) -> Self {
        let ask = if in_order { Ask::Order } else { Ask::Iterate };
        Self {
            search: Search::asking(problem.clone().output(Output::Edges), planner, ask),
            output: problem.output,
            margins: problem.margins(Output::Nodes),
            sums: Vec::new(),
            vertices: Vec::new(),
            kept: 0,
            unit: problem.graph.weights().and_then(|weights| weights.unit()),
        }
    }

    /// As [`Search::advance`].
    #[inline]
    pub fn advance(&mut self) -> Outcome {
        let Self { search, sums, vertices, .. } = self;
        let outcome = search.advance();
        if outcome != Outcome::Found {
            return outcome;
        }
        let graph = &*search.problem().graph;
        let Walk { edges, kept, .. } = search.walk();
        if let Some(weights) = graph.weights() {
            refold(sums, edges, kept, |sum, edge| sum.unwrap_or(0) + weights.exact(Edge(edge)));
        }
        if self.output == Output::Nodes {
            self.kept = search.unchanged_vertices();
            search.follow_vertices(vertices);
        }
        outcome
    }

    /// The search that finds the results.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// The result, and how many of its items are known to be as in the one before.
    #[inline]
    pub fn result(&self) -> (&[u32], usize) {
        if self.output == Output::Edges {
            return (self.search.result(), self.search.unchanged());
        }
        let Margins { before, after } = self.margins;
        let result = &self.vertices[before..self.vertices.len() - after];
        (result, self.kept.saturating_sub(before).min(result.len()))
    }

    /// Its weight, or its length if there are no weights. `None` if the weights are floats so far
    /// apart that their sum must be taken from the edges.
    #[inline]
    pub fn weight(&self) -> Option<Number> {
        let sum = self.sums.last().copied().unwrap_or(0);
        match self.search.problem().graph.weights().map(|weights| &weights.numbers) {
            None => Some(Number::Whole(self.search.result().len() as i128)),
            Some(Numbers::Whole(_)) => Some(Number::Whole(sum)),
            Some(Numbers::Real(_)) => self.unit.map(|unit| Number::Real(sum as f64 * unit)),
        }
    }
}

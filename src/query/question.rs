//! A question about a graph: which results are wanted, and in what form.

use std::sync::Arc;

use super::conditions::{
    AnyStop, Change, Condition, Conditions, Kind, Pattern, Side, Spread, Step, Stop, TooLarge,
    TypePattern,
};
use super::goal::{Goal, NoSuchVertex};
use super::part::Part;
use crate::graph::{Column, Edge, Graph, Number, Output, TOLERANCE, Vertex};

/// A goal, conditions and a part. Each option gives a narrower query, and they may come in any
/// order. `Search` lists the results.
#[derive(Clone)]
pub struct Query {
    pub(crate) graph: Arc<Graph>,
    pub(crate) goal: Goal,
    /// The bounds on length are a total too, but every search keeps them in a faster form.
    pub(crate) min_length: u32,
    pub(crate) max_length: u32,
    pub(crate) conditions: Conditions,
    pub(crate) part: Part,
    pub(crate) output: Output,
}

impl Query {
    /// All results for `goal`, as vertices.
    #[inline]
    pub fn new(graph: Arc<Graph>, mut goal: Goal) -> Result<Self, NoSuchVertex> {
        goal.fit_to(&graph)?;
        Ok(Self {
            graph,
            goal,
            min_length: 0,
            max_length: u32::MAX,
            conditions: Conditions::default(),
            part: Part::default(),
            output: Output::Nodes,
        })
    }

    /// The graph that it is about.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// Only the results that meet one more condition.
    pub fn with(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Only the results with at least `min` edges, and at most `max`.
    pub fn lengths(mut self, min: u32, max: Option<u32>) -> Self {
        self.min_length = self.min_length.max(min);
        self.max_length = self.max_length.min(max.unwrap_or(u32::MAX));
        self
    }

    /// Only the results whose values in a column add up to at least `min`, and at most `max`.
    ///
    /// `rounding` is the fraction by which floats may be off, if they came from a narrower type.
    pub fn totalling(
        mut self,
        column: &Arc<Column>,
        min: Option<Number>,
        max: Option<Number>,
        rounding: f64,
    ) -> Self {
        for (side, bound) in [(Side::AtMost, max), (Side::AtLeast, min)] {
            if let Some(bound) = bound {
                self.conditions.push(Condition::total(column, side, bound, rounding));
            }
        }
        self
    }

    /// Only the results whose values keep to a change from each edge to the next.
    ///
    /// If it lets no value fall, and the query has no step yet, it gives the query one. All that
    /// the step can say of it is left to that. Keys are built on this rule.
    pub fn changing(mut self, mut change: Change) -> Self {
        change.min = change.min.map(|min| min.widened(-TOLERANCE));
        change.max = change.max.map(|max| max.widened(TOLERANCE));
        let never_falls = change.min.is_some_and(|min| min.rounded() >= 0.0);
        if never_falls && self.conditions.step().is_none() {
            let column = Arc::clone(&change.column);
            self.conditions.push(Condition::Step(Step { column, is_strict: false, max: None }));
        }
        self.conditions.retain(|condition| {
            if let Condition::Step(step) = condition
                && Arc::ptr_eq(&step.column, &change.column)
            {
                step.take_over(&mut change);
            }
            true
        });
        let bounds = [change.min, change.max, change.min_ratio, change.max_ratio];
        if bounds.iter().any(Option::is_some) {
            self.conditions.push(Condition::Change(change.into()));
        }
        self
    }

    /// Only the results whose values in a column are at most `max` apart, which is not negative.
    pub fn spreading(mut self, column: &Arc<Column>, max: Number) -> Self {
        let mut max = max.widened(TOLERANCE);
        self.conditions.retain(|condition| match condition {
            Condition::Spread(earlier) if Arc::ptr_eq(&earlier.column, column) => {
                max = max.min(earlier.max);
                false
            }
            _ => true,
        });
        self.with(Condition::Spread(Spread { column: Arc::clone(column), max }))
    }

    /// Only the results whose nodes, and whose edges, match these patterns. A pattern that tells
    /// no types apart is only a bound on length.
    pub fn matching<'a>(
        mut self,
        mut nodes: Option<&'a TypePattern>,
        mut edges: Option<&'a TypePattern>,
    ) -> Result<Self, TooLarge> {
        let is_cycles = self.goal.is_cycles();
        // A path has one more node than it has edges.
        for (pattern, more) in [(&mut nodes, u32::from(!is_cycles)), (&mut edges, 0)] {
            if let Some(lengths) = pattern.and_then(TypePattern::as_lengths)
                && *lengths.end() >= more
            {
                self =
                    self.lengths(lengths.start().saturating_sub(more), Some(lengths.end() - more));
                *pattern = None;
            }
        }
        if nodes.is_none() && edges.is_none() {
            return Ok(self);
        }
        let pattern = Pattern::new(&self.graph, is_cycles, nodes, edges)?;
        Ok(self.with(Condition::Pattern(pattern.into())))
    }

    /// Only the results that touch none of these vertices and edges of the graph.
    pub fn avoiding(mut self, vertices: &[Vertex], edges: &[Edge]) -> Self {
        self.conditions.avoid(vertices, edges);
        self
    }

    /// Only the results that pass these stops too, in any order. A cycle of two edges would pass a
    /// stop of several edges twice, so cycles with such a stop need a goal that names another pair.
    pub fn through(mut self, stops: Vec<Stop>) -> Self {
        self.conditions.pass(stops);
        self
    }

    /// Only the results that pass at least one of these vertices of the graph.
    pub fn through_any(self, vertices: Vec<Vertex>) -> Self {
        self.with(Condition::AnyStop(AnyStop::new(vertices).into()))
    }

    /// Only the results of a kind that applies to the goal and the graph.
    pub fn kind(self, kind: Kind) -> Self {
        if kind == Kind::Simple { self } else { self.with(Condition::Kind(kind)) }
    }

    /// Results as vertices or as edges.
    pub fn output(self, output: Output) -> Self {
        Self { output, ..self }
    }

    /// Only the results in `part`, in place of any earlier one.
    pub fn within(self, part: Part) -> Self {
        Self { part, ..self }
    }
}

//! A question about a graph: which results are wanted, and in what form.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Limits, Part, Roots, Tuning};
use crate::graph::{Graph, Output, Vertex};

/// What to list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every cycle.
    Cycles,
    /// The cycles through a vertex.
    Through(Vertex),
    /// The cycles that use an edge between two vertices, and pass a third vertex if there is one.
    ThroughEdge(Vertex, Vertex, Option<Vertex>),
    /// The paths from a vertex to any of some targets.
    Paths(Vertex, Arc<[Vertex]>),
}

/// A goal names a vertex that the graph does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoSuchVertex(pub Vertex);

impl fmt::Display for NoSuchVertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the graph has no node {}", self.0.0)
    }
}

impl std::error::Error for NoSuchVertex {}

/// A graph, a goal and the options. Cheap to clone; `Search` lists its results.
#[derive(Clone)]
pub struct Query {
    pub(crate) graph: Arc<Graph>,
    /// Targets are sorted and distinct.
    pub(crate) goal: Goal,
    pub(crate) min_length: u32,
    /// `None` also for a bound that no path or cycle of this many vertices can exceed.
    pub(crate) max_length: Option<u32>,
    pub(crate) output: Output,
    pub(crate) part: Part,
    pub(crate) tuning: Tuning,
    /// For `Goal::Cycles`: found on first use, and shared by all parts.
    roots: Arc<OnceLock<Arc<Roots>>>,
}

impl Query {
    /// All results for `goal`, as vertices.
    pub fn new(graph: Arc<Graph>, mut goal: Goal) -> Result<Self, NoSuchVertex> {
        let check = |v: Vertex| {
            if (v.0 as usize) < graph.vertex_count() { Ok(()) } else { Err(NoSuchVertex(v)) }
        };
        match &mut goal {
            Goal::Cycles => {}
            &mut Goal::Through(v) => check(v)?,
            Goal::ThroughEdge(u, v, via) => {
                [*u, *v].into_iter().chain(*via).try_for_each(check)?;
                via.take_if(|via| via == u || via == v);
            }
            Goal::Paths(source, targets) => {
                targets.iter().chain([&*source]).copied().try_for_each(check)?;
                let mut sorted = targets.to_vec();
                sorted.sort_unstable();
                sorted.dedup();
                *targets = sorted.into();
            }
        }
        Ok(Self {
            graph,
            goal,
            min_length: 0,
            max_length: None,
            output: Output::Nodes,
            part: Part::default(),
            tuning: Tuning::default(),
            roots: Arc::default(),
        })
    }

    /// Only the results with at least `min` edges, and at most `max`.
    pub fn lengths(self, min: u32, max: Option<u32>) -> Self {
        let vertex_count = self.graph.vertex_count() as u32;
        let longest = if self.is_cycles() { vertex_count } else { vertex_count - 1 };
        Self {
            min_length: min.min(longest + 1),
            max_length: max.filter(|&max| max < longest),
            roots: Arc::default(),
            ..self
        }
    }

    /// Results as vertices or as edges.
    pub fn output(self, output: Output) -> Self {
        Self { output, ..self }
    }

    /// Only the results in `part`.
    pub fn within(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// The same results, found with a smaller kernel or none.
    pub fn kernel(self, kernel: Limits) -> Self {
        let tuning = Tuning { kernel, ..self.tuning };
        self.tuned(tuning)
    }

    /// The same results and counts, found in another way.
    pub fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    pub(crate) fn is_cycles(&self) -> bool {
        !matches!(self.goal, Goal::Paths(..))
    }

    /// Whether paths end with a step to a *sink*: an extra vertex, joined to every target.
    pub(crate) fn has_sink(&self) -> bool {
        matches!(&self.goal, Goal::Paths(source, targets) if targets.len() != 1 || targets[0] == *source)
    }

    /// The vertex that all cycles pass through, if the goal names one.
    pub(crate) fn anchor(&self) -> Option<Vertex> {
        match self.goal {
            Goal::Through(v) | Goal::ThroughEdge(v, ..) => Some(v),
            Goal::Cycles | Goal::Paths(..) => None,
        }
    }

    /// The neighbor that all cycles go to from the anchor, if the goal names one.
    pub(crate) fn toward(&self) -> Option<Vertex> {
        match self.goal {
            Goal::ThroughEdge(_, v, _) => Some(v),
            _ => None,
        }
    }

    /// The vertex that all cycles pass besides those two, if the goal names one.
    pub(crate) fn via(&self) -> Option<Vertex> {
        match self.goal {
            Goal::ThroughEdge(_, _, via) => via,
            _ => None,
        }
    }

    /// About the most steps that it can take to set up the search of one cell.
    pub(crate) fn setup_cost(&self) -> usize {
        let ends = match &self.goal {
            Goal::Cycles => return self.graph.size(),
            Goal::Through(_) | Goal::ThroughEdge(..) => 1,
            Goal::Paths(_, targets) => 1 + targets.len(),
        };
        let ball = self.max_length.map_or(usize::MAX, |max| self.graph.ball_size(max.div_ceil(2)));
        ball.saturating_mul(ends).min(self.graph.size())
    }

    /// About the most memory that it can take to set up the search of one cell.
    pub fn search_bytes(&self) -> usize {
        self.setup_cost() * if self.is_cycles() { 64 } else { 96 }
    }

    /// The roots of `Goal::Cycles`.
    pub(crate) fn roots(&self) -> &Arc<Roots> {
        self.roots.get_or_init(|| Arc::new(Roots::of_graph(&self.graph, self.max_length)))
    }
}

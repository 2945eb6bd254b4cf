//! A question about a graph: which results are wanted, and in what form. `options.rs` narrows it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Avoided, Part, Readings, Roots, Stops, UPPER, WeightRange};
use crate::graph::{Budget, Bundle, Dart, Edge, Graph, GraphError, Output, Reach, Vertex, Weights};

/// What to list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every cycle.
    Cycles,
    /// The cycles through a vertex.
    Through(Vertex),
    /// The cycles that use an edge between two vertices.
    ThroughEdge(Vertex, Vertex),
    /// The paths from a vertex to any of some targets.
    Paths(Vertex, Arc<[Vertex]>),
}

/// Which of a goal's results are wanted. The last three are for undirected cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// All.
    #[default]
    Simple,
    /// Those whose vertices no other edge joins.
    Chordless,
    /// Those between whose vertices the graph has no short cut.
    Isometric,
    /// Those that are no sum of shorter cycles.
    Relevant,
    /// Those of one minimum basis, by weight if there are weights, and the lightest first.
    Basis,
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
    /// Whether the last vertex is an *apex* that was added to the graph, and that results hide.
    pub(crate) has_apex: bool,
    /// These count the two edges at an apex.
    pub(crate) min_length: u32,
    /// `None` also for a bound that no path or cycle of this many vertices can exceed.
    pub(crate) max_length: Option<u32>,
    pub(crate) max_weight: Option<Budget>,
    pub(crate) range: Option<Arc<WeightRange>>,
    pub(crate) readings: Option<Arc<Readings>>,
    /// If there are any: sorted and distinct, in place of the source of `Goal::Paths`.
    pub(super) sources: Option<Arc<[Vertex]>>,
    /// Without what the goal itself makes every result pass.
    pub(crate) stops: Option<Arc<Stops>>,
    pub(crate) avoided: Option<Arc<Avoided>>,
    pub(crate) kind: Kind,
    pub(crate) output: Output,
    pub(crate) part: Part,
    /// Whether results are compared by weight, and not by length.
    pub(crate) is_weighted: bool,
    /// Known once the query is simplified: the length of every result, modulo 2; and whether each
    /// arc may be taken as one edge with its opposite.
    pub(crate) parity: Option<u32>,
    pub(crate) is_two_way: bool,
    /// For `Goal::Cycles`: those of the query as it was asked. Found on first use, and shared by
    /// all of its parts and simpler forms.
    pub(super) roots: Arc<OnceLock<Arc<Roots>>>,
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
            &mut Goal::ThroughEdge(u, v) => check(u).and(check(v))?,
            Goal::Paths(source, targets)
                if targets.len() > 1
                    && targets.len() == graph.vertex_count()
                    && Arc::ptr_eq(targets, &graph.all_vertices()) =>
            {
                check(*source)?
            }
            Goal::Paths(source, targets) => {
                targets.iter().chain([&*source]).copied().try_for_each(check)?;
                if !targets.is_sorted_by(|a, b| a < b) {
                    let mut sorted = targets.to_vec();
                    sorted.sort_unstable();
                    sorted.dedup();
                    *targets = sorted.into();
                }
            }
        }
        Ok(Self::with_goal(graph, goal))
    }

    #[inline]
    pub(super) fn with_goal(graph: Arc<Graph>, goal: Goal) -> Self {
        Self {
            is_weighted: graph.weights().is_some(),
            range: None,
            readings: None,
            graph,
            goal,
            has_apex: false,
            min_length: 0,
            max_length: None,
            max_weight: None,
            sources: None,
            stops: None,
            avoided: None,
            kind: Kind::Simple,
            output: Output::Nodes,
            part: Part::default(),
            parity: None,
            is_two_way: false,
            roots: Arc::default(),
        }
    }

    /// Every path of one edge or more; if it is undirected, from one end only.
    ///
    /// These are the cycles through an apex that is joined to every vertex. Its edges come last, in
    /// order of vertex; in a directed graph, those out before those in. Keys are built on that.
    pub fn all_paths(graph: &Graph) -> Result<Self, GraphError> {
        let apex = Vertex(graph.vertex_count() as u32);
        let query = Self::new(Arc::new(graph.with_apex()?), Goal::Through(apex));
        Ok(Self { has_apex: true, min_length: 3, ..query.expect("the graph has its apex") })
    }

    /// The `min_length` that says no more than that a result is one.
    #[inline]
    pub(crate) fn plain_min_length(&self) -> u32 {
        3 * u32::from(self.has_apex)
            + u32::from(self.readings.as_ref().is_some_and(|own| own.is_all_paths))
    }

    /// Whether `min_length` says more than that a result is one.
    pub(crate) fn has_min_length(&self) -> bool {
        self.min_length > self.plain_min_length()
    }

    /// Whether results need no test but for their length and their budget.
    #[inline]
    pub(crate) fn is_simple(&self) -> bool {
        self.stops.is_none() && self.kind == Kind::Simple && !self.tests_each_edge()
    }

    /// Whether there is a range of weights, a timing or a pattern.
    #[inline]
    pub(crate) fn tests_each_edge(&self) -> bool {
        self.range.is_some() || self.readings.is_some()
    }

    /// The bound on length, if all cycles within it are wanted, wherever they lie.
    #[inline]
    pub(crate) fn bound_on_all_cycles(&self) -> Option<u32> {
        self.max_length.filter(|_| {
            matches!(self.goal, Goal::Cycles) && self.is_simple() && self.max_weight.is_none()
        })
    }

    /// Whether all results of the goal are wanted that have the right length.
    #[inline]
    pub(crate) fn is_whole_and_plain(&self) -> bool {
        self.readings.is_none() && self.is_whole_with_only_readings()
    }

    /// The same, but that it may have times and patterns.
    #[inline]
    pub(crate) fn is_whole_with_only_readings(&self) -> bool {
        self.stops.is_none()
            && self.kind == Kind::Simple
            && self.range.is_none()
            && self.max_weight.is_none()
            && self.part.from.is_empty()
            && self.part.to.is_none()
    }

    pub(crate) fn is_chordless(&self) -> bool {
        self.kind == Kind::Chordless
    }

    /// Whether results are defined by the distances in the graph.
    pub(crate) fn is_rings(&self) -> bool {
        !matches!(self.kind, Kind::Simple | Kind::Chordless)
    }

    /// Whether the kind lets a path, or a cycle of three edges or more, use an edge.
    #[inline]
    pub(crate) fn may_use(&self, edge: Edge) -> bool {
        !self.is_chordless() || self.graph.bundle(edge) == Bundle::Lone || self.is_at_apex(edge)
    }

    fn is_at_apex(&self, edge: Edge) -> bool {
        self.has_apex && edge.0 as usize >= self.shown_sizes()[1]
    }

    /// True if results must be chordless and end at a vertex of the user's graph, not at an added
    /// one, so that an edge to it can be a chord.
    pub(crate) fn target_has_chords(&self) -> bool {
        self.is_chordless() && !self.has_apex && !self.has_sink()
    }

    /// The weights, if results are compared by them.
    #[inline]
    pub(crate) fn weights(&self) -> Option<&Weights> {
        self.graph.weights().filter(|_| self.is_weighted)
    }

    /// The opposite of each arc, if the two may be taken as one edge.
    #[inline]
    pub(crate) fn opposites(&self) -> Option<&Arc<Vec<Edge>>> {
        self.is_two_way.then(|| self.graph.opposites()).flatten()
    }

    /// What an edge adds to a result when results are compared: its weight as an integer, or 1.
    #[inline]
    pub(crate) fn worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.exact(edge))
    }

    /// What an edge takes of the budget.
    #[inline]
    pub(crate) fn cost(&self, edge: Edge) -> u64 {
        self.graph
            .weights()
            .zip(self.max_weight)
            .map_or(0, |(weights, budget)| weights.cost(edge, budget))
    }

    /// What these darts leave of the budget, or 0 without one. `None` if they break it.
    #[inline]
    pub(crate) fn budget_after(&self, darts: &[Dart]) -> Option<u64> {
        let spend = |left: u64, dart: &Dart| left.checked_sub(self.cost(dart.edge()));
        self.max_weight.map_or(Some(0), |budget| darts.iter().try_fold(budget.limit, spend))
    }

    /// How far a result may go on after these darts. `None` if they go too far.
    pub(crate) fn reach_after(&self, darts: &[Dart]) -> Option<Reach> {
        let length = match self.max_length {
            Some(max_length) => Some(max_length.checked_sub(darts.len() as u32)?),
            None => None,
        };
        Some(Reach { length, weight: self.max_weight.zip(Some(self.budget_after(darts)?)) })
    }

    /// No result is longer than this.
    #[inline]
    pub(crate) fn longest(&self) -> u32 {
        let most = (self.graph.vertex_count() as u32).saturating_sub(u32::from(!self.is_cycles()));
        self.max_length.unwrap_or(self.rounded_down(most))
    }

    /// The greatest length up to `most` that a result could have, by its parity.
    pub(crate) fn rounded_down(&self, most: u32) -> u32 {
        most.saturating_sub(self.parity.map_or(0, |parity| (most ^ parity) & 1))
    }

    /// At least those results whose `worth`, with the edges at an apex, is from `least` to `most`.
    /// The query must have been simplified, which fixes its roots.
    pub(crate) fn narrowed(&self, least: i128, most: i128) -> Self {
        let mut query = self.clone();
        if self.is_signed() {
            let mut range = self.range();
            range.limits[UPPER] = Some(range.limits[UPPER].map_or(most, |own| own.min(most)));
            query.set_range(WeightRange { sought: (least < most).then_some(UPPER), ..range });
        } else if let Some(weights) = self.weights() {
            let budget = weights.budget_for(most);
            query.max_weight =
                self.max_weight.filter(|&own| !budget.is_well_within(own)).or(Some(budget));
        } else {
            query.max_length = Some(most as u32);
            // A search under `min_length` may turn to the states, which only the user's own needs.
            query.min_length = if self.has_min_length() { least as u32 } else { self.min_length };
        }
        query
    }

    /// Whether a path to several targets may end at `v`.
    #[inline]
    pub(crate) fn may_stop_at(&self, v: Vertex) -> bool {
        matches!(&self.goal, Goal::Paths(_, targets) if self.has_sink() && targets.binary_search(&v).is_ok())
    }

    pub(crate) fn is_cycles(&self) -> bool {
        !matches!(self.goal, Goal::Paths(..))
    }

    /// Whether paths end with a step to a *sink*: an extra vertex, joined to every target.
    pub(crate) fn has_sink(&self) -> bool {
        let is_source = |v| self.sources().binary_search(v).is_ok();
        matches!(&self.goal, Goal::Paths(_, targets) if targets.len() != 1 || is_source(&targets[0]))
    }

    /// The vertices at which paths may start, in order. Cycles have none.
    #[inline]
    pub(crate) fn sources(&self) -> &[Vertex] {
        match (&self.sources, &self.goal) {
            (Some(sources), _) => sources,
            (None, Goal::Paths(source, _)) => std::slice::from_ref(source),
            _ => &[],
        }
    }

    /// Whether paths start with a step from an *origin*: an extra vertex, joined to every source.
    #[inline]
    pub(crate) fn has_origin(&self) -> bool {
        self.sources.is_some()
    }

    /// The edge from the origin to a source, if there is an origin. Its id comes after that of the
    /// sink's edges.
    pub(crate) fn edge_from_origin(&self, source: Vertex) -> Option<Edge> {
        self.has_origin().then(|| Edge(self.graph.edge_count() as u32 + 1 + source.0))
    }

    /// The source that an edge leads to, if it is one from the origin.
    #[inline]
    pub(crate) fn source_by(&self, edge: Edge) -> Option<Vertex> {
        edge.0.checked_sub(self.graph.edge_count() as u32 + 1).map(Vertex)
    }

    /// How many edges a path has at the origin and at the sink.
    pub(crate) fn added_length(&self) -> u32 {
        u32::from(self.has_sink()) + u32::from(self.has_origin())
    }

    /// Whether an edge, or one of its ends, is to be avoided.
    #[inline]
    pub(crate) fn avoids(&self, edge: Edge) -> bool {
        self.avoided.as_ref().is_some_and(|avoided| avoided.touches(&self.graph, edge))
    }

    /// Whether a result with these vertices and edges passes all stops.
    pub(crate) fn passes_stops(
        &self,
        vertices: impl IntoIterator<Item = Vertex>,
        edges: impl IntoIterator<Item = Edge>,
    ) -> bool {
        self.stops.as_ref().is_none_or(|stops| stops.owed(vertices, edges).next().is_none())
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
            Goal::ThroughEdge(_, v) => Some(v),
            _ => None,
        }
    }

    /// About the most steps that it can take to set up the search of one cell.
    pub(crate) fn setup_cost(&self) -> usize {
        let ends = match &self.goal {
            Goal::Cycles => return self.graph.size(),
            _ if self.range.is_some() || self.timing().is_some() => return self.graph.size(),
            _ if self.kind == Kind::Relevant => return self.graph.size(),
            Goal::Through(_) | Goal::ThroughEdge(..) => 1,
            Goal::Paths(_, targets) => self.sources().len() + targets.len(),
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
        self.roots.get_or_init(|| Arc::new(Roots::of_graph(self)))
    }
}

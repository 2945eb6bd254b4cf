//! A query in the form that the methods take.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::factors::Factors;
use super::subgraph::Subgraph;
use crate::graph::{Edge, Graph, Output, Timeline, Vertex};
use crate::query::{
    AnyStop, Ban, Class, Classes, Conditions, Goal, Kind, Part, Query, Readings, Roots, Sources,
    Step, Stop,
};

/// A query whose goal is some cycles, or the paths between given ends, with what the planner has
/// found out about it. It is cheap to clone.
#[derive(Clone)]
pub struct Problem {
    pub(crate) graph: Arc<Graph>,
    /// Never `AllPaths`. No source is avoided.
    pub(crate) goal: Goal,
    pub(crate) min_length: u32,
    /// `None` also for a bound that no path or cycle of this many vertices can exceed.
    pub(crate) max_length: Option<u32>,
    /// Without the stops that the goal itself makes every result pass.
    pub(crate) conditions: Conditions,
    pub(crate) part: Part,
    pub(crate) output: Output,
    /// Whether the query was for all paths.
    pub(crate) is_all_paths: bool,
    pub(crate) readings: Option<Arc<Readings>>,
    /// Whether results are compared by weight, and not by length.
    pub(crate) is_weighted: bool,
    /// Those of a sum of products.
    pub(crate) factors: Factors,
    /// True if one result is enough of those that differ only in their choice of parallel edges.
    pub(crate) spares_choices: bool,
    /// Known once it is simplified: the length of every result, modulo 2; a lower and an upper
    /// bound on that length; and whether each arc may be taken as one edge with its opposite.
    pub(crate) parity: Option<u32>,
    pub(crate) least_length: u32,
    pub(crate) most_length: u32,
    pub(crate) is_two_way: bool,
    /// The steps that it took to simplify it, unless those have been counted.
    pub(crate) unpaid: usize,
    /// For cycles.
    shared: Option<Arc<Shared>>,
}

/// What all parts and simpler forms of a problem find only once.
struct Shared {
    /// The roots go by the query as it was asked.
    conditions: Classes,
    max_length: Option<u32>,
    first_roots: Option<Arc<AnyStop>>,
    roots: Arc<OnceLock<Arc<Roots>>>,
    /// The graph without what is avoided. A problem that avoids more has its own.
    rest: OnceLock<Subgraph>,
}

impl From<&Query> for Problem {
    fn from(query: &Query) -> Self {
        query.clone().into()
    }
}

impl From<Query> for Problem {
    #[inline]
    fn from(query: Query) -> Self {
        let readings = Readings::of(&query).map(Arc::new);
        Self::new(query, readings)
    }
}

impl Problem {
    #[inline]
    pub(super) fn new(query: Query, readings: Option<Arc<Readings>>) -> Self {
        let Query { graph, goal, min_length, max_length, conditions, part, output } = query;
        let mut problem = Self {
            is_all_paths: goal == Goal::AllPaths,
            is_weighted: graph.weights().is_some(),
            graph,
            goal,
            min_length: 0,
            max_length: None,
            conditions,
            part,
            output,
            readings,
            factors: Factors::ONES,
            spares_choices: false,
            parity: None,
            least_length: 0,
            most_length: u32::MAX,
            is_two_way: false,
            unpaid: 0,
            shared: None,
        };
        problem.reduce_goal();
        let longest = problem.longest();
        problem.min_length = problem.inner_length(min_length).max(problem.plain_min_length());
        problem.min_length = problem.min_length.min(longest + 1);
        problem.max_length = Some(problem.inner_length(max_length)).filter(|&max| max < longest);
        problem.take_as_asked();
        problem
    }

    /// From now on its roots, and so its keys, are those of a query with its present conditions.
    #[inline]
    pub(super) fn take_as_asked(&mut self) {
        if self.goal.is_cycles() {
            let has_roots = self.readings.is_none() && !self.conditions.is_rings();
            self.shared = Some(Arc::new(Shared {
                conditions: self.conditions.classes(),
                max_length: self.max_length,
                first_roots: self.conditions.any_stop().filter(|_| has_roots).cloned(),
                roots: Arc::default(),
                rest: OnceLock::new(),
            }));
        }
    }

    #[inline]
    fn reduce_goal(&mut self) {
        let has_readings = self.readings.is_some();
        match self.goal {
            Goal::AllPaths if has_readings => {
                let all = self.graph.all_vertices();
                self.goal = Goal::Paths(Sources::AnyOf(Arc::clone(&all)), all);
            }
            Goal::AllPaths => self.add_apex(),
            // A reading need not start at the anchor, which so is only a stop.
            Goal::Through(v) if has_readings => {
                self.goal = Goal::Cycles;
                self.pass_last(Stop::Vertex(v));
            }
            Goal::ThroughEdge(u, v) if has_readings => {
                self.goal = Goal::Cycles;
                self.pass_last(Stop::Edges(self.graph.edges_between(u, v).collect()));
            }
            _ => {}
        }
        self.drop_avoided_sources();
        self.drop_stops_at_ends();
    }

    #[inline]
    fn drop_avoided_sources(&mut self) {
        if let Some(avoided) = self.conditions.avoided()
            && self.goal.sources().iter().any(|&v| avoided.has_vertex(v))
        {
            let sources = self.goal.sources().iter().copied().filter(|&v| !avoided.has_vertex(v));
            self.goal = Goal::Paths(Sources::AnyOf(sources.collect()), self.goal.targets().into());
        }
    }

    fn pass_last(&mut self, stop: Stop) {
        let mut stops = self.conditions.take_stops();
        stops.push(stop);
        self.conditions.pass(stops);
    }

    #[inline]
    fn drop_stops_at_ends(&mut self) {
        let Some(stops) = self.conditions.stops() else { return };
        let ends = match &self.goal {
            Goal::Paths(_, targets) => [
                self.goal.sources().first().copied().filter(|_| !self.goal.has_choice_of_source()),
                targets.first().copied().filter(|_| !self.goal.passes_targets()),
            ],
            goal => [goal.anchor(), goal.toward()],
        };
        let is_at_end = |stop: &Stop| matches!(stop, &Stop::Vertex(v) if ends.contains(&Some(v)));
        if stops.list.iter().any(is_at_end) {
            let mut stops = self.conditions.take_stops();
            stops.retain(|stop| !is_at_end(stop));
            self.conditions.pass(stops);
        }
    }

    /// Results as vertices or as edges.
    pub(crate) fn output(self, output: Output) -> Self {
        Self { output, ..self }
    }

    /// The same results, for a sum of the products of these factors.
    pub fn with_factors(self, factors: Factors) -> Self {
        Self { factors, ..self }
    }

    pub(crate) fn within(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// The results that pass one more stop, perhaps in another form. A problem of all cycles then
    /// looks only near that stop.
    pub(crate) fn near(mut self, stop: Stop) -> Self {
        if self.goal == Goal::Cycles && self.part.is_whole() && self.readings.is_none() {
            self.goal = match &stop {
                Stop::Vertex(v) => Goal::Through(*v),
                Stop::Edges(edges) => {
                    let [u, v] = self.graph.ends(edges[0]);
                    Goal::ThroughEdge(u, v)
                }
            };
        }
        self.pass(stop);
        self
    }

    /// Keeps the results that pass one more stop, with their form and their keys.
    pub(crate) fn pass(&mut self, stop: Stop) {
        self.conditions.pass(vec![stop]);
        self.drop_stops_at_ends();
    }

    /// Keeps the results that touch none of some vertices. The goal is to have no such anchor, and
    /// no such only source.
    pub(crate) fn avoid_vertices(&mut self, vertices: &[Vertex]) {
        self.conditions.avoid(vertices, &[]);
        self.drop_avoided_sources();
        self.forget_open_graph();
    }

    /// Avoids edges that no result has.
    pub(crate) fn ban(&mut self, ban: Ban) {
        self.conditions.ban(ban);
        self.forget_open_graph();
    }

    /// The same for a list.
    pub(crate) fn avoid(&mut self, edges: &[Edge]) {
        self.conditions.avoid(&[], edges);
        self.forget_open_graph();
    }

    fn forget_open_graph(&mut self) {
        if let Some(shared) = &mut self.shared {
            let roots = Arc::clone(&shared.roots);
            let first_roots = shared.first_roots.clone();
            *shared = Arc::new(Shared { roots, first_roots, rest: OnceLock::new(), ..**shared });
        }
    }

    /// The same with only the conditions of some classes. Its results keep their form and keys.
    pub(crate) fn relaxed(&self, kept: Classes) -> Self {
        let mut relaxed = self.clone();
        relaxed.conditions = self.conditions.partition(kept).0;
        if !kept.has(Class::MinLength) {
            relaxed.min_length = self.plain_min_length();
        }
        if !kept.has(Class::MaxLength) {
            relaxed.max_length = None;
        }
        // A filter that reads edges needs each choice of them.
        relaxed.spares_choices &= self.conditions.classes().are_within(kept.and(&[Class::AnyStop]));
        relaxed.forget_readings_of_path();
        relaxed
    }

    /// Once no condition depends on its reading, a path between given ends has the same form and
    /// the same key without that.
    pub(crate) fn forget_readings_of_path(&mut self) {
        if !self.goal.is_cycles() && !self.is_all_paths && !self.conditions.depend_on_reading() {
            self.readings.take_if(|readings| !readings.have_step());
        }
    }

    /// All that a method must honour to answer it.
    #[inline]
    pub(crate) fn classes(&self) -> Classes {
        let follows_step =
            self.readings.as_ref().is_none_or(|readings| readings.follow_from_step());
        (self.conditions.classes())
            .set(Class::MinLength, self.has_min_length())
            .set(Class::MaxLength, self.max_length.is_some())
            .set(Class::Part, !self.part.is_whole())
            .set(Class::Readings, !follows_step)
    }

    /// Whether `min_length` says more than that a result is one.
    #[inline]
    pub(crate) fn has_min_length(&self) -> bool {
        self.min_length > self.plain_min_length()
    }

    /// No result is longer than this.
    #[inline]
    pub(crate) fn longest(&self) -> u32 {
        let vertex_count = self.graph.vertex_count() as u32;
        let most = vertex_count.saturating_sub(u32::from(!self.goal.is_cycles()));
        self.max_length.unwrap_or(self.rounded_down(most))
    }

    /// The greatest length up to `most` that a result could have, by its parity.
    pub(crate) fn rounded_down(&self, most: u32) -> u32 {
        most.saturating_sub(self.parity.map_or(0, |parity| (most ^ parity) & 1))
    }

    /// Whether an edge, or one of its ends, is to be avoided.
    #[inline]
    pub(crate) fn avoids(&self, edge: Edge) -> bool {
        self.conditions.avoided().is_some_and(|avoided| avoided.touches(&self.graph, edge))
    }

    /// The events that its results may have, in the order of its step.
    pub(crate) fn timeline<'a>(&'a self, step: &'a Step) -> &'a Arc<Timeline> {
        let excerpt = self.conditions.avoided().and_then(|avoided| avoided.excerpt());
        excerpt.unwrap_or_else(|| step.column.timeline(&self.graph))
    }

    /// The opposite of each arc, if the two may be taken as one edge.
    #[inline]
    pub(crate) fn opposites(&self) -> Option<&Arc<Vec<Edge>>> {
        self.is_two_way.then(|| self.graph.opposites()).flatten()
    }

    #[inline]
    pub(crate) fn has_several_readings(&self) -> bool {
        self.readings.as_ref().is_some_and(|readings| readings.are_several)
    }

    /// Whether each first edge has a search of its own, and is the whole key of its results.
    #[inline]
    pub(crate) fn goes_by_first_edge(&self) -> bool {
        self.readings.as_ref().is_some_and(|readings| readings.go_by_first_edge())
    }

    /// Then: the key of the paths without an edge, which comes after all others.
    pub(crate) fn key_of_lone_vertices(&self) -> u32 {
        self.readings.as_ref().map_or(0, |readings| readings.first_edge_count())
    }

    /// Then: the keys of its part.
    pub(crate) fn first_edges(&self) -> Range<u32> {
        self.part.ranks(self.key_of_lone_vertices() + 1)
    }

    /// The vertices that are results by themselves.
    pub(crate) fn lone_vertices(&self) -> Vec<Vertex> {
        let sources = self.goal.sources().iter().copied().filter(|_| self.min_length == 0);
        sources.filter(|&v| self.goal.may_stop_at(v) && self.accepts(v, &[])).collect()
    }

    /// About the most steps that it can take to set up the search of one cell.
    pub(crate) fn setup_cost(&self) -> usize {
        let size = self.graph.size();
        let reads_all = Classes::of(&[Class::AtMost, Class::AtLeast, Class::Step]);
        if self.goal == Goal::Cycles
            || self.conditions.classes().has_any_of(reads_all)
            || self.conditions.kind() == Kind::Relevant
        {
            return size;
        }
        let ends = match &self.goal {
            Goal::Paths(_, targets) => self.goal.sources().len() + targets.len(),
            _ => 1,
        };
        let ball = self.max_length.map_or(usize::MAX, |max| self.graph.ball_size(max.div_ceil(2)));
        ball.saturating_mul(ends).min(size)
    }

    /// Whether planning it takes no pass over the graph, as a rule.
    #[inline]
    pub(crate) fn is_cheap_to_plan(&self) -> bool {
        !self.goal.is_cycles()
            && self.readings.is_none()
            && !self.conditions.classes().has_any_of(Classes::of(&[Class::AtMost, Class::AtLeast]))
    }

    /// About the most memory that it can take to set up the search of one cell.
    pub(crate) fn search_bytes(&self) -> usize {
        self.setup_cost() * if self.goal.is_cycles() { 64 } else { 96 }
    }

    fn shared(&self) -> &Shared {
        self.shared.as_ref().expect("only cycles have roots")
    }

    /// The roots of `Goal::Cycles`.
    #[inline]
    pub(crate) fn roots(&self) -> &Arc<Roots> {
        let Shared { conditions, max_length, first_roots, roots, .. } = self.shared();
        let first = first_roots.as_deref();
        roots
            .get_or_init(|| Arc::new(Roots::of_graph(&self.graph, *conditions, *max_length, first)))
    }

    /// The vertices that come first among the roots, since cycles must pass any of them.
    pub(super) fn first_roots(&self) -> Option<&AnyStop> {
        self.shared.as_ref().filter(|_| self.goal == Goal::Cycles)?.first_roots.as_deref()
    }

    /// For cycles: all of the graph that is not avoided.
    pub(super) fn open_graph(&self) -> Subgraph {
        if self.conditions.avoided().is_none() {
            return Subgraph::whole(&self.graph);
        }
        let find = || Subgraph::filtered(&self.graph, |edge| !self.avoids(edge)).build();
        self.shared().rest.get_or_init(find).clone()
    }
}

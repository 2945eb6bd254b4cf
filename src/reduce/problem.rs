//! A query in the form that the methods take.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::subgraph::Subgraph;
use crate::graph::{Column, Dart, Edge, Graph, Output, Timeline, Vertex};
use crate::query::{
    Ban, Class, Classes, Condition, Conditions, Goal, Kind, Part, Query, Readings, Roots, Side,
    Sources, Step, Stop, Total,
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
        if problem.goal.is_cycles() {
            problem.shared = Some(Arc::new(Shared {
                conditions: problem.conditions.classes(),
                max_length: problem.max_length,
                roots: Arc::default(),
                rest: OnceLock::new(),
            }));
        }
        problem
    }
}

impl Problem {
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
        if let Some(avoided) = self.conditions.avoided()
            && self.goal.sources().iter().any(|&v| avoided.has_vertex(v))
        {
            let sources = self.goal.sources().iter().copied().filter(|&v| !avoided.has_vertex(v));
            self.goal = Goal::Paths(Sources::AnyOf(sources.collect()), self.goal.targets().into());
        }
        self.drop_stops_at_ends();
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
        self.conditions.pass(vec![stop]);
        self.drop_stops_at_ends();
        self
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
            *shared = Arc::new(Shared { roots, rest: OnceLock::new(), ..**shared });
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
        if !kept.has(Class::Pattern) {
            relaxed.forget_pattern_of_path();
        }
        relaxed
    }

    /// A path between given ends has the same form and the same key without its reading.
    pub(crate) fn forget_pattern_of_path(&mut self) {
        if !self.goal.is_cycles() && !self.is_all_paths {
            self.readings.take_if(|readings| readings.go_by_pattern());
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

    /// The weights, if results are compared by them.
    #[inline]
    pub(crate) fn weights(&self) -> Option<&Arc<Column>> {
        self.graph.weights().filter(|_| self.is_weighted)
    }

    /// Whether results are compared by weights, some of which are negative.
    pub(crate) fn is_signed(&self) -> bool {
        self.weights().is_some_and(|weights| weights.has_negative())
    }

    /// What an edge adds to a result when results are compared: its weight as an integer, or 1.
    #[inline]
    pub(crate) fn worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.exact(edge))
    }

    /// `worth`, as potentials reduce it if there are any.
    #[inline]
    pub(crate) fn reduced_worth(&self, edge: Edge) -> i128 {
        self.weights().map_or(1, |weights| weights.reduced(edge))
    }

    /// Whether results are compared by this column.
    pub(crate) fn is_weighted_by(&self, column: &Arc<Column>) -> bool {
        self.weights().is_some_and(|weights| Arc::ptr_eq(weights, column))
    }

    /// If results are compared by weight, and that has an upper bound: the most that one can weigh.
    pub(crate) fn greatest_weight(&self) -> Option<i128> {
        let weights = self.weights()?;
        let limit = |condition: &Condition| match condition {
            Condition::Budget(it) if self.is_weighted_by(&it.column) && !it.is_reduced() => {
                Some(it.outer_limit())
            }
            Condition::Total(it) if self.is_weighted_by(&it.column) && it.side == Side::AtMost => {
                it.outer_limit()
            }
            _ => None,
        };
        let limit = self.conditions.iter().filter_map(limit).min()?;
        Some(limit - limit.rem_euclid(weights.divisor()))
    }

    /// Whether no result is worth as little as these darts, by the bound on its length or weight.
    pub(crate) fn is_worth_too_little(&self, darts: &[Dart]) -> bool {
        if !self.is_weighted {
            return (darts.len() as u32) < self.min_length;
        }
        let total = self.conditions.total(Side::AtLeast);
        let limit = total.filter(|it| self.is_weighted_by(&it.column)).and_then(Total::outer_limit);
        let worth: i128 = darts.iter().map(|dart| self.worth(dart.edge())).sum();
        limit.is_some_and(|limit| worth < -limit)
    }

    /// The bound on one side of the weight. It becomes the one that a search prunes by.
    pub(crate) fn edit_weight(&mut self, side: Side, edit: impl FnOnce(&mut Total)) {
        let Some(weights) = self.graph.weights() else { return };
        let mut found = None;
        self.conditions.retain(|condition| match condition {
            Condition::Total(total)
                if found.is_none() && total.side == side && Arc::ptr_eq(&total.column, weights) =>
            {
                found = Some(total.clone());
                false
            }
            _ => true,
        });
        let mut total = found.unwrap_or_else(|| Total::unbounded(weights, side));
        edit(&mut total);
        self.conditions.push_front(Condition::Total(total));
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
        let Shared { conditions, max_length, roots, .. } = self.shared();
        roots.get_or_init(|| Arc::new(Roots::of_graph(&self.graph, *conditions, *max_length)))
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

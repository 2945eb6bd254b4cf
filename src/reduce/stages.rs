//! What a walk must remember to meet a pattern and some stops: its *stage*. That is the state of the
//! automaton, the set of stops that it has passed, and whether it has passed any of some vertices.
//!
//! A vertex with a stage is a *spot*. The walks that meet these conditions are plain walks from spot
//! to spot, so Dijkstra's search finds the lightest. It may come to one vertex in two stages.

use std::sync::Arc;

use super::problem::Problem;
use crate::graph::{Dart, Graph, Vertex};
use crate::query::{AnyStop, Class, Classes, Pattern, Stop};

/// A pattern, or a stop, that would make more stages or more spots than this is left out.
const MOST_STAGES: usize = 64;
const MOST_SPOTS: usize = 1 << 22;
const MOST_STOPS: usize = 4;

#[derive(Clone)]
pub struct Stages {
    graph: Arc<Graph>,
    pattern: Option<Arc<Pattern>>,
    /// Each has a bit of the stage, and `any` has the next. The state is above those `bits`.
    stops: Vec<Stop>,
    any: Option<Arc<AnyStop>>,
    bits: usize,
    /// The vertex of each, where it has one. These are read at every step.
    vertex_stops: [Vertex; MOST_STOPS],
    has_edge_stops: bool,
    is_cycles: bool,
    pub count: u32,
    are_plain: bool,
}

impl Stages {
    #[inline]
    pub fn are_needed(problem: &Problem) -> bool {
        problem.conditions.classes().has_any_of(Classes::of(&[
            Class::Stops,
            Class::AnyStop,
            Class::Pattern,
        ]))
    }

    /// For results in the reading in which they are listed.
    pub fn new(problem: &Problem) -> Self {
        Self::of(problem, problem.conditions.pattern().cloned(), problem.goal.is_cycles())
    }

    /// For results as the user has them, which if they are cycles may start anywhere.
    pub fn as_asked(problem: &Problem) -> Self {
        let pattern = problem.conditions.pattern().and_then(|pattern| {
            match problem.goal.is_cycles() && problem.readings.is_some() {
                true => pattern.in_any_reading().map(Arc::new),
                false => Some(Arc::clone(pattern)),
            }
        });
        Self::of(problem, pattern, problem.asks_for_cycles())
    }

    fn of(problem: &Problem, pattern: Option<Arc<Pattern>>, is_cycles: bool) -> Self {
        let Problem { graph, conditions, .. } = problem;
        let most = MOST_STAGES.min(MOST_SPOTS / graph.vertex_count().max(1));
        let pattern = pattern.filter(|it| it.dead() as usize <= most);
        let states = pattern.as_ref().map_or(1, |pattern| pattern.dead());
        let room = (most / states as usize).checked_ilog2().unwrap_or(0) as usize;
        let stops = conditions.stops().into_iter().flat_map(|stops| &stops.list);
        let stops: Vec<Stop> = stops
            .filter(|stop| stop.is_passed_once(graph, is_cycles))
            .take(room.min(MOST_STOPS))
            .cloned()
            .collect();
        let any = conditions.any_stop().filter(|_| stops.len() < room).cloned();
        let bits = stops.len() + usize::from(any.is_some());
        let vertex_of = |place| match stops.get(place) {
            Some(&Stop::Vertex(v)) => v,
            _ => Vertex(u32::MAX),
        };
        Self {
            vertex_stops: std::array::from_fn(vertex_of),
            has_edge_stops: stops.iter().any(|stop| matches!(stop, Stop::Edges(_))),
            graph: Arc::clone(graph),
            count: states << bits,
            are_plain: pattern.is_none() && bits == 0,
            any,
            bits,
            pattern,
            stops,
            is_cycles,
        }
    }

    /// Whether there is just one stage, which every step keeps.
    #[inline]
    pub fn are_plain(&self) -> bool {
        self.are_plain
    }

    /// The steps that it takes to look along one edge.
    #[inline]
    pub fn price(&self) -> usize {
        if self.are_plain { 1 } else { 3 }
    }

    pub fn spot_count(&self) -> usize {
        self.graph.vertex_count() * self.count as usize
    }

    #[inline]
    pub fn spot(&self, v: Vertex, stage: u32) -> u32 {
        v.0 * self.count + stage
    }

    #[inline]
    pub fn at(&self, spot: u32) -> (Vertex, u32) {
        if self.count == 1 {
            (Vertex(spot), 0)
        } else {
            (Vertex(spot / self.count), spot % self.count)
        }
    }

    /// The stage of a result at its first vertex. A cycle passes that only at its end.
    #[inline]
    pub fn first(&self, v: Vertex) -> u32 {
        if self.is_cycles { 0 } else { self.bits_of(v) }
    }

    /// `None` if no result takes this step.
    #[inline(always)]
    pub fn after(&self, stage: u32, dart: Dart) -> Option<u32> {
        if self.are_plain { Some(0) } else { self.changed_by(stage, dart) }
    }

    #[inline]
    fn changed_by(&self, stage: u32, dart: Dart) -> Option<u32> {
        let (state, passed) = self.parts(stage);
        let passing = self.passed_by(dart);
        let state = match &self.pattern {
            Some(pattern) => Some(pattern.step(state, dart)).filter(|&it| it != pattern.dead())?,
            None => 0,
        };
        (passed & passing & !self.any_bit() == 0).then_some(state << self.bits | passed | passing)
    }

    /// The stages from which a step leads to this one.
    #[inline]
    pub fn before(&self, stage: u32, dart: Dart) -> impl Iterator<Item = u32> {
        let (state, passed) = self.parts(stage);
        let passing = self.passed_by(dart);
        let states = match &self.pattern {
            _ if passing & !passed != 0 => &[],
            Some(pattern) => {
                pattern.before(state, pattern.symbol(self.graph.tail(dart), dart.edge()))
            }
            None => &[0],
        };
        let first_time = states.iter().map(move |state| state << self.bits | passed & !passing);
        let again = passing & self.any_bit();
        first_time.flat_map(move |stage| {
            [stage, stage | again].into_iter().take(1 + usize::from(again != 0))
        })
    }

    /// Whether a result that has come to its last vertex in this stage meets the conditions.
    #[inline]
    pub fn is_final(&self, v: Vertex, stage: u32) -> bool {
        let (state, passed) = self.parts(stage);
        passed + 1 == 1 << self.bits
            && self.pattern.as_ref().is_none_or(|pattern| pattern.to_end(state, v) == 0)
    }

    #[inline]
    fn parts(&self, stage: u32) -> (u32, u32) {
        (stage >> self.bits, stage & ((1 << self.bits) - 1))
    }

    #[inline]
    fn passed_by(&self, dart: Dart) -> u32 {
        if self.bits == 0 {
            return 0;
        }
        let at_head = self.bits_of(self.graph.head(dart));
        if !self.has_edge_stops {
            return at_head;
        }
        let of_edge = |bits, stop: &Stop| bits << 1 | u32::from(stop.has_edge(dart.edge()));
        at_head | self.stops.iter().rev().fold(0, of_edge)
    }

    #[inline]
    fn bits_of(&self, v: Vertex) -> u32 {
        let of_stop = |bits, &stop: &Vertex| bits << 1 | u32::from(stop == v);
        let is_any = self.any.as_ref().is_some_and(|any| any.has(v));
        self.vertex_stops.iter().rev().fold(0, of_stop) | u32::from(is_any) << self.stops.len()
    }

    /// The spot after a dart that is known to lead to one.
    #[inline(always)]
    pub fn spot_after(&self, problem: &Problem, spot: u32, dart: Dart) -> u32 {
        if self.are_plain() {
            return problem.graph.head(dart).0;
        }
        let stage = self.after(self.at(spot).1, dart).unwrap_or(0);
        self.spot(problem.graph.head(dart), stage)
    }

    /// The one bit that a walk may pass more than once, if there is one.
    #[inline]
    fn any_bit(&self) -> u32 {
        u32::from(self.any.is_some()) << self.stops.len()
    }
}

//! Some conditions, such as a step or a pattern, depend on where a result starts and which way it
//! goes: on its *reading*.
//!
//! A path is read from its source. A cycle can be read from any of its vertices, and without
//! directions either way round, and so can a path of `all_paths` from either end. It is a result if
//! one reading meets the conditions. It is listed in the first such reading, in order of first
//! vertex, then of second vertex, and then of first edge.
//!
//! All cycles of a graph under a spread are listed in that way too, unless they are rings. Each
//! reading meets a spread, but a first edge tells which few others are near enough to it.
//!
//! Stored parts are built on that order, and on these keys. With a step, a result's key is the
//! position of its first event in the `Timeline`. Else, if it has several readings, the key is its
//! first dart. Paths without an edge come after all others.

use std::sync::Arc;

use super::conditions::{Class, Classes, Condition, Conditions, Step};
use super::goal::Goal;
use super::question::Query;
use crate::graph::{Dart, Edge, Graph, Vertex};
use crate::work::refold;

/// A result in one reading.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Reading {
    pub start: Vertex,
    pub darts: Vec<Dart>,
}

impl Reading {
    /// Becomes the walk along the edges with some ids, of which it has the first `kept` already.
    #[inline]
    pub fn follow(&mut self, graph: &Graph, start: Vertex, edges: &[u32], kept: usize) {
        self.start = start;
        refold(&mut self.darts, edges, kept, |last, edge| {
            graph.dart_from(last.map_or(start, |dart| graph.head(dart)), Edge(edge))
        });
    }
}

/// The conditions that decide in which reading a result is listed. They are those of the query as
/// it was asked, whichever of them a method is given.
pub struct Readings {
    graph: Arc<Graph>,
    conditions: Conditions,
    is_cycles: bool,
    /// Whether a result can be read in several ways.
    pub are_several: bool,
}

/// A reading of a result, told by another one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    start: usize,
    is_backward: bool,
}

impl Turn {
    /// The dart at a place of the other reading, or of its mirror image.
    #[inline]
    fn dart(self, darts: &[Dart], place: usize) -> Dart {
        if self.is_backward { darts[darts.len() - 1 - place].reversed() } else { darts[place] }
    }

    #[inline]
    fn of(self, darts: &[Dart]) -> impl Iterator<Item = Dart> + use<'_> {
        (self.start..darts.len()).chain(0..self.start).map(move |place| self.dart(darts, place))
    }
}

/// Readings are in order of this, for their first dart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    tail: Vertex,
    head: Vertex,
    dart: Dart,
}

impl Place {
    #[inline]
    fn of(graph: &Graph, dart: Dart) -> Self {
        Self { tail: graph.tail(dart), head: graph.head(dart), dart }
    }
}

impl Readings {
    /// `None` if results are not listed by their readings.
    pub fn of(query: &Query) -> Option<Self> {
        let Query { graph, goal, conditions, .. } = query;
        let has_spread =
            *goal == Goal::Cycles && conditions.has(Class::Spreads) && !conditions.is_rings();
        if !has_spread && !conditions.depend_on_reading() {
            return None;
        }
        let ordered = conditions.iter().filter(|it| it.depends_on_reading());
        Some(Self {
            graph: Arc::clone(graph),
            conditions: ordered.cloned().collect(),
            is_cycles: goal.is_cycles(),
            are_several: goal.is_cycles() || (*goal == Goal::AllPaths && !graph.is_directed()),
        })
    }

    /// The same conditions, for paths that are each read from their source alone.
    pub fn only_forward(&self) -> Self {
        let graph = Arc::clone(&self.graph);
        Self { graph, conditions: self.conditions.clone(), is_cycles: false, are_several: false }
    }

    /// Whether nothing but a pattern depends on the reading.
    pub fn go_by_pattern(&self) -> bool {
        self.conditions.classes() == Classes::of(&[Class::Pattern])
    }

    /// Whether each reading meets the conditions, so that a cycle starts at its lowest vertex.
    pub fn are_all_alike(&self) -> bool {
        self.conditions.classes() == Classes::NONE
    }

    pub fn have_step(&self) -> bool {
        self.conditions.has(Class::Step)
    }

    /// Whether a search that follows the step knows all that it takes to tell the first reading. A
    /// strict step leaves the edges only one order, and changes go by nothing else.
    pub fn follow_from_step(&self) -> bool {
        let decides = |step: &Step| {
            let known = Classes::of(&[Class::Step]).set(Class::Changes, step.is_strict);
            self.conditions.classes().are_within(known)
        };
        !self.are_several || self.conditions.step().is_some_and(decides)
    }

    /// Whether each first edge has a search of its own, and is the whole key of its results.
    pub fn go_by_first_edge(&self) -> bool {
        self.are_several || self.have_step()
    }

    /// How many such keys there are.
    pub fn first_edge_count(&self) -> u32 {
        match self.conditions.step() {
            Some(step) => step.column.timeline(&self.graph).len(),
            None => 2 * self.graph.edge_count() as u32,
        }
    }

    /// Most readings fail at one of their first edges, so they are not written out for the test.
    fn accept(&self, turn: Turn, start: Vertex, darts: &[Dart]) -> bool {
        self.conditions.iter().all(|condition| match condition {
            Condition::Step(step) => step.accepts(turn.of(darts).map(Dart::edge)),
            Condition::Change(change) => change.accepts(turn.of(darts).map(Dart::edge)),
            Condition::Pattern(pattern) => pattern.accepts(start, turn.of(darts)),
            _ => condition.accepts(&self.graph, start, &turn.of(darts).collect::<Vec<_>>()),
        })
    }

    /// Each reading of a result that has an edge, with its place in their order.
    #[inline]
    fn turns(&self, darts: &[Dart]) -> impl Iterator<Item = (Place, Turn)> + Clone {
        let graph = &*self.graph;
        let starts = if self.is_cycles { darts.len() } else { darts.len().min(1) };
        let ways: &[bool] = if graph.is_directed() { &[false] } else { &[false, true] };
        ways.iter().flat_map(move |&is_backward| {
            (0..starts).map(move |start| {
                let turn = Turn { start, is_backward };
                (Place::of(graph, turn.dart(darts, start)), turn)
            })
        })
    }

    /// The first reading that meets the conditions. Mostly that is the first of all.
    fn first(&self, darts: &[Dart]) -> Option<Turn> {
        let is_accepted = |&(place, turn): &(Place, Turn)| self.accept(turn, place.tail, darts);
        let least = self.turns(darts).min()?;
        if is_accepted(&least) {
            return Some(least.1);
        }
        let first = match self.conditions.pattern().filter(|_| self.go_by_pattern()) {
            // To try one reading of a long cycle after another could take quadratic time.
            Some(pattern) if self.is_cycles && darts.len() > 4 * pattern.states() => {
                let matches = [false, true].map(|is_backward| {
                    let is_needed = !(is_backward && self.graph.is_directed());
                    let darts = Turn { start: 0, is_backward }.of(darts).filter(|_| is_needed);
                    pattern.matching_starts(darts)
                });
                let turns = self.turns(darts);
                turns.filter(|(_, turn)| matches[usize::from(turn.is_backward)][turn.start]).min()
            }
            _ => self.turns(darts).fold(None, |first, other| {
                let is_earlier = first.is_none_or(|first| other < first);
                if is_earlier && is_accepted(&other) { Some(other) } else { first }
            }),
        };
        first.map(|(_, turn)| turn)
    }

    fn has_earlier(&self, darts: &[Dart]) -> bool {
        let Some(&first) = darts.first() else { return false };
        let given = Place::of(&self.graph, first);
        self.turns(darts).any(|(place, turn)| place < given && self.accept(turn, place.tail, darts))
    }

    /// Whether a result that meets the conditions in this reading is listed in it.
    #[inline]
    pub fn is_first(&self, darts: &[Dart]) -> bool {
        !self.are_several || self.has_time_passed(darts) || !self.has_earlier(darts)
    }

    /// Once time has passed, no other reading respects it. But an undirected cycle with just two
    /// times has a mirror image, which goes through the edges of each time the other way.
    #[inline]
    fn has_time_passed(&self, darts: &[Dart]) -> bool {
        let (Some(step), [first, .., last]) = (self.conditions.step(), darts) else { return false };
        let time = |dart: &Dart| step.column.time(dart.edge());
        let ends = [time(first), time(last)];
        let has_mirror = self.is_cycles
            && !self.graph.is_directed()
            && darts.iter().all(|dart| ends.contains(&time(dart)));
        ends[0] != ends[1] && !has_mirror
    }

    /// Turns a result to the reading in which it is listed.
    pub fn turn_to_first(&self, reading: &mut Reading) {
        if self.are_several
            && let Some(turn) = self.first(&reading.darts)
        {
            if turn.is_backward {
                reading.darts.reverse();
                reading.darts.iter_mut().for_each(|dart| *dart = dart.reversed());
            }
            reading.darts.rotate_left(turn.start);
            reading.start = self.graph.tail(reading.darts[0]);
        }
    }
}

//! When a query with readings is searched once, and when for each first edge.

use std::sync::Arc;

use super::ask::Ask;
use super::planner::Planner;
use super::simplify::simplify;
use crate::graph::Graph;
use crate::query::{Class, Classes, Pattern, Spread};
use crate::reduce::{Problem, Unread};

/// A search from a first edge costs about as much as those from so many roots.
const ROOTS_PER_FIRST_EDGE: usize = 4;
/// A graph with no more edges beyond its vertices has too few cycles to pay for a new automaton.
const FEW_EDGES: usize = 8;

impl Planner {
    /// The results of a simplified problem without their readings, if that is faster. The parts of
    /// a query are ranges of first edges, so they stay as they are.
    pub(super) fn unread(&self, problem: &Problem, ask: Ask) -> Option<Unread> {
        let readings = problem.readings.as_ref()?;
        // Each band of an order would make all pieces anew.
        let wants_pieces = || !(ask.is_order() && problem.is_weighted) && has_small_pieces(problem);
        if readings.have_step() || !problem.part.is_whole() || wants_pieces() {
            return None;
        } else if !problem.conditions.depend_on_reading() {
            return Unread::plain(problem, None);
        }
        match problem.conditions.pattern().filter(|_| readings.go_by_pattern()) {
            Some(pattern) if problem.goal.is_cycles() => self.unread_cycles(problem, pattern, ask),
            Some(_) if readings.are_several => Unread::from_both_ends(problem),
            _ => None,
        }
    }

    /// The same for an answer, which needs no form, of a problem as it was asked.
    #[inline]
    pub(crate) fn unread_for_answer(&self, problem: &Problem) -> Option<Unread> {
        problem.readings.as_ref().filter(|readings| !readings.have_step())?;
        let mut simple = problem.clone();
        simplify(&mut simple, Ask::Exhaust);
        self.unread(&simple, Ask::Exhaust).filter(|unread| !unread.has_repeats)
    }

    fn unread_cycles(&self, problem: &Problem, pattern: &Arc<Pattern>, ask: Ask) -> Option<Unread> {
        let graph = &*problem.graph;
        if !self.wants_automaton(graph.edge_count() > graph.vertex_count() + FEW_EDGES) {
            return None;
        }
        // A stop is the only root, and an order needs roots.
        if problem.conditions.has(Class::Stops) || (ask.is_order() && problem.is_weighted) {
            return Unread::plain(problem, Some(pattern.in_any_reading()?));
        }
        let darts = darts_by_symbol(graph, pattern);
        let count = |symbols: &[u32]| symbols.iter().map(|&it| darts[it as usize]).sum::<usize>();
        let are_few =
            |symbols: &[u32]| ROOTS_PER_FIRST_EDGE * count(symbols) < graph.vertex_count();
        let firsts: Vec<u32> =
            (0..pattern.silence()).filter(|&it| pattern.next(0, it) != pattern.dead()).collect();
        // A bound keeps each search near its first edge, and then more of them can be afforded.
        let is_selective = problem.max_length.is_some()
            && count(&firsts) < (2 * graph.vertex_count()).min(darts.iter().sum::<usize>() / 4);
        if pattern.longest.is_some() || are_few(&firsts) || is_selective {
            return None;
        }
        let closed = pattern.in_any_reading()?;
        let rarest = closed.needed_classes().into_iter().min_by_key(|symbols| count(symbols));
        match rarest.filter(|symbols| are_few(symbols)) {
            Some(symbols) => Unread::with_other_readings(problem, closed.starting_with(&symbols)?),
            None => Unread::plain(problem, Some(closed)),
        }
    }
}

/// Whether a spread leaves each first edge of some cycles only a part of the graph, and no stop is
/// a better place to start.
fn has_small_pieces(problem: &Problem) -> bool {
    let Problem { graph, goal, conditions, .. } = problem;
    let is_narrow = |spread: &Spread| {
        let timeline = spread.column.timeline(graph);
        let quarter = timeline.len() / 4;
        let end = |&value| timeline.end_by(spread.until(value), quarter);
        timeline.times.get(quarter as usize).is_some_and(|value| end(value) < 3 * quarter)
    };
    goal.is_cycles()
        && !conditions.classes().has_any_of(Classes::of(&[Class::Stops, Class::AnyStop]))
        && conditions.spreads().any(is_narrow)
}

fn darts_by_symbol(graph: &Graph, pattern: &Pattern) -> Vec<usize> {
    let mut counts = vec![0; pattern.silence() as usize];
    for v in graph.vertices() {
        for next in graph.outgoing(v) {
            counts[pattern.symbol(v, next.dart.edge()) as usize] += 1;
        }
    }
    counts
}

//! When a query with a pattern is searched once, and when for each first edge.

use std::sync::Arc;

use super::ask::Ask;
use super::planner::Planner;
use super::simplify::simplify;
use crate::graph::Graph;
use crate::query::{Class, Pattern};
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
        if !readings.go_by_pattern() || !problem.part.is_whole() {
            return None;
        }
        match problem.conditions.pattern() {
            None => Unread::plain(problem, None),
            Some(pattern) if problem.goal.is_cycles() => self.unread_cycles(problem, pattern, ask),
            Some(_) if readings.are_several => Unread::from_both_ends(problem),
            Some(_) => None,
        }
    }

    /// The same for an answer, which needs no form, of a problem as it was asked.
    #[inline]
    pub(crate) fn unread_for_answer(&self, problem: &Problem) -> Option<Unread> {
        problem.readings.as_ref().filter(|readings| readings.go_by_pattern())?;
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

fn darts_by_symbol(graph: &Graph, pattern: &Pattern) -> Vec<usize> {
    let mut counts = vec![0; pattern.silence() as usize];
    for v in graph.vertices() {
        for next in graph.outgoing(v) {
            counts[pattern.symbol(v, next.dart.edge()) as usize] += 1;
        }
    }
    counts
}

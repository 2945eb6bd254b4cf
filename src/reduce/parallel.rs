//! The parallel edges that a list of vertices never needs.
//!
//! One edge *stands in* for a parallel one if each result is still one with it in the place of the
//! other.

use super::problem::Problem;
use crate::graph::{Edge, Vertex};
use crate::query::{Class, Classes, Condition};

/// An edge is compared with so many of those that are kept.
const MOST_RIVALS: usize = 8;

/// What the conditions see of an edge.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Traits {
    ends: [Vertex; 2],
    /// A stand-in has the same of these, and no more of those.
    marks: Vec<i64>,
    costs: Vec<i128>,
    edge: Edge,
}

impl Problem {
    /// Avoids the edges that have so many stand-ins, which changes the keys. Returns the steps
    /// taken.
    pub(crate) fn avoid_needless_edges(&mut self, stand_ins: usize) -> usize {
        // The keys of a part name edges, and a parallel edge is a chord whether it is used or not.
        let unknown = Classes::of(&[Class::Part, Class::Other, Class::Chordless, Class::Rings]);
        if self.classes().has_any_of(unknown) {
            return 0;
        }
        let edges = self.graph.edges().take(self.asked_edge_count());
        let mut all: Vec<Traits> =
            edges.filter(|&edge| !self.avoids(edge)).map(|edge| self.traits(edge)).collect();
        all.sort_unstable();
        let mut needless = Vec::new();
        for alike in all.chunk_by(|one, other| one.ends == other.ends && one.marks == other.marks) {
            let mut kept: Vec<&Traits> = Vec::new();
            for traits in alike {
                let stands_in = |other: &&&Traits| {
                    other.costs.iter().zip(&traits.costs).all(|(its, ours)| its <= ours)
                };
                if kept.iter().rev().take(MOST_RIVALS).filter(stands_in).count() >= stand_ins {
                    needless.push(traits.edge);
                } else {
                    kept.push(traits);
                }
            }
        }
        self.avoid(&needless);
        self.take_as_asked();
        16 * all.len()
    }

    fn traits(&self, edge: Edge) -> Traits {
        let mut ends = self.graph.ends(edge);
        if !self.graph.is_directed() {
            ends.sort_unstable();
        }
        let mut marks = Vec::new();
        let mut costs = Vec::new();
        for condition in self.conditions.iter() {
            match condition {
                Condition::Budget(budget) => costs.push(budget.cost(edge).into()),
                Condition::Total(total) => costs.push(total.term(edge)),
                Condition::Step(step) => marks.push(step.column.time(edge)),
                Condition::Change(change) => marks.push(change.column.time(edge)),
                Condition::Spread(spread) => marks.push(spread.column.time(edge)),
                Condition::Pattern(pattern) => marks.push(pattern.symbol(ends[0], edge).into()),
                Condition::Stops(stops) => marks.push(stops.of_edge(edge).map_or(-1, i64::from)),
                Condition::AnyStop(_) | Condition::Avoided(_) => {}
                Condition::Kind(_) | Condition::Other(_) => {}
            }
        }
        Traits { ends, marks, costs, edge }
    }
}

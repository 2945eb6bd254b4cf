//! One condition, and its test of a whole result.

use std::sync::Arc;

use super::any_stop::AnyStop;
use super::avoided::Avoided;
use super::budget::Budget;
use super::change::Change;
use super::kind::{Kind, has_no_chord};
use super::pattern::Pattern;
use super::spread::Spread;
use super::step::Step;
use super::stops::Stops;
use super::total::{Side, Total};
use crate::graph::{Column, Dart, Graph, Number, Vertex};

/// A condition that no method knows. The results of the rest of the query are tested by it.
pub trait Test: Send + Sync {
    /// Whether it holds for the path or cycle that walks some darts from a vertex.
    fn accepts(&self, graph: &Graph, start: Vertex, darts: &[Dart]) -> bool;

    /// True if it matters where a result starts, or which way it goes. A cycle is then a result if
    /// it is accepted in any reading.
    fn depends_on_reading(&self) -> bool;
}

/// Something that every result must meet.
#[derive(Clone)]
pub enum Condition {
    /// A greatest total of values that are not negative.
    Budget(Budget),
    /// A bound on a total of values of any sign.
    Total(Total),
    /// That the values of its edges never fall.
    Step(Step),
    /// How the value of each edge follows that of the one before.
    Change(Arc<Change>),
    /// How far apart the values of its edges may be.
    Spread(Spread),
    /// What the types of its vertices and edges must spell.
    Pattern(Arc<Pattern>),
    /// What it must pass.
    Stops(Arc<Stops>),
    /// What it must pass one of.
    AnyStop(Arc<AnyStop>),
    /// What it must not touch.
    Avoided(Arc<Avoided>),
    /// What kind of result it is.
    Kind(Kind),
    /// Anything else.
    Other(Arc<dyn Test>),
}

impl Condition {
    /// A bound on a total, as a budget if it can be one.
    pub(crate) fn total(column: &Arc<Column>, side: Side, bound: Number, rounding: f64) -> Self {
        let bound = side.widened(bound, rounding);
        if side == Side::AtMost && bound.rounded() >= 0.0 && !column.has_negative() {
            Self::Budget(Budget::new(column, bound))
        } else {
            Self::Total(Total::new(column, side, bound, rounding))
        }
    }

    /// Whether a result is a ring is not looked at, since only rings are ever tested for that.
    pub(crate) fn accepts(&self, graph: &Graph, start: Vertex, darts: &[Dart]) -> bool {
        let edges = darts.iter().map(|dart| dart.edge());
        let mut vertices = darts.iter().map(|&dart| graph.head(dart)).chain([start]);
        match self {
            Self::Budget(budget) => budget.left_after(darts).is_some(),
            Self::Total(total) => total.accepts(edges),
            Self::Step(step) => step.accepts(edges),
            Self::Change(change) => change.accepts(edges),
            Self::Spread(spread) => spread.accepts(edges),
            Self::Pattern(pattern) => pattern.accepts(start, darts.iter().copied()),
            Self::Stops(stops) => stops.owed(vertices, edges).next().is_none(),
            Self::AnyStop(any) => vertices.any(|v| any.has(v)),
            Self::Avoided(avoided) => !darts.iter().any(|dart| avoided.touches(graph, dart.edge())),
            Self::Kind(Kind::Chordless) => has_no_chord(graph, vertices, darts.len()),
            Self::Kind(_) => true,
            Self::Other(test) => test.accepts(graph, start, darts),
        }
    }

    pub(crate) fn depends_on_reading(&self) -> bool {
        match self {
            Self::Step(_) | Self::Change(_) | Self::Pattern(_) => true,
            Self::Other(test) => test.depends_on_reading(),
            _ => false,
        }
    }
}

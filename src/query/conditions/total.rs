//! The bounds on a total that a budget cannot hold: a least one, and a greatest one where values
//! can be negative.

use std::sync::Arc;

use super::class::Class;
use crate::graph::{Column, Edge, Number, Numbers, TOLERANCE, UNBOUNDED};

/// The two sides of a total are alike but for their sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    AtMost,
    AtLeast,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::AtMost, Self::AtLeast];

    #[inline]
    fn sign(self) -> i8 {
        if self == Self::AtMost { 1 } else { -1 }
    }

    #[inline]
    pub(super) fn class(self) -> Class {
        if self == Self::AtMost { Class::AtMost } else { Class::AtLeast }
    }

    /// A bound that allows for floats being off by a fraction.
    pub(super) fn widened(self, bound: Number, rounding: f64) -> Number {
        bound.widened(f64::from(self.sign()) * rounding)
    }
}

/// A bound on one side of a total.
#[derive(Clone, Debug)]
pub struct Total {
    pub(crate) column: Arc<Column>,
    pub(crate) side: Side,
    /// The most that the `term`s of a result may add up to. Only one that is sought has none.
    pub(crate) limit: Option<i128>,
    /// Floats of both signs can cancel, and leave only their rounding. An edge then counts for less
    /// by its *leeway*, which is its size without so many of the last bits.
    pub(crate) leeway: Option<u8>,
    /// True if the limit falls during the search, by `Trail::limit`: branch and bound.
    pub(crate) is_sought: bool,
    /// True if a budget of reduced values keeps the limit exactly.
    pub(crate) is_budgeted: bool,
}

impl Total {
    pub(super) fn new(column: &Arc<Column>, side: Side, bound: Number, rounding: f64) -> Self {
        let limit = column.limit(bound, side.sign());
        let leeway = leeway(column, limit, rounding.max(TOLERANCE));
        Self { limit: Some(limit), leeway, ..Self::unbounded(column, side) }
    }

    pub(crate) fn unbounded(column: &Arc<Column>, side: Side) -> Self {
        let column = Arc::clone(column);
        Self { column, side, limit: None, leeway: None, is_sought: false, is_budgeted: false }
    }

    /// What an edge takes of the limit: its exact value, times the sign of the side.
    #[inline]
    pub(crate) fn term(&self, edge: Edge) -> i128 {
        let exact = self.column.exact(edge);
        let signed = if self.side == Side::AtMost { exact } else { -exact };
        signed - self.leeway.map_or(0, |bits| exact.abs() >> bits)
    }

    /// The limit, if a search has to keep it.
    pub(crate) fn to_keep(&self) -> Option<i128> {
        self.limit.filter(|_| !self.is_budgeted).or(self.is_sought.then_some(UNBOUNDED))
    }

    /// No result has a greater `exact` total, times the sign of the side.
    pub(crate) fn outer_limit(&self) -> Option<i128> {
        Some(self.limit? + self.leeway.map_or(0, |bits| self.column.extent().total >> bits))
    }

    pub(crate) fn accepts(&self, edges: impl Iterator<Item = Edge>) -> bool {
        self.limit.is_none_or(|limit| limit >= edges.map(|edge| self.term(edge)).sum())
    }
}

/// The leeway for values that may be off by a `fraction`, unless it changes no result.
fn leeway(column: &Column, limit: i128, fraction: f64) -> Option<u8> {
    let [least, greatest] = column.extremes().map(|edge| column.rounded(edge));
    if matches!(column.numbers, Numbers::Whole(_)) || least >= 0.0 || greatest <= 0.0 {
        return None;
    }
    let bits = -fraction.log2().round() as u8;
    let outer_limit = limit + (column.extent().total >> bits);
    let divisor = column.divisor();
    (limit.div_euclid(divisor) != outer_limit.div_euclid(divisor)).then_some(bits)
}

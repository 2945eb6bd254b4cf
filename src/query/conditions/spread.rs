//! A bound on how far apart the values of a result's edges are. A window of time is one.

use std::sync::Arc;

use crate::graph::{Column, Edge, Interval, Number, Time};

/// The greatest value of a result is at most so far above the least.
#[derive(Clone, Debug)]
pub struct Spread {
    /// The values.
    pub column: Arc<Column>,
    /// The greatest difference.
    pub max: Number,
}

impl Spread {
    /// The greatest value of a result that has this one as its least.
    #[inline]
    pub(crate) fn until(&self, least: Time) -> Time {
        self.column.deadline(least, self.max)
    }

    /// At least the values that a result with this one can have.
    #[inline]
    pub(crate) fn around(&self, value: Time) -> Interval {
        let least = match self.max {
            Number::Whole(max) => self.column.earliest(value, Number::Whole(-max)),
            // `until` rounds up, so this leaves some room.
            Number::Real(max) => self.column.earliest(value - 2, Number::Real(-1.001 * max)) - 2,
        };
        Interval { least, most: self.until(value) }
    }

    /// Whether all values of the column are near enough.
    pub(crate) fn is_loose(&self) -> bool {
        let [least, greatest] = self.column.extremes().map(|edge| self.column.time_if_any(edge));
        greatest <= least.map(|least| self.until(least))
    }

    pub(super) fn accepts(&self, edges: impl Iterator<Item = Edge> + Clone) -> bool {
        let values = edges.map(|edge| self.column.time(edge));
        values.clone().max() <= values.min().map(|least| self.until(least))
    }
}

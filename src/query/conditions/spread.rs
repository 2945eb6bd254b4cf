//! A bound on how far apart the values of a result's edges are. A window of time is one.

use std::sync::Arc;

use crate::graph::{Column, Edge, Number, Time};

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

    pub(super) fn accepts(&self, edges: impl Iterator<Item = Edge> + Clone) -> bool {
        let values = edges.map(|edge| self.column.time(edge));
        values.clone().max() <= values.min().map(|least| self.until(least))
    }
}

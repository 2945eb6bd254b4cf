//! The questions that a plan can be for.

use crate::count::Per;

/// What is asked of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    Iterate,
    /// To list all results, however long the first takes. So nothing is gained by a fall-back.
    Exhaust,
    /// To iterate, where each result must be longer than the one before.
    Longer,
    Order,
    /// The same as a rival of the plain listing: by weight, or by length even if there are weights.
    OrderByWeight,
    OrderByLength,
    Tally(Per),
    /// The vertices or the edges that are in some result.
    Used(Per),
    Sample,
    Longest,
}

impl Ask {
    /// Whether its answer is the results themselves.
    #[inline]
    pub fn is_for_listing(self) -> bool {
        matches!(self, Self::Iterate | Self::Exhaust | Self::Longer) || self.is_order()
    }

    #[inline]
    pub fn is_order(self) -> bool {
        matches!(self, Self::Order | Self::OrderByWeight | Self::OrderByLength)
    }
}

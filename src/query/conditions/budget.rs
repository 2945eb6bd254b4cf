//! A greatest total where no value is negative, as a limit on a sum of integers of one word.

use std::sync::Arc;

use crate::graph::{Column, Dart, Edge, Number, Numbers, TOLERANCE};

/// A bound on a total, as a limit on a sum of integer *costs*.
#[derive(Clone, Debug)]
pub struct Budget {
    pub(crate) column: Arc<Column>,
    pub(crate) limit: u64,
    /// For floats: the bound, of which a cost is so many parts in 2^52, rounded down.
    bound: f64,
    /// If costs are the values as potentials reduce them: the bits that are dropped from each.
    shift: Option<u8>,
}

const PARTS: f64 = (1u64 << 52) as f64;

impl Budget {
    /// The bound is not negative. All results keep an infinite one.
    pub(super) fn new(column: &Arc<Column>, bound: Number) -> Self {
        match column.numbers {
            Numbers::Whole(_) => Self::whole(column, column.limit(bound, 1)),
            Numbers::Real(_) => Self::real(column, bound.rounded()),
        }
    }

    fn whole(column: &Arc<Column>, bound: i128) -> Self {
        let bound = u64::try_from(bound).unwrap_or(u64::MAX);
        let limit = bound.min(i64::MAX as u64);
        Self { column: Arc::clone(column), limit, bound: bound as f64, shift: None }
    }

    fn real(column: &Arc<Column>, bound: f64) -> Self {
        let limit = (PARTS * (1.0 + TOLERANCE)) as u64;
        Self { column: Arc::clone(column), limit, bound: bound.abs(), shift: None }
    }

    /// One that all results of at most this `exact` total keep, and few others.
    pub(crate) fn for_exact(column: &Arc<Column>, exact: i128) -> Self {
        match column.scale() {
            None => Self::whole(column, exact),
            Some(scale) => Self::real(column, scale.bound(exact).max(f64::MIN_POSITIVE)),
        }
    }

    /// For reduced values, which may add up to `limit`. If that is large, a few more results keep
    /// it.
    pub(crate) fn reduced(column: &Arc<Column>, limit: i128) -> Self {
        let shift = (i128::BITS - limit.leading_zeros()).saturating_sub(62) as u8;
        let limit = (limit >> shift) as u64;
        Self { column: Arc::clone(column), limit, bound: 0.0, shift: Some(shift) }
    }

    pub(crate) fn is_reduced(&self) -> bool {
        self.shift.is_some()
    }

    pub(crate) fn drops_bits(&self) -> bool {
        self.shift > Some(0)
    }

    /// Whether all that keeps this budget surely keeps the other.
    pub(crate) fn is_well_within(&self, other: &Self) -> bool {
        other.covers(self.bound)
    }

    /// Whether a total, which may have been rounded, surely keeps this budget.
    pub(crate) fn covers(&self, total: f64) -> bool {
        total < self.bound * (1.0 - 1e-6)
    }

    /// The greatest `exact` total of a result that keeps it, unless it is reduced.
    pub(crate) fn exact_limit(&self) -> i128 {
        match self.column.numbers {
            Numbers::Whole(_) => self.limit.into(),
            Numbers::Real(_) => self.column.limit(Number::Real(self.bound), 1),
        }
    }

    /// No result of a greater `exact` total keeps it.
    pub(crate) fn outer_limit(&self) -> i128 {
        match (self.shift, self.column.scale()) {
            (Some(shift), _) => (i128::from(self.limit) + 1) << shift,
            (None, None) => self.limit.into(),
            (None, Some(scale)) => scale.limit(self.bound * (1.0 + 1e-6)),
        }
    }

    /// What an edge takes of it.
    #[inline]
    pub(crate) fn cost(&self, edge: Edge) -> u64 {
        if let Some(shift) = self.shift {
            return (self.column.reduced(edge) >> shift).try_into().unwrap_or(u64::MAX);
        }
        let edge = edge.0 as usize;
        match &self.column.numbers {
            Numbers::Whole(all) => all.get(edge).map_or(0, |&value| value as u64),
            // 0 / 0 becomes 0, and what is too large the largest.
            Numbers::Real(all) => {
                all.get(edge).map_or(0, |&value| (value.abs() / self.bound * PARTS) as u64)
            }
        }
    }

    /// `None` if these darts break it.
    #[inline]
    pub(crate) fn left_after(&self, darts: &[Dart]) -> Option<u64> {
        darts.iter().try_fold(self.limit, |left, dart| left.checked_sub(self.cost(dart.edge())))
    }
}

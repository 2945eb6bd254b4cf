//! Bounds on the difference and on the ratio from the value of each edge to that of the next.

use std::sync::Arc;

use crate::graph::{Column, Edge, Interval, Number, Time};

/// Values may rise or fall by it. Where they never fall, a [`Step`](super::Step) says so too, since
/// that gives an order to search in. A cycle's last edge is not compared with its first.
#[derive(Clone, Debug)]
pub struct Change {
    /// The values.
    pub column: Arc<Column>,
    /// The least difference. Both differences are whole if the values are.
    pub min: Option<Number>,
    /// The greatest difference.
    pub max: Option<Number>,
    /// The least ratio. A ratio is finite, and neither it nor any value is negative.
    pub min_ratio: Option<Number>,
    /// The greatest ratio.
    pub max_ratio: Option<Number>,
}

impl Change {
    /// The values that can follow one. Neither end falls as that rises.
    #[inline(always)]
    pub(crate) fn after(&self, value: Time) -> Interval {
        let Self { column, min, max, min_ratio, max_ratio } = self;
        let by_difference = Interval {
            least: min.map_or(Time::MIN, |min| column.earliest(value, min)),
            most: max.map_or(Time::MAX, |max| column.deadline(value, max)),
        };
        // Rounding is not to let a value stay that must move.
        let by_sign = Interval {
            least: if self.must_rise() { value + 1 } else { Time::MIN },
            most: if max.is_some_and(|max| max.sign() < 0) { value - 1 } else { Time::MAX },
        };
        let by_ratio = Interval {
            least: min_ratio.map_or(Time::MIN, |ratio| column.multiple(value, ratio, -1)),
            most: max_ratio.map_or(Time::MAX, |ratio| column.multiple(value, ratio, 1)),
        };
        by_difference.and(by_sign).and(by_ratio)
    }

    #[inline]
    pub(crate) fn must_rise(&self) -> bool {
        self.min.is_some_and(|min| min.sign() > 0)
    }

    /// Whether any value of the column can follow any other.
    pub(crate) fn is_loose(&self) -> bool {
        let [least, greatest] = self.column.extremes().map(|edge| self.column.time_if_any(edge));
        least.zip(greatest).is_none_or(|(least, greatest)| {
            self.after(least).has(greatest) && self.after(greatest).has(least)
        })
    }

    pub(crate) fn accepts(&self, edges: impl Iterator<Item = Edge>) -> bool {
        let mut values = edges.map(|edge| self.column.time(edge));
        let follow = |allowed: Interval, value| allowed.has(value).then(|| self.after(value));
        values.try_fold(Interval::ALL, follow).is_some()
    }
}

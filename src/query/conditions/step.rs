//! Values that never fall from one edge to the next, as times do.

use std::sync::Arc;

use super::change::Change;
use crate::graph::{Column, Edge, Number, Time};

/// The values of a column never fall along a result. A cycle's last edge is not compared with its
/// first.
#[derive(Clone, Debug)]
pub struct Step {
    /// The values.
    pub column: Arc<Column>,
    /// Whether each must be above the one before.
    pub is_strict: bool,
    /// The most by which it may be.
    pub max: Option<Number>,
}

impl Step {
    /// The least rise from one edge to the next.
    #[inline]
    pub(crate) fn gap(&self) -> Time {
        self.is_strict.into()
    }

    /// The greatest value that can follow one.
    #[inline]
    pub(crate) fn until(&self, time: Time) -> Time {
        self.max.map_or(Time::MAX, |max| self.column.deadline(time, max))
    }

    /// Takes the bounds out of a change on its column that it can keep by itself.
    pub(crate) fn take_over(&mut self, change: &mut Change) {
        self.is_strict |= change.must_rise();
        change.min.take_if(|min| min.rounded() <= 0.0 || *min == Number::Whole(1));
        if let Some(max) = change.max.take_if(|max| max.rounded() >= 0.0) {
            self.max = Some(self.max.map_or(max, |earlier| earlier.min(max)));
        }
    }

    pub(crate) fn accepts(&self, edges: impl Iterator<Item = Edge>) -> bool {
        let mut allowed = Time::MIN..=Time::MAX;
        for time in edges.map(|edge| self.column.time(edge)) {
            if !allowed.contains(&time) {
                return false;
            }
            allowed = time + self.gap()..=self.until(time);
        }
        true
    }
}

//! What becomes of the methods of a plan.

use std::cell::Cell;

use super::method::{Fate, Method, Methods};
use super::planner::Planner;

/// The methods that have met each fate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record([Methods; 3]);

thread_local!(static RECORD: Cell<Record> = Cell::default());

impl Record {
    /// Does some work with a planner, and records what its methods do on this thread.
    pub fn of<T>(mut planner: Planner, work: impl FnOnce(Planner) -> T) -> (T, Self) {
        let observer = |method, fate| RECORD.set(RECORD.get().and(method, fate));
        RECORD.set(Self::default());
        planner.observer = Some(observer);
        let outcome = work(planner);
        (outcome, RECORD.get())
    }

    fn and(mut self, method: Method, fate: Fate) -> Self {
        self.0[fate as usize] = self.0[fate as usize].and(&[method]);
        self
    }

    /// Without what was listed, which a count does on the side.
    pub(crate) fn of_answers(mut self) -> Self {
        self.0[Fate::Listed as usize] = Methods::NONE;
        self
    }

    /// Whether a method has met a fate.
    pub fn has(self, method: Method, fate: Fate) -> bool {
        self.0[fate as usize].has(method)
    }
}

//! Decides how a query is answered, as a database does: `simplify` it, and then `choose` a
//! [`Plan`]. All rules and thresholds of choice are here. `spaces` has those among the state
//! spaces, and `trial` those between the states and listing.
//!
//! Uses `work`, `graph`, `query`, `kernel`, `pruned`, `special`, `temporal`, `states` and `split`.

mod choose;
mod method;
mod parts;
mod simplify;
mod spaces;
mod trial;

pub use choose::{BRIEF, Plan, STEPS_PER_ITEM, meeting_earns, next_band_costs, results_earn};
pub use method::{Method, Methods};
pub use parts::WORTH_SPLITTING;
pub use simplify::Rule;
pub use trial::is_beyond_listing;

use crate::kernel::Limits;
use crate::states::Per;

/// What is asked of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    Iterate,
    /// To iterate, where each result must be longer than the one before.
    Longer,
    Order,
    Tally(Per),
    /// The vertices or the edges that are in some result.
    Used(Per),
    Sample,
    Longest,
}

/// What plans may use. No answer depends on it, which the tests show by changing it.
#[derive(Clone, Copy, Debug)]
pub struct Planner {
    /// Each of these is used wherever it applies, without a race against any other.
    pub forced: Methods,
    /// These are not used, unless nothing else can answer.
    pub banned: Methods,
    /// The sizes of the kernel.
    pub kernel: Limits,
    /// The cap on the tables of states, for all threads together.
    pub table_bytes: usize,
    /// False for a search that is one of several, or whose results are only counted.
    pub may_fall_back: bool,
}

impl Default for Planner {
    fn default() -> Self {
        let none = Methods::default();
        Self {
            forced: none,
            banned: none,
            kernel: Limits::default(),
            table_bytes: 1 << 30,
            may_fall_back: true,
        }
    }
}

impl Planner {
    /// The same, with these methods forced.
    pub fn forcing(self, methods: &[Method]) -> Self {
        Self { forced: self.forced.and(methods), ..self }
    }

    /// The same, with these methods banned.
    pub fn without(self, methods: &[Method]) -> Self {
        Self { banned: self.banned.and(methods), ..self }
    }

    /// The same, for a search that goes on with its method however fruitless that is.
    pub fn without_fall_backs(self) -> Self {
        let forced = self.forced.except(&[Method::Rotations, Method::Diagram]);
        Self { may_fall_back: false, forced, ..self }
    }

    /// How much memory may go to remembering results, so that none is given twice.
    pub(crate) fn memory_for_results(&self) -> usize {
        self.table_bytes / 4
    }

    /// Whether a small answer may come from a brief listing, before anything else is planned.
    pub(crate) fn lists_first(&self) -> bool {
        self.forced == Methods::default()
    }
}

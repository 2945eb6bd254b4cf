//! The state spaces that can build the cycles of a core, and who chooses among them.

use super::spaces::{Frontier, Rooting};
use crate::count::semiring::Merges;
use crate::reduce::Core;
use crate::work::{Halt, Resources, Share};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Frontier,
    Memoized,
    Cliques,
}

pub struct Spaces {
    pub core: Core,
    pub frontier: Option<Frontier>,
    pub memoized: Option<Rooting>,
    /// The better of those two: a guess, until there has been a race.
    pub preferred: Space,
}

impl Spaces {
    /// A guess at its states without a bound.
    pub fn cost(&self) -> f64 {
        let cost = self.frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        cost.min(self.memoized.as_ref().map_or(cost, Rooting::cost))
    }
}

/// The planner is one. A core is known only once the work has started, so it is asked then.
pub trait Chooser: Sync {
    fn spaces(&self, core: Core, merges: Merges, resources: &mut Resources)
    -> Result<Spaces, Halt>;

    /// Whether a count should look for cliques first.
    fn tries_cliques(&self, spaces: &Spaces) -> bool;

    /// The space to race against `lead`.
    fn rival(&self, spaces: &Spaces, lead: Space) -> (Space, Share);

    /// The steps that the rival should get, when the lead has taken some and a frontier foresees
    /// `outlook`.
    fn rival_budget(&self, spaces: &Spaces, lead: Space, steps: u64, outlook: u64) -> u64;

    /// Is told which space has ended first.
    fn note_winner(&self, winner: Space);
}

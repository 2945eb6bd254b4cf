//! Which state space builds the cycles of a core, and which other one races it.

use super::method::{Fate, Method};
use super::planner::Planner;
use crate::count::{Chooser, Frontier, Merges, Rooting, Space, Spaces};
use crate::reduce::Core;
use crate::work::{GaveUp, Halt, Resources, Share};

/// A core for which the frontier method is guessed to have fewer states gets no other space.
const FEW_STATES: f64 = 512.0;
/// A frontier of fewer states is sure to end, and its rival gets less time.
const WITHIN_REACH: f64 = 1e9;

impl From<Space> for Method {
    fn from(space: Space) -> Self {
        match space {
            Space::Frontier => Self::Frontier,
            Space::Memoized => Self::Memoized,
            Space::Cliques => Self::Cliques,
        }
    }
}

impl Chooser for Planner {
    fn spaces(
        &self,
        core: Core,
        merges: Merges,
        resources: &mut Resources,
    ) -> Result<Spaces, Halt> {
        let may_be_thin = self.allows(Method::Frontier) && !core.graph.is_directed();
        let frontier = if may_be_thin { Frontier::plan(&core, resources)? } else { None };
        let cost = frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        let may_be_dense = self.allows(Method::Memoized) && cost > FEW_STATES;
        let memoized = may_be_dense.then(|| Rooting::new(&core, merges)).flatten();
        resources.spend(200 + 40 * core.graph.size())?;
        let preferred = match (&frontier, &memoized) {
            (None, None) => return Err(GaveUp::Unfit.into()),
            (Some(_), Some(memoized)) if memoized.cost() >= cost => Space::Frontier,
            (_, Some(_)) => Space::Memoized,
            (_, None) => Space::Frontier,
        };
        Ok(Spaces { core, frontier, memoized, preferred })
    }

    fn tries_cliques(&self, spaces: &Spaces) -> bool {
        spaces.core.stops.is_empty()
            && spaces.core.measures.is_none()
            && self.wants(Method::Cliques, spaces.cost() > FEW_STATES.powi(2))
    }

    fn rival(&self, spaces: &Spaces, lead: Space) -> (Space, Share) {
        let is_bounded = spaces.core.bound.is_some();
        let rival = match lead {
            Space::Memoized => Space::Frontier,
            Space::Cliques if !is_bounded => spaces.preferred,
            _ => Space::Memoized,
        };
        let is_safe = lead == Space::Frontier && !is_bounded && spaces.cost() < WITHIN_REACH;
        (rival, Share::at_odds(if is_safe { 32 } else { 8 }).after(1 << 15))
    }

    /// What a bound saves the memoized search cannot be foreseen, so it gets a fair try.
    fn rival_budget(&self, spaces: &Spaces, lead: Space, steps: u64, outlook: u64) -> u64 {
        match lead {
            Space::Frontier if spaces.core.bound.is_some() => outlook / 4,
            Space::Cliques if spaces.core.bound.is_some() => steps,
            _ => 0,
        }
    }

    fn note_winner(&self, winner: Space) {
        self.note(winner.into(), Fate::Answered);
    }
}

//! Which state space builds the cycles of a core, and which other one races it.

use super::{Method, Planner};
use crate::states::{Chooser, Core, Factor, Frontier, Resources, Rooting, Space};
use crate::work::{Race, Stopped};

/// A core for which the frontier method is guessed to have fewer states gets no other space.
const FEW_STATES: f64 = 512.0;
/// A frontier of fewer states is sure to end, and its rival gets less time.
const WITHIN_REACH: f64 = 1e9;

impl Planner {
    fn allows(&self, space: Method) -> bool {
        let is_any_forced =
            [Method::Frontier, Method::Memoized].iter().any(|&other| self.forced.has(other));
        !self.banned.has(space) && (self.forced.has(space) || !is_any_forced)
    }
}

impl Chooser for Planner {
    fn factor(
        &self,
        core: Core,
        is_literal: bool,
        resources: &mut Resources,
    ) -> Result<Option<Factor>, Stopped> {
        let may_be_thin = self.allows(Method::Frontier) && !core.graph.is_directed();
        let frontier = if may_be_thin { Frontier::plan(&core, resources)? } else { None };
        let cost = frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        let may_be_dense = self.allows(Method::Memoized) && cost > FEW_STATES;
        let memoized = may_be_dense.then(|| Rooting::new(&core, is_literal)).flatten();
        resources.spend(200 + 40 * core.graph.size())?;
        let preferred = match (&frontier, &memoized) {
            (None, None) => return Ok(None),
            (Some(_), Some(memoized)) if memoized.cost() >= cost => Space::Frontier,
            (_, Some(_)) => Space::Memoized,
            (_, None) => Space::Frontier,
        };
        Ok(Some(Factor { core, frontier, memoized, preferred }))
    }

    fn tries_cliques(&self, factor: &Factor) -> bool {
        self.allows(Method::Cliques)
            && factor.core.stops.is_empty()
            && factor.core.measures.is_none()
            && (self.forced.has(Method::Cliques) || factor.cost() > FEW_STATES.powi(2))
    }

    fn rival(&self, factor: &Factor, lead: Space) -> (Space, Race) {
        let is_bounded = factor.core.bound.is_some();
        let rival = match lead {
            Space::Memoized => Space::Frontier,
            Space::Cliques if !is_bounded => factor.preferred,
            _ => Space::Memoized,
        };
        let is_safe = lead == Space::Frontier && !is_bounded && factor.cost() < WITHIN_REACH;
        (rival, Race::at_odds(if is_safe { 32 } else { 8 }).after(1 << 15))
    }

    /// What a bound saves the memoized search cannot be foreseen, so it gets a fair try.
    fn hope(&self, factor: &Factor, lead: Space, steps: u64, outlook: u64) -> u64 {
        match lead {
            Space::Frontier if factor.core.bound.is_some() => outlook / 4,
            Space::Cliques if factor.core.bound.is_some() => steps,
            _ => 0,
        }
    }
}

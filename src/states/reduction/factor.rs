//! A core, the machines that can build its cycles, and the race that tells which suits it.

use crate::query::Query;
use crate::states::core::Core;
use crate::states::spaces::Cliques;
use crate::states::spaces::Rooting;
use crate::states::spaces::StateSpace;
use crate::states::spaces::Twins;
use crate::states::spaces::{Frontier, MultiEdgeMoves};
use crate::states::sweep::{ByLength, Signed, Value};
use crate::states::sweep::{EdgeValues, Sweep};
use crate::states::{Natural, Resources};
use crate::work::Stopped;

/// The machine that looks worse still gets a step for so many of the other's.
const ODDS: u64 = 8;
/// The same against a frontier without a bound that is guessed to be within reach.
const LONG_ODDS: u64 = 32;
const WITHIN_REACH: f64 = 1e9;
/// The worse is not even set up before the other has taken this many.
const HEAD_START: u64 = 1 << 15;
/// A core that the frontier method is guessed to take fewer states for gets no other machine.
const FEW_STATES: f64 = 512.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Frontier,
    Memoized,
    Cliques,
}

pub struct Factor {
    pub core: Core,
    frontier: Option<Frontier>,
    memoized: Option<Rooting>,
    /// The better of those two: a guess, until there has been a race.
    preferred: Method,
}

/// What is to be known of the cycles.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub has_lengths: bool,
    /// If the best cycle is asked for: the query, which knows what an edge is worth.
    pub worth: Option<&'a Query>,
}

impl Factor {
    /// `None` if no machine can take the core. With `is_literal`, a run of a machine is one cycle.
    pub fn new(
        core: Core,
        query: &Query,
        is_literal: bool,
        resources: &mut Resources,
    ) -> Result<Option<Self>, Stopped> {
        let allowed = query.tuning.machines;
        let may_be_thin = allowed.frontier && !core.graph.is_directed();
        let frontier = if may_be_thin { Frontier::plan(&core, resources)? } else { None };
        let cost = frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        let memoized =
            (allowed.tips && cost > FEW_STATES).then(|| Rooting::new(&core, is_literal)).flatten();
        resources.spend(200 + 40 * core.graph.size())?;
        let prefers_tips =
            memoized.as_ref().is_some_and(|memoized| frontier.is_none() || memoized.cost() < cost);
        let preferred = if prefers_tips { Method::Memoized } else { Method::Frontier };
        Ok((frontier.is_some() || memoized.is_some()).then_some(Self {
            core,
            frontier,
            memoized,
            preferred,
        }))
    }

    /// A guess at its part in the work of its term.
    pub fn size(&self) -> f64 {
        let cost = self.frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        cost.min(self.memoized.as_ref().map_or(cost, Rooting::cost)).min(WITHIN_REACH)
    }

    fn space(&self, method: Method) -> Option<Box<dyn StateSpace + '_>> {
        match (method, &self.memoized, &self.frontier) {
            (Method::Memoized, Some(rooting), _) => Some(rooting.space(&self.core)),
            (Method::Frontier, _, Some(frontier)) => Some(Box::new(frontier)),
            _ => None,
        }
    }

    fn edge_values(&self, space: &dyn StateSpace, asked: Asked) -> EdgeValues {
        let spans = self.core.spans.iter();
        let lengths = spans.clone().filter(|_| asked.has_lengths).map(|spans| spans.len() as u32);
        let worth = spans.filter_map(|spans| {
            asked.worth.map(|query| spans.iter().map(|span| query.worth(span.edge)).sum())
        });
        let shift =
            u32::from(asked.has_lengths && space.keeps_parity() && self.core.is_bipartite());
        EdgeValues { lengths: lengths.collect(), worth: worth.collect(), shift, banned: None }
    }

    /// The better machine, its scale, and the twins that it takes together.
    pub fn best(&self, asked: Asked) -> (Box<dyn StateSpace + '_>, EdgeValues, Option<&Twins>) {
        let space = self.space(self.preferred).expect("a factor has the space that it prefers");
        let edge_values = self.edge_values(&*space, asked);
        let memoized = self.memoized.as_ref().filter(|_| self.preferred == Method::Memoized);
        (space, edge_values, memoized.map(|rooting| &rooting.twins))
    }

    /// All its cycles. The machine that ends first is preferred from then on.
    pub fn count<S: Value>(
        &mut self,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<ByLength<S>, Stopped> {
        let (mut space, edge_values, _) = self.best(asked);
        let is_total = !asked.has_lengths && asked.worth.is_none() && self.core.bound.is_none();
        if let (Method::Frontier, Some(frontier), true) = (self.preferred, &self.frontier, is_total)
        {
            space = Box::new(MultiEdgeMoves(frontier));
        }
        let (total, winner) =
            self.race((&*space, &edge_values, self.preferred), asked, resources)?;
        drop(space);
        self.preferred = winner;
        Ok(total)
    }

    /// The same, where nothing more will be asked.
    pub fn count_only(
        &mut self,
        query: &Query,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<ByLength<Natural>, Stopped> {
        let is_worth_a_look = query.tuning.machines.cliques
            && (self.size() > FEW_STATES.powi(2) || !query.tuning.list_first);
        let cliques = is_worth_a_look.then(|| Cliques::plan(&self.core, query.has_apex)).flatten();
        let Some(cliques) = &cliques else { return self.count(asked, resources) };
        let mut edge_values = self.edge_values(&cliques, asked);
        cliques.extend(&mut edge_values.lengths, &mut edge_values.worth);
        let (total, _) =
            self.race::<Signed>((&cliques, &edge_values, Method::Cliques), asked, resources)?;
        let entries = total.entries.into_iter().map(|Signed([count, _])| count);
        Ok(ByLength { shortest: total.shortest, entries: entries.collect() })
    }

    /// Runs the favorite and one other machine in turns.
    fn race<S: Value>(
        &self,
        (space, edge_values, method): (&dyn StateSpace, &EdgeValues, Method),
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(ByLength<S>, Method), Stopped> {
        let is_bounded = self.core.bound.is_some();
        let other = match method {
            Method::Memoized => Method::Frontier,
            Method::Cliques if !is_bounded => self.preferred,
            _ => Method::Memoized,
        };
        // These moves are so cheap that passing them between threads doubles the work.
        let is_plain = method == Method::Frontier && !is_bounded;
        let threads = if is_plain && resources.threads == 2 { 1 } else { resources.threads };
        let mut first = Sweep::<S>::new(space, edge_values, threads, false);
        while !first.is_over() && first.steps < HEAD_START {
            turn(&mut first, space, resources.bytes, resources)?;
        }
        let rival = (!first.is_over()).then(|| self.space(other)).flatten();
        let rival = rival.map(|rival| (self.edge_values(&*rival, asked), rival));
        let mut second = rival.as_ref().map(|(edge_values, rival)| {
            (Sweep::<S>::new(&**rival, edge_values, resources.threads, false), &**rival)
        });
        let is_safe = is_plain && self.size() < WITHIN_REACH;
        let (mut hope, odds) = (0, if is_safe { LONG_ODDS } else { ODDS });
        while !first.is_over() {
            if let Some((second, rival)) = &mut second
                && second.steps < hope.clamp(first.steps / odds, ODDS * first.steps)
            {
                turn(second, *rival, resources.bytes / 2, resources)?;
                if second.is_over() {
                    return Ok((uncovered(second.accepted(), rival.cover()), other));
                }
                continue;
            }
            let taken = second.as_ref().map_or(0, |(second, _)| second.bytes());
            turn(&mut first, space, resources.bytes.saturating_sub(taken), resources)?;
            // What a bound saves the tips cannot be foreseen, so they get a fair try.
            hope = match (method, &self.frontier) {
                (Method::Frontier, Some(frontier)) if is_bounded => {
                    hope.max(frontier.outlook(first.level, first.breadth(), first.steps) / 4)
                }
                (Method::Cliques, _) if is_bounded => first.steps,
                _ => 0,
            };
        }
        Ok((uncovered(first.accepted(), space.cover()), method))
    }
}

/// Expands some states.
pub fn turn<S: Value>(
    sweep: &mut Sweep<S>,
    space: &dyn StateSpace,
    cap: usize,
    resources: &mut Resources,
) -> Result<(), Stopped> {
    let before = sweep.steps;
    sweep.advance(cap);
    resources.report(space.progress(sweep.level));
    (resources.poll)(sweep.steps - before)
}

fn uncovered<S: Value>(mut total: ByLength<S>, cover: u32) -> ByLength<S> {
    total.entries.iter_mut().for_each(|entry| *entry = entry.uncovered(cover));
    total
}

//! A core, the machines that can build its cycles, and the race that tells which suits it.

use super::cliques::Cliques;
use super::core::Core;
use super::frontier::{Frontier, Strides};
use super::machine::Machine;
use super::slots::{ByLength, Signed, Slot};
use super::sweep::{Scale, Sweep};
use super::tips::Plan;
use super::twins::Twins;
use super::{Means, Natural};
use crate::query::Query;
use crate::work::Stopped;

/// The machine that looks worse still gets a step for so many of the other's.
const ODDS: u64 = 8;
/// The same against a frontier without a bound that is guessed to be within reach.
const LONG_ODDS: u64 = 32;
const WITHIN_REACH: f64 = 1e9;
/// The worse is not even set up before the other has taken this many.
const HEAD_START: u64 = 1 << 15;
/// A core that the frontier method is guessed to take fewer states for gets no other machine.
const TRIFLE: f64 = 512.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Frontier,
    Tips,
    Cliques,
}

pub struct Factor {
    pub core: Core,
    frontier: Option<Frontier>,
    tips: Option<Plan>,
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
        means: &mut Means,
    ) -> Result<Option<Self>, Stopped> {
        let allowed = query.tuning.machines;
        let may_be_thin = allowed.frontier && !core.graph.is_directed();
        let frontier = if may_be_thin { Frontier::plan(&core, means)? } else { None };
        let cost = frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        let tips = (allowed.tips && cost > TRIFLE).then(|| Plan::new(&core, is_literal)).flatten();
        means.spend(200 + 40 * core.graph.size())?;
        let prefers_tips =
            tips.as_ref().is_some_and(|tips| frontier.is_none() || tips.cost() < cost);
        let preferred = if prefers_tips { Method::Tips } else { Method::Frontier };
        Ok((frontier.is_some() || tips.is_some()).then_some(Self {
            core,
            frontier,
            tips,
            preferred,
        }))
    }

    /// A guess at its part in the work of its term.
    pub fn size(&self) -> f64 {
        let cost = self.frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        cost.min(self.tips.as_ref().map_or(cost, Plan::cost)).min(WITHIN_REACH)
    }

    fn machine(&self, method: Method) -> Option<Box<dyn Machine + '_>> {
        match (method, &self.tips, &self.frontier) {
            (Method::Tips, Some(plan), _) => Some(plan.machine(&self.core)),
            (Method::Frontier, _, Some(frontier)) => Some(Box::new(frontier)),
            _ => None,
        }
    }

    fn scale(&self, machine: &dyn Machine, asked: Asked) -> Scale {
        let spans = self.core.spans.iter();
        let lengths = spans.clone().filter(|_| asked.has_lengths).map(|spans| spans.len() as u32);
        let worth = spans.filter_map(|spans| {
            asked.worth.map(|query| spans.iter().map(|span| query.worth(span.edge)).sum())
        });
        let shift =
            u32::from(asked.has_lengths && machine.keeps_parity() && self.core.is_bipartite());
        Scale { lengths: lengths.collect(), worth: worth.collect(), shift, banned: None }
    }

    /// The better machine, its scale, and the twins that it takes together.
    pub fn best(&self, asked: Asked) -> (Box<dyn Machine + '_>, Scale, Option<&Twins>) {
        let machine =
            self.machine(self.preferred).expect("a factor has the machine that it prefers");
        let scale = self.scale(&*machine, asked);
        let tips = self.tips.as_ref().filter(|_| self.preferred == Method::Tips);
        (machine, scale, tips.map(|plan| &plan.twins))
    }

    /// All its cycles. The machine that ends first is preferred from then on.
    pub fn count<S: Slot>(
        &mut self,
        asked: Asked,
        means: &mut Means,
    ) -> Result<ByLength<S>, Stopped> {
        let (mut machine, scale, _) = self.best(asked);
        let is_total = !asked.has_lengths && asked.worth.is_none() && self.core.bound.is_none();
        if let (Method::Frontier, Some(frontier), true) = (self.preferred, &self.frontier, is_total)
        {
            machine = Box::new(Strides(frontier));
        }
        let (total, winner) = self.race((&*machine, &scale, self.preferred), asked, means)?;
        drop(machine);
        self.preferred = winner;
        Ok(total)
    }

    /// The same, where nothing more will be asked.
    pub fn count_only(
        &mut self,
        query: &Query,
        asked: Asked,
        means: &mut Means,
    ) -> Result<ByLength<Natural>, Stopped> {
        let is_worth_a_look = query.tuning.machines.cliques
            && (self.size() > TRIFLE.powi(2) || !query.tuning.list_first);
        let cliques = is_worth_a_look.then(|| Cliques::plan(&self.core, query.has_apex)).flatten();
        let Some(cliques) = &cliques else { return self.count(asked, means) };
        let mut scale = self.scale(&cliques, asked);
        cliques.extend(&mut scale);
        let (total, _) = self.race::<Signed>((&cliques, &scale, Method::Cliques), asked, means)?;
        let slots = total.slots.into_iter().map(|Signed([count, _])| count);
        Ok(ByLength { shortest: total.shortest, slots: slots.collect() })
    }

    /// Runs the favorite and one other machine in turns.
    fn race<S: Slot>(
        &self,
        (machine, scale, method): (&dyn Machine, &Scale, Method),
        asked: Asked,
        means: &mut Means,
    ) -> Result<(ByLength<S>, Method), Stopped> {
        let is_bounded = self.core.bound.is_some();
        let other = match method {
            Method::Tips => Method::Frontier,
            Method::Cliques if !is_bounded => self.preferred,
            _ => Method::Tips,
        };
        // These moves are so cheap that passing them between threads doubles the work.
        let is_plain = method == Method::Frontier && !is_bounded;
        let threads = if is_plain && means.threads == 2 { 1 } else { means.threads };
        let mut first = Sweep::<S>::new(machine, scale, threads, false);
        while !first.is_over() && first.steps < HEAD_START {
            turn(&mut first, machine, means.bytes, means)?;
        }
        let rival = (!first.is_over()).then(|| self.machine(other)).flatten();
        let rival = rival.map(|rival| (self.scale(&*rival, asked), rival));
        let mut second = rival.as_ref().map(|(scale, rival)| {
            (Sweep::<S>::new(&**rival, scale, means.threads, false), &**rival)
        });
        let is_safe = is_plain && self.size() < WITHIN_REACH;
        let (mut hope, odds) = (0, if is_safe { LONG_ODDS } else { ODDS });
        while !first.is_over() {
            if let Some((second, rival)) = &mut second
                && second.steps < hope.clamp(first.steps / odds, ODDS * first.steps)
            {
                turn(second, *rival, means.bytes / 2, means)?;
                if second.is_over() {
                    return Ok((uncovered(second.accepted(), rival.cover()), other));
                }
                continue;
            }
            let taken = second.as_ref().map_or(0, |(second, _)| second.bytes());
            turn(&mut first, machine, means.bytes.saturating_sub(taken), means)?;
            // What a bound saves the tips cannot be foreseen, so they get a fair try.
            hope = match (method, &self.frontier) {
                (Method::Frontier, Some(frontier)) if is_bounded => {
                    hope.max(frontier.outlook(first.level, first.breadth(), first.steps) / 4)
                }
                (Method::Cliques, _) if is_bounded => first.steps,
                _ => 0,
            };
        }
        Ok((uncovered(first.accepted(), machine.cover()), method))
    }
}

/// Expands some states.
pub fn turn<S: Slot>(
    sweep: &mut Sweep<S>,
    machine: &dyn Machine,
    cap: usize,
    means: &mut Means,
) -> Result<(), Stopped> {
    let before = sweep.steps;
    sweep.advance(cap);
    means.report(machine.progress(sweep.level));
    (means.poll)(sweep.steps - before)
}

fn uncovered<S: Slot>(mut total: ByLength<S>, cover: u32) -> ByLength<S> {
    total.slots.iter_mut().for_each(|slot| *slot = slot.uncovered(cover));
    total
}

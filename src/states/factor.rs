//! A core, the machines that can build its cycles, and the race that tells which suits it.

use super::Means;
use super::core::Core;
use super::frontier::Frontier;
use super::machine::Machine;
use super::slots::{ByLength, Slot};
use super::sweep::{Scale, Sweep};
use super::tips::Plan;
use super::twins::Twins;
use crate::query::Query;
use crate::work::Stopped;

/// The machine that looks worse still gets a step for so many of the other's.
const ODDS: u64 = 8;
/// It is not even set up before the other has taken this many.
const HEAD_START: u64 = 1 << 15;
/// A core that the frontier method is guessed to take fewer states for gets no other machine.
const TRIFLE: f64 = 512.0;

pub struct Factor {
    pub core: Core,
    frontier: Option<Frontier>,
    tips: Option<Plan>,
    /// Whether `tips` is the better machine: a guess, until there has been a race.
    prefers_tips: bool,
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
        Ok((frontier.is_some() || tips.is_some()).then_some(Self {
            core,
            frontier,
            tips,
            prefers_tips,
        }))
    }

    /// A guess at its part in the work of its term.
    pub fn size(&self) -> f64 {
        let cost = self.frontier.as_ref().map_or(f64::INFINITY, |frontier| frontier.cost);
        cost.min(self.tips.as_ref().map_or(cost, Plan::cost)).min(1e9)
    }

    fn machine(&self, is_tips: bool) -> Option<Box<dyn Machine + '_>> {
        match (is_tips, &self.tips, &self.frontier) {
            (true, Some(plan), _) => Some(plan.machine(&self.core)),
            (false, _, Some(frontier)) => Some(Box::new(frontier)),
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
            self.machine(self.prefers_tips).expect("a factor has the machine that it prefers");
        let scale = self.scale(&*machine, asked);
        (machine, scale, self.tips.as_ref().filter(|_| self.prefers_tips).map(|plan| &plan.twins))
    }

    /// All its cycles. Both machines run in turns, and the first to end is preferred from then on.
    pub fn count<S: Slot>(
        &mut self,
        asked: Asked,
        means: &mut Means,
    ) -> Result<ByLength<S>, Stopped> {
        let (total, is_tips) = self.race(asked, means)?;
        self.prefers_tips = is_tips;
        Ok(total)
    }

    fn race<S: Slot>(
        &self,
        asked: Asked,
        means: &mut Means,
    ) -> Result<(ByLength<S>, bool), Stopped> {
        let (machine, scale, _) = self.best(asked);
        let mut first = Sweep::<S>::new(&*machine, &scale, means.threads, false);
        let has_rival = self.frontier.is_some() && self.tips.is_some();
        while !first.is_over() && (!has_rival || first.steps < HEAD_START) {
            turn(&mut first, &*machine, means.bytes, means)?;
        }
        if !first.is_over()
            && let Some(rival) = self.machine(!self.prefers_tips)
        {
            let scale = self.scale(&*rival, asked);
            let mut second = Sweep::<S>::new(&*rival, &scale, means.threads, false);
            let mut hope = 0;
            while !first.is_over() {
                // What a bound saves the tips cannot be foreseen. They get a fair try: a part of
                // what the frontier method looks like taking.
                if second.steps < (first.steps / ODDS).max(hope.min(ODDS * first.steps)) {
                    turn(
                        &mut second,
                        &*rival,
                        means.bytes.saturating_sub(first.bytes()).min(means.bytes / 2),
                        means,
                    )?;
                    if second.is_over() {
                        return Ok((
                            uncovered(second.accepted(), rival.cover()),
                            !self.prefers_tips,
                        ));
                    }
                    continue;
                }
                let before = first.steps;
                turn(&mut first, &*machine, means.bytes.saturating_sub(second.bytes()), means)?;
                if let Some(frontier) = self
                    .frontier
                    .as_ref()
                    .filter(|_| !self.prefers_tips && self.core.bound.is_some())
                {
                    hope = hope.max(frontier.outlook(first.level, first.breadth(), before) / 4);
                }
            }
        }
        Ok((uncovered(first.accepted(), machine.cover()), self.prefers_tips))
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
    if cover > 1 {
        total.slots.iter_mut().for_each(|slot| *slot = slot.uncovered(cover));
    }
    total
}

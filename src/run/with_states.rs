//! Runs the states, or for times the bundles, in a race with listing if the plan has one.

use super::by_bundles;
use crate::plan::{Method, Plan, Planner, is_beyond_listing};
use crate::query::Query;
use crate::states::{self, Halt, Natural, Per, Resources, acyclic};
use crate::work::{Stopped, Watch, allowance};

/// A way to the same answer by listing.
pub trait Rival: Send {
    /// Goes on for about so many steps on each thread, and says whether it has its answer.
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped>;

    /// The steps of all threads, and the results, so far.
    fn tally(&self) -> (u64, u64);

    /// Goes on until it has its answer.
    fn finish(&mut self, watch: &Watch) -> Result<(), Stopped> {
        while !self.work(1 << 26, watch)? {}
        Ok(())
    }
}

/// The answer of `by_states`, or `None` once `rival` has its own.
pub fn race<T>(
    (query, planner, plan): (&Query, &Planner, &Plan),
    rival: &mut dyn Rival,
    (threads, watch): (usize, &Watch),
    by_states: impl FnOnce(&mut Resources) -> Result<Option<T>, Stopped>,
) -> Result<Option<T>, Stopped> {
    if matches!(plan.method, Method::States | Method::Bundles) {
        let (mut race, setup) = (
            plan.rival.map(|_| planner.race_with_states(query, plan)),
            4 * query.setup_cost() as u64,
        );
        let trial = planner.trial(query, plan);
        if let Some((race, trial)) = race.as_mut().zip(trial) {
            if rival.work(trial.head_start, watch)? {
                return Ok(None);
            }
            let (steps, results) = rival.tally();
            race.trial = trial.length(query, steps, results, watch)?;
        }
        let (mut listed, mut is_overtaken) = (rival.tally().0, false);
        let mut poll = |steps| {
            watch.spend(steps);
            let Some(race) = &mut race else { return watch.check() };
            race.lead_spends(steps * trial.map_or(1, |trial| trial.price));
            loop {
                race.rival_spends(
                    rival.tally().0 - std::mem::replace(&mut listed, rival.tally().0),
                );
                let Some(owed) = race.owed() else { return watch.check() };
                is_overtaken = rival.work(owed / threads as u64, watch)?;
                if is_overtaken {
                    return Err(Stopped);
                }
            }
        };
        let by_states = |resources: &mut Resources| {
            let answer = by_states(resources)?;
            if answer.is_none() && resources.has_run_out && is_beyond_listing(query, plan, watch)? {
                return Err(watch.give_up_for_memory());
            }
            Ok(answer)
        };
        let outcome = poll(setup)
            .and_then(|()| with_resources(planner, (threads, watch), &mut poll, by_states));
        match outcome {
            Ok(None) => {}
            Err(Stopped) if is_overtaken => return Ok(None),
            outcome => return outcome,
        }
    }
    rival.finish(watch).map(|()| None)
}

/// One row of counts, or one for each length. `None` if it takes listing.
pub fn tally_by_states(
    query: &Query,
    planner: &Planner,
    per: Per,
    resources: &mut Resources,
) -> Result<Option<Vec<Vec<Natural>>>, Stopped> {
    if query.timing().is_some() {
        return by_bundles::tally(query, per, resources);
    } else if per.plain() != per {
        return states::tally_by_length(query, per, resources);
    }
    let counts = match planner.tries_acyclic(query).then(|| acyclic::tally(query, per, resources)) {
        None | Some(Err(Halt::Unfit)) => states::tally(query, per, resources),
        Some(outcome) => Halt::settle(outcome),
    };
    Ok(counts?.map(|counts| vec![counts]))
}

/// Does some work on states with what the planner allows.
pub fn with_resources<T>(
    planner: &Planner,
    (threads, watch): (usize, &Watch),
    poll: &mut (dyn FnMut(u64) -> Result<(), Stopped> + Send),
    work: impl FnOnce(&mut Resources) -> T,
) -> T {
    let bytes = allowance(planner.table_bytes);
    work(&mut Resources {
        chooser: planner,
        bytes,
        has_run_out: false,
        threads,
        poll,
        watch,
        span: (0.0, 1.0),
    })
}

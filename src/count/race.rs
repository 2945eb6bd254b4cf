//! Shares the time between the states and listing, since which is faster is only a guess.
//!
//! Neither ever gets less than a fixed share, so a wrong guess costs a constant factor. All is
//! measured in steps, so on one thread the same side wins on every run.

use crate::query::Query;
use crate::split::estimate;
use crate::states::Resources;
use crate::work::{Stopped, Watch, allowance};

/// The side that looks worse still gets a step for so many of the other's.
const ODDS: u64 = 16;
/// The states get this fraction of what listing looks like taking, before listing is preferred.
const TRIAL: f64 = 0.1;
/// Listing gets no shorter turns than this.
const TURN: u64 = 1 << 16;
/// The size of the estimate of how many results there are.
const POPULATION: usize = 24;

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
    query: &Query,
    rival: &mut dyn Rival,
    (threads, watch): (usize, &Watch),
    by_states: impl FnOnce(&mut Resources) -> Result<Option<T>, Stopped>,
) -> Result<Option<T>, Stopped> {
    if query.suits_states() {
        let mut trial = u64::MAX;
        // Without a bound the states nearly always win. With one, most queries are meant to be listed.
        if query.tuning.list_first && query.max_length.is_some() && !query.has_min_length() {
            if rival.work(4 * query.setup_cost() as u64, watch)? {
                return Ok(None);
            }
            let (steps, results) = rival.tally();
            let each = (steps as f64 / results.max(1) as f64).min(100.0);
            trial = (TRIAL * each * estimate(query, POPULATION, watch)?) as u64;
        }
        let (mut spent, mut is_overtaken) = (0u64, false);
        let mut poll = |steps| {
            spent += steps;
            let owed = if spent > trial { spent.saturating_mul(ODDS) } else { spent / ODDS };
            while query.tuning.list_first && owed > rival.tally().0 + TURN {
                is_overtaken = rival.work((owed - rival.tally().0) / threads as u64, watch)?;
                if is_overtaken {
                    return Err(Stopped);
                }
            }
            watch.check()
        };
        let bytes = allowance(query.tuning.table_bytes);
        let outcome = poll(4 * query.setup_cost() as u64).and_then(|()| {
            by_states(&mut Resources { bytes, threads, poll: &mut poll, watch, span: (0.0, 1.0) })
        });
        match outcome {
            Ok(None) => {}
            Err(Stopped) if is_overtaken => return Ok(None),
            outcome => return outcome,
        }
    }
    rival.finish(watch).map(|()| None)
}

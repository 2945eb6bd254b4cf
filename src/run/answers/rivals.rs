//! Several listings that work toward one answer in turns, each on its own. The first that ends has
//! it.

use super::job::Listing;
use crate::plan::{Contest, Plan};
use crate::work::{Progress, QUANTUM, Race, Report, Stopped, Watch};

/// A turn of the lead is a fraction of all steps so far, since it may have threads to wake.
const TURNS: u64 = 8;

pub struct Rivals<L> {
    listings: Vec<L>,
    /// None until there is more than one listing.
    race: Option<Race>,
    /// The one that had the last turn.
    last: usize,
}

impl<L: Listing> Rivals<L> {
    pub fn new(first: L) -> Self {
        Self { listings: vec![first], race: None, last: 0 }
    }

    /// One listing for each runner of a contest.
    pub fn among(listings: Vec<L>, contest: &Contest) -> Self {
        Self { listings, race: Some(contest.race()), last: 0 }
    }

    /// Adds the runners of a contest, but for its first, which is the listing that it has.
    pub fn enter(&mut self, contest: &Contest, start: impl Fn(&Plan) -> L) {
        self.listings.extend(contest.runners[1..].iter().map(|runner| start(&runner.plan)));
        self.race = (self.listings.len() > 1).then(|| contest.race());
    }

    pub fn first(&mut self) -> &mut L {
        &mut self.listings[0]
    }

    /// Once there is an answer: the place of the listing that has it.
    pub fn winner(&self) -> usize {
        self.last
    }

    pub fn into_winner(mut self) -> L {
        self.listings.swap_remove(self.last)
    }
}

impl<L: Listing> Listing for Rivals<L> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let Self { listings, race, last } = self;
        let Some(race) = race else { return listings[0].work(steps, watch) };
        let mut taken = 0;
        race.try_run(|turn| {
            *last = turn.runner;
            let listing = &mut listings[turn.runner];
            let before = listing.progress();
            let length = turn.owed.unwrap_or(QUANTUM.max(before.steps / TURNS));
            let is_done = listing.work(length.min(steps - taken), watch)?;
            let after = listing.progress();
            let report = Report {
                gains: after.results.saturating_sub(before.results),
                ..Report::of(after.steps - before.steps)
            };
            taken += report.steps.max(1);
            Ok((report, (is_done || taken >= steps).then_some(is_done)))
        })
    }

    fn progress(&self) -> Progress {
        let steps = self.listings.iter().map(|listing| listing.progress().steps).sum();
        Progress { steps, ..self.listings[0].progress() }
    }
}

//! Tallies by listing on several threads, which take parts of the query as they come free.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::by_listing::ByListing;
use super::with_states::Rival;
use crate::plan::{Planner, WORTH_SPLITTING};
use crate::query::{Part, Query};
use crate::states::{Natural, Per};
use crate::work::{OutOfMemory, Stopped, Watch, ensure_memory};

pub struct Workers {
    /// Simplified, once the tally has been planned.
    pub query: Query,
    planner: Planner,
    per: Per,
    /// Each lister, with the share of the results in the part that it has.
    listers: Vec<(ByListing, f64)>,
    /// For how many threads to split, and whether for a progress bar; or once that is done, the
    /// parts.
    to_split: Option<(usize, bool)>,
    parts: Vec<(Part, f64)>,
    taken: AtomicUsize,
    /// The steps before the split, which were in vain.
    lost: u64,
}

impl Workers {
    pub fn new(query: Query, planner: Planner, per: Per) -> Self {
        let listers = vec![(ByListing::new(&query, planner, per), 1.0)];
        Self {
            query,
            planner,
            per,
            listers,
            to_split: None,
            parts: Vec::new(),
            taken: 0.into(),
            lost: 0,
        }
    }

    /// Lets it use the threads of the current pool. With `progress`, parts are small.
    pub fn enlarge(&mut self, threads: usize, progress: bool) {
        self.to_split = (threads > 1 || progress).then_some((threads, progress));
    }

    /// Works for at most about `steps` beyond its setup, in short stretches, and says whether it is
    /// done.
    pub fn try_within(&mut self, steps: u64) -> bool {
        let (lister, _) = &mut self.listers[0];
        let end = steps + self.query.setup_cost() as u64;
        while !lister.is_done() && lister.steps() < end && lister.stretch() < steps {
            lister.work();
        }
        lister.is_done()
    }

    /// One row of counts, or one for each length.
    pub fn into_rows(self) -> Result<Vec<Vec<Natural>>, OutOfMemory> {
        let mut sums: Vec<Vec<u64>> = Vec::new();
        for (lister, _) in self.listers {
            let rows = lister.into_rows()?;
            sums.resize(sums.len().max(rows.len()), Vec::new());
            for (sum, mut row) in sums.iter_mut().zip(rows) {
                if sum.len() < row.len() {
                    std::mem::swap(sum, &mut row);
                }
                sum.iter_mut().zip(row).for_each(|(sum, count)| *sum += count);
            }
        }
        ensure_memory(32 * sums.iter().map(Vec::len).sum::<usize>())?;
        Ok(sums.into_iter().map(|row| row.into_iter().map(Natural::from).collect()).collect())
    }

    fn split_after(&self) -> u64 {
        let usual = WORTH_SPLITTING + self.query.graph.size() as u64;
        if self.to_split.is_none() {
            u64::MAX
        } else {
            usual * u64::from(self.planner.lists_first())
        }
    }
}

impl Rival for Workers {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        // While the states take most of the steps, a split is likely to be in vain.
        if self.tally().0 >= self.split_after()
            && (steps >= 1 << 24 || 4 * self.tally().0 >= watch.steps())
            && let Some((threads, progress)) = self.to_split.take()
        {
            self.parts = self.planner.parts(&self.query, threads, progress, watch)?.list;
            self.lost = self.tally().0;
            let nothing = self.query.clone().within(Part::none());
            self.listers = (0..threads)
                .map(|_| (ByListing::new(&nothing, self.planner, self.per), 0.0))
                .collect();
        }
        let steps = steps.min(self.split_after().saturating_sub(self.tally().0)).max(1);
        let Self { query, parts, taken, listers, .. } = self;
        let work = |(lister, share): &mut (ByListing, f64)| {
            let end = lister.steps().saturating_add(steps);
            while lister.steps() < end {
                watch.check()?;
                lister.work();
                if lister.is_done() {
                    watch.advance(std::mem::take(share));
                    let Some((part, next)) = parts.get(taken.fetch_add(1, Relaxed)) else {
                        return Ok(true);
                    };
                    lister.go_on_to(query.clone().within(part.clone()));
                    *share = *next;
                }
            }
            Ok(false)
        };
        match &mut listers[..] {
            [alone] => work(alone),
            all => all.par_iter_mut().map(work).try_reduce(|| true, |a, b| Ok(a && b)),
        }
    }

    fn tally(&self) -> (u64, u64) {
        let add = |(steps, results), (lister, _): &(ByListing, f64)| {
            (steps + lister.steps(), results + lister.results)
        };
        self.listers.iter().fold((self.lost, 0), add)
    }
}

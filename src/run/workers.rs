//! Tallies by listing on several threads, which take parts of the query as they come free.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::by_listing::ByListing;
use super::with_states::Rival;
use crate::plan::Planner;
use crate::query::{Part, Query};
use crate::special::ShortCycles;
use crate::split::{split_by_degree, split_with};
use crate::states::{Natural, Per};
use crate::work::{Stopped, Watch};

/// One thread lists for this many steps before the query is split, which takes some tens of
/// milliseconds.
const WORTH_SPLITTING: u64 = 1 << 22;
const PARTS_PER_THREAD: usize = 32;
const PARTS_FOR_PROGRESS: usize = 500;
/// Threads take parts as they come free, so a rough estimate is enough.
const POPULATION_PER_PART: usize = 4;

pub struct Workers {
    /// Simplified, once the tally has been planned.
    pub query: Query,
    planner: Planner,
    per: Per,
    /// Each lister, with the share of the results in the part that it has.
    listers: Vec<(ByListing, f64)>,
    /// Into how many parts to split, and for how many threads; or once that is done, the parts.
    to_split: Option<(usize, usize)>,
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
        let n = (PARTS_PER_THREAD * threads).max(if progress { PARTS_FOR_PROGRESS } else { 0 });
        self.to_split = (threads > 1 || progress).then_some((n, threads));
    }

    /// Works for at most about `steps` in all, in short stretches, and says whether it is done.
    pub fn try_within(&mut self, steps: u64) -> bool {
        let (lister, _) = &mut self.listers[0];
        while !lister.is_done() && lister.steps() + lister.stretch() < steps {
            lister.work();
        }
        lister.is_done()
    }

    pub fn into_counts(self) -> Vec<Natural> {
        let mut sum: Vec<u64> = Vec::new();
        for counts in self.listers.into_iter().map(|(lister, _)| lister.into_counts()) {
            sum.resize(counts.len().max(sum.len()), 0);
            sum.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        sum.into_iter().map(Natural::from).collect()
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
        if self.tally().0 >= self.split_after()
            && let Some((n, threads)) = self.to_split.take()
        {
            self.parts = if ShortCycles::applies(&self.query) {
                split_by_degree(&self.query, n)
            } else {
                split_with(&self.query, n, POPULATION_PER_PART * n, watch)?
            };
            self.lost = self.tally().0;
            let nothing =
                self.query.clone().within(Part { from: Vec::new(), to: Some(Vec::new()) });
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

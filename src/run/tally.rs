//! A count or tally: first a brief try at listing, and then its plan, on all threads.

use std::num::NonZeroUsize;

use num_bigint::BigUint;
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

use super::with_states::{Rival, race, tally_by_states};
use super::workers::Workers;
use crate::plan::{Ask, BRIEF, Method, Planner};
use crate::query::Query;
use crate::special::WalkCounts;
use crate::states::{Natural, Per};
use crate::work::{Stopped, Watch, ensure_memory};

const STACK_BYTES: usize = 4 << 20;

/// The counts of a tally.
pub type Rows = Vec<Option<Vec<Natural>>>;

/// Why a tally has no answer.
#[derive(Debug)]
pub enum TallyError {
    /// The watch stopped it.
    Stopped,
    /// There is no memory even for listing.
    OutOfMemory,
    /// The system would not start its threads.
    Threads(ThreadPoolBuildError),
}

impl From<Stopped> for TallyError {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// A count or tally that is under way.
pub struct Tally {
    query: Query,
    planner: Planner,
    per: Per,
    progress: bool,
    workers: Workers,
}

impl Tally {
    /// Does no work yet. With `progress`, [`Watch::fraction`] moves in small steps.
    pub fn new(query: Query, planner: Planner, per: Per, progress: bool) -> Self {
        Self { workers: Workers::new(query.clone(), planner, per), query, planner, per, progress }
    }

    /// The memory that the answer takes, with the counts that lead to it.
    pub fn bytes(query: &Query, per: Per) -> usize {
        64 * match per.plain() {
            Per::Node => query.graph.vertex_count(),
            Per::Edge => query.graph.edge_count(),
            _ => 0,
        }
    }

    /// Works for a millisecond or so, and says whether that was enough. If so, `finish` returns at
    /// once and starts no thread.
    pub fn try_briefly(&mut self) -> bool {
        self.planner.lists_briefly(&self.query) && self.workers.try_within(BRIEF)
    }

    /// Does the rest of the work, for a tally that is not by length.
    pub fn finish(self, threads: NonZeroUsize, watch: &Watch) -> Result<Vec<Natural>, TallyError> {
        Ok(self.finish_by(threads, watch)?.0.into_iter().flatten().next().unwrap_or_default())
    }

    /// The same for any tally, with the method that gave the answer, or `None` for listing. A tally
    /// by length has a row for each length, which is `None` if no result has that length.
    pub fn finish_by(
        mut self,
        threads: NonZeroUsize,
        watch: &Watch,
    ) -> Result<(Rows, Option<Method>), TallyError> {
        let (mut by_states, mut method) = (None, Method::States);
        if !self.try_briefly() {
            ensure_memory(self.query.search_bytes()).map_err(|_| TallyError::OutOfMemory)?;
            let plan = self.planner.plan(&mut self.query, Ask::Tally(self.per));
            if plan.method == Method::WalkCounts {
                return Ok((vec![Some(self.by_walks(watch)?)], Some(plan.method)));
            }
            method = plan.method;
            let Self { query, planner, per, workers, progress } = &mut self;
            let fits = |&n: &usize| {
                ensure_memory((n + 1).saturating_mul(query.search_bytes() + STACK_BYTES)).is_ok()
            };
            let threads = (1..=threads.get()).rev().find(fits).ok_or(TallyError::OutOfMemory)?;
            workers.enlarge(threads, *progress);
            workers.query = query.clone();
            let mut work = || {
                race((query, planner, &plan), workers, (threads, watch), |resources| {
                    tally_by_states(query, planner, *per, resources)
                })
            };
            // A pool of its own: the threads of a global one would be missing after a `fork`.
            let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
            by_states = match pool.transpose().map_err(TallyError::Threads)? {
                Some(pool) => pool.install(work),
                None => work(),
            }?;
        }
        watch.reach(1.0);
        watch.spend(self.workers.tally().0);
        let method = by_states.is_some().then_some(method);
        let hidden = if by_states.is_some() { self.query.hidden_length() } else { 0 };
        let mut rows = by_states
            .map_or_else(|| self.workers.into_rows(), Ok)
            .map_err(|_| TallyError::OutOfMemory)?;
        let ([vertices, edges], is_by_length) =
            (self.query.shown_sizes(), self.per.plain() != self.per);
        match self.per {
            Per::Length => {
                rows.iter_mut().for_each(|row| drop(row.drain(..row.len().min(hidden as usize))))
            }
            _ if is_by_length => drop(rows.drain(..rows.len().min(hidden as usize))),
            _ => {}
        }
        let shown = |mut row: Vec<Natural>| {
            let is_there = !(is_by_length && row.is_empty());
            match self.per.plain() {
                Per::Node => row.truncate(vertices),
                Per::Edge => row.truncate(edges),
                _ => {}
            }
            is_there.then_some(row)
        };
        Ok((rows.into_iter().map(shown).collect(), method))
    }

    fn by_walks(&self, watch: &Watch) -> Result<Vec<Natural>, TallyError> {
        let mut counts = WalkCounts::count(&self.query, watch)?;
        if self.per == Per::Query {
            counts = vec![counts.iter().sum()];
        }
        watch.reach(1.0);
        Ok(counts.into_iter().map(|count| BigUint::from(count).into()).collect())
    }
}

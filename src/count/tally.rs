//! Counts and tallies: chooses between listing and states, and puts the threads to work.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::Natural;
use super::by_listing::ByListing;
use super::by_states::{self, Resources};
use crate::query::Query;
use crate::split::split_with;
use crate::work::{Stopped, Watch, allowance, ensure_memory};

/// Listing gets this many steps before anything is planned: about a millisecond.
const BRIEF: u64 = 1 << 18;
/// And this many before the query is split, which takes some tens of milliseconds.
const WORTH_SPLITTING: u64 = 1 << 22;
/// While a shared count runs, listing gets a turn after this many of its polls.
const POLLS_PER_TURN: usize = 16;

/// Planning a shared count takes up to this many times the memory of a search.
const PLANNING: usize = 4;
const STACK_BYTES: usize = 4 << 20;

const PARTS_PER_THREAD: usize = 32;
const PARTS_FOR_PROGRESS: usize = 500;
/// Threads take parts as they come free, so a rough sample is enough.
const POPULATION_PER_PART: usize = 4;

/// What a tally has a number for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Per {
    /// The results: one number.
    Query,
    /// The results of each length, from 0. There may be zeros at the end, or none.
    Length,
    /// The results that use each vertex.
    Node,
    /// The results that use each edge.
    Edge,
}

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
    per: Per,
    /// Whether to take some trouble so that [`Watch::fraction`] moves in small steps.
    progress: bool,
    counter: ByListing,
}

impl Tally {
    /// Does no work yet. With `progress`, [`Watch::fraction`] moves in small steps.
    pub fn new(query: Query, per: Per, progress: bool) -> Self {
        Self { counter: ByListing::new(&query, per), query, per, progress }
    }

    /// The memory that the answer takes, with the counts that lead to it.
    pub fn bytes(query: &Query, per: Per) -> usize {
        64 * match per {
            Per::Query | Per::Length => 0,
            Per::Node => query.graph.vertex_count(),
            Per::Edge => query.graph.edge_count(),
        }
    }

    /// Works for a millisecond or so, and says whether that was enough. If so, `finish` returns at
    /// once and starts no thread.
    pub fn try_briefly(&mut self) -> bool {
        let counter = &mut self.counter;
        while self.query.tuning.list_first
            && !counter.is_done()
            && counter.search().steps() + counter.search().stretch() < BRIEF
        {
            counter.work();
        }
        counter.is_done()
    }

    /// Does the rest of the work.
    pub fn finish(
        mut self,
        threads: NonZeroUsize,
        watch: &Watch,
    ) -> Result<Vec<Natural>, TallyError> {
        if self.try_briefly() {
            return Ok(self.counter.into_counts());
        }
        let threads = Self::affordable(threads, self.query.search_bytes())?;
        // A pool of its own: the threads of a global one would be missing after a `fork`.
        let pool = ThreadPoolBuilder::new().num_threads(threads.get()).build();
        let pool = pool.map_err(TallyError::Threads)?;
        match self.share(&pool, watch)? {
            Some(counts) => Ok(counts),
            None => Ok(self.list(&pool, watch)?),
        }
    }

    /// As many of `threads` as there is memory for, if each takes `bytes` and a stack.
    fn affordable(threads: NonZeroUsize, bytes: usize) -> Result<NonZeroUsize, TallyError> {
        let fits = |&n: &usize| ensure_memory((n + 1).saturating_mul(bytes + STACK_BYTES)).is_ok();
        (1..=threads.get())
            .rev()
            .find(fits)
            .and_then(NonZeroUsize::new)
            .ok_or(TallyError::OutOfMemory)
    }

    /// Counts without listing, if that suits the query. Whether it does is a guess, so listing
    /// goes on beside it with a small share of the time, and ends it by finishing first.
    fn share(&mut self, pool: &ThreadPool, watch: &Watch) -> Result<Option<Vec<Natural>>, Stopped> {
        let (rival, polls) = (Mutex::new(&mut self.counter), AtomicUsize::new(1));
        let overtaken = Watch::default();
        let poll = || {
            if self.query.tuning.list_first
                && polls.fetch_add(1, Relaxed).is_multiple_of(POLLS_PER_TURN)
                && let Ok(mut counter) = rival.try_lock()
            {
                counter.work();
                if counter.is_done() {
                    overtaken.stop();
                }
            }
            watch.check().and(overtaken.check())
        };
        if ensure_memory(PLANNING * self.query.search_bytes()).is_err() {
            return Ok(None);
        }
        let resources = Resources {
            table_bytes: allowance(self.query.tuning.table_bytes) / pool.current_num_threads(),
            may_decline: self.query.tuning.list_first,
            poll: &poll,
            watch,
        };
        let counts = pool.install(|| by_states::tally(&self.query, self.per, &resources));
        watch.check()?;
        Ok(counts.unwrap_or(None))
    }

    fn list(mut self, pool: &ThreadPool, watch: &Watch) -> Result<Vec<Natural>, Stopped> {
        let (progress, list_first) = (self.progress, self.query.tuning.list_first);
        let threads = pool.current_num_threads();
        let alone = match (threads, progress) {
            (1, false) => u64::MAX,
            _ if list_first => WORTH_SPLITTING + self.query.graph.size() as u64,
            _ => 0,
        };
        run(&mut self.counter, alone, watch)?;
        if self.counter.is_done() {
            return Ok(self.counter.into_counts());
        }
        drop(self.counter);

        let n = (PARTS_PER_THREAD * threads).max(if progress { PARTS_FOR_PROGRESS } else { 0 });
        let parts = split_with(&self.query, n, POPULATION_PER_PART * n, watch)?;
        let taken = AtomicUsize::new(0);
        let tallies = pool.broadcast(|_| {
            let mut counter = ByListing::new(&self.query, self.per);
            while let Some((part, share)) = parts.get(taken.fetch_add(1, Relaxed)) {
                counter.go_on_to(self.query.clone().within(part.clone()));
                run(&mut counter, u64::MAX, watch)?;
                watch.advance(*share);
            }
            Ok(counter.into_counts())
        });
        let mut sum = Vec::new();
        for counts in tallies {
            let counts = counts?;
            sum.resize(counts.len().max(sum.len()), Natural::default());
            sum.iter_mut().zip(&counts).for_each(|(sum, count)| sum.add(count));
        }
        Ok(sum)
    }
}

/// Lists until the search is done, or has taken `steps` in all.
fn run(counter: &mut ByListing, steps: u64, watch: &Watch) -> Result<(), Stopped> {
    while !counter.is_done() && counter.search().steps() < steps {
        watch.check()?;
        counter.work();
    }
    Ok(())
}

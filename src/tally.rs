//! Counts and tallies: chooses between listing and sharing, and puts the threads to work.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::count::Count;
use crate::counter::{Counter, Kind};
use crate::memory;
use crate::query::Query;
use crate::sharing::{self, Resources};
use crate::split::split_with;
use crate::watch::{Stopped, Watch};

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

/// How a tally is done. Its answer does not depend on this.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The cap on the tables of shared sub-searches, for all threads together.
    pub table_bytes: usize,
    /// Whether to take some trouble so that [`Watch::fraction`] moves in small steps.
    pub progress: bool,
    /// Whether to try listing first, as is best for small answers. Tests turn it off.
    pub list_first: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { table_bytes: 1 << 30, progress: false, list_first: true }
    }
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
    kind: Kind,
    options: Options,
    counter: Counter,
}

impl Tally {
    /// Does no work yet.
    pub fn new(query: Query, kind: Kind, options: Options) -> Self {
        Self { counter: Counter::new(&query, kind), query, kind, options }
    }

    /// The memory that the answer takes, with the counts that lead to it.
    pub fn bytes(query: &Query, kind: Kind) -> usize {
        64 * match kind {
            Kind::Total | Kind::Lengths => 0,
            Kind::Nodes => query.graph.vertex_count(),
            Kind::Edges => query.graph.edge_count(),
        }
    }

    /// Works for a millisecond or so, and says whether that was enough. If so, `finish` returns at
    /// once and starts no thread.
    pub fn try_briefly(&mut self) -> bool {
        let counter = &mut self.counter;
        while self.options.list_first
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
    ) -> Result<Vec<Count>, TallyError> {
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
        let fits = |&n: &usize| memory::ensure((n + 1).saturating_mul(bytes + STACK_BYTES)).is_ok();
        (1..=threads.get())
            .rev()
            .find(fits)
            .and_then(NonZeroUsize::new)
            .ok_or(TallyError::OutOfMemory)
    }

    /// Counts without listing, if that suits the query. Whether it does is a guess, so listing
    /// goes on beside it with a small share of the time, and ends it by finishing first.
    fn share(&mut self, pool: &ThreadPool, watch: &Watch) -> Result<Option<Vec<Count>>, Stopped> {
        let (rival, polls) = (Mutex::new(&mut self.counter), AtomicUsize::new(1));
        let overtaken = Watch::default();
        let poll = || {
            if self.options.list_first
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
        if memory::ensure(PLANNING * self.query.search_bytes()).is_err() {
            return Ok(None);
        }
        let resources = Resources {
            table_bytes: memory::allowance(self.options.table_bytes) / pool.current_num_threads(),
            may_decline: self.options.list_first,
            poll: &poll,
            watch,
        };
        let counts = pool.install(|| sharing::tally(&self.query, self.kind, &resources));
        watch.check()?;
        Ok(counts.unwrap_or(None))
    }

    fn list(mut self, pool: &ThreadPool, watch: &Watch) -> Result<Vec<Count>, Stopped> {
        let Options { progress, list_first, .. } = self.options;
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
            let mut counter = Counter::new(&self.query, self.kind);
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
            sum.resize(counts.len().max(sum.len()), Count::default());
            sum.iter_mut().zip(&counts).for_each(|(sum, count)| sum.add(count));
        }
        Ok(sum)
    }
}

/// Lists until the search is done, or has taken `steps` in all.
fn run(counter: &mut Counter, steps: u64, watch: &Watch) -> Result<(), Stopped> {
    while !counter.is_done() && counter.search().steps() < steps {
        watch.check()?;
        counter.work();
    }
    Ok(())
}

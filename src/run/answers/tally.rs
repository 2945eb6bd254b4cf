//! A count, a tally or a sum: first a brief try at listing, and then its plan, on all threads.

use std::num::NonZeroUsize;

use rayon::ThreadPoolBuilder;

use super::answer::Answer;
use super::combining::tally_by;
use super::job::{Job, Listing, NoAnswer};
use super::rivals::Rivals;
use super::workers::Workers;
use crate::count::{Counts, Per};
use crate::plan::{Ask, Plan, Planner};
use crate::reduce::Problem;
use crate::work::{OutOfMemory, Watch, ensure_memory};

const STACK_BYTES: usize = 4 << 20;

/// One that is under way. A sum has the factors of its problem, and its `Per` is by ends just if its
/// answer is `Pairs`.
pub struct Tally<A: Answer = Counts> {
    problem: Problem,
    planner: Planner,
    per: Per,
    has_progress_bar: bool,
    listings: Rivals<Workers<A::Notes>>,
}

impl<A: Answer> Tally<A> {
    /// Does no work yet. With a progress bar, [`Watch::fraction`] moves in small steps.
    pub fn new(
        query: impl Into<Problem>,
        planner: Planner,
        per: Per,
        has_progress_bar: bool,
    ) -> Self {
        let asked = query.into();
        let problem = planner.unread_for_answer(&asked).map_or(asked, |unread| unread.problem);
        Self {
            listings: Rivals::new(Workers::new(&problem, planner, per)),
            problem,
            planner,
            per,
            has_progress_bar,
        }
    }

    /// The memory that the answer takes, with the counts that lead to it.
    pub fn bytes(problem: &Problem, per: Per) -> usize {
        per.width(problem) * if problem.factors.are_ones() { 64 } else { 128 }
    }

    /// Works for a millisecond or so, and says whether that was enough. If so, `finish` returns at
    /// once and starts no thread.
    pub fn try_briefly(&mut self) -> bool {
        let steps = self.planner.brief_listing(&self.problem, Ask::Tally(self.per));
        steps.is_some_and(|steps| self.listings.first().try_within(steps))
    }

    /// Does the rest of the work.
    pub fn finish(mut self, threads: NonZeroUsize, watch: &Watch) -> Result<A, NoAnswer> {
        let counts = if self.try_briefly() { None } else { self.by_plan(threads.get(), watch)? };
        watch.reach(1.0);
        watch.spend(self.listings.progress().steps);
        match counts {
            Some(counts) => Ok(counts),
            None => Ok(self.listings.into_winner().into_answer()?),
        }
    }

    /// `None` if a listing has the answer.
    fn by_plan(&mut self, most_threads: usize, watch: &Watch) -> Result<Option<A>, NoAnswer> {
        let Self { problem, planner, per, listings, has_progress_bar } = self;
        ensure_memory(problem.search_bytes())?;
        let ask = Ask::Tally(*per);
        let plan = planner.plan(problem, ask);
        let fits = |&n: &usize| {
            ensure_memory((n + 1).saturating_mul(problem.search_bytes() + STACK_BYTES)).is_ok()
        };
        let most_threads = if plan.is_for_one_thread() { 1 } else { most_threads };
        let threads = (1..=most_threads).rev().find(fits).ok_or(OutOfMemory)?;
        listings.first().enlarge(problem, threads, *has_progress_bar);
        let rival = |plan: &Plan| Workers::following(problem, *planner, plan, *per);
        listings.enter(&planner.listings(problem, ask), rival);
        let job = Job { problem, planner, ask, threads, watch };
        let mut work = || tally_by(&plan, &job, *per, listings);
        if threads == 1 {
            return work();
        }
        // A pool of its own: the threads of a global one would be missing after a `fork`.
        ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map_err(NoAnswer::Threads)?
            .install(work)
    }
}

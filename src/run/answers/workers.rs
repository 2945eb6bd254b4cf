//! Tallies by listing on several threads, which take parts of the query as they come free.

use super::by_listing::ByListing;
use super::job::Listing;
use super::notes::Notes;
use crate::count::Per;
use crate::plan::{Ask, Plan, Planner};
use crate::query::Part;
use crate::reduce::Problem;
use crate::work::{OutOfMemory, PartQueue, Progress, Stopped, Watch, Worker};

pub struct Workers<N> {
    /// Simplified, once the tally has been planned.
    problem: Problem,
    planner: Planner,
    pub plan: Plan,
    per: Per,
    workers: Vec<ByListing<N>>,
    /// The split that is still to be made.
    split: Option<Split>,
    /// Each part, with its share of the results.
    queue: PartQueue<(Problem, f64)>,
    /// The steps before the split, which were in vain.
    lost: u64,
}

struct Split {
    threads: usize,
    has_progress_bar: bool,
}

impl<N: Notes> Workers<N> {
    pub fn new(problem: &Problem, planner: Planner, per: Per) -> Self {
        Self::following(problem, planner, &Plan::Later(Ask::Exhaust), per)
    }

    pub fn following(problem: &Problem, planner: Planner, plan: &Plan, per: Per) -> Self {
        Self {
            plan: plan.clone(),
            problem: problem.clone(),
            planner,
            per,
            workers: vec![ByListing::new(problem.clone(), planner, plan, per, 1.0)],
            split: None,
            queue: PartQueue::new(Vec::new()),
            lost: 0,
        }
    }

    /// Lets it use the threads of the current pool, on the parts of the simplified problem.
    pub fn enlarge(&mut self, problem: &Problem, threads: usize, has_progress_bar: bool) {
        self.problem = problem.clone();
        if threads > 1 || has_progress_bar {
            self.split = Some(Split { threads, has_progress_bar });
        }
    }

    /// Works for at most about `steps` beyond its setup, in short stretches, and says whether it is
    /// done.
    pub fn try_within(&mut self, steps: u64) -> bool {
        let worker = &mut self.workers[0];
        let end = steps + self.problem.setup_cost() as u64;
        while !worker.is_done && worker.steps() < end && worker.stretch() < steps {
            worker.work_until_pause();
        }
        worker.is_done
    }

    pub fn into_answer(self) -> Result<N::Answer, OutOfMemory> {
        let notes = self.workers.into_iter().map(|worker| worker.notes).collect();
        N::answer(notes, &self.problem, self.per)
    }

    fn split_up(&mut self, split: Split, watch: &Watch) -> Result<(), Stopped> {
        let Self { problem, planner, plan, per, .. } = &*self;
        let parts = planner.parts(problem, split.threads, split.has_progress_bar, watch)?.list;
        let within = |part| problem.clone().within(part);
        let workers = (0..split.threads)
            .map(|_| ByListing::new(within(Part::none()), *planner, plan, *per, 0.0))
            .collect();
        self.queue =
            PartQueue::new(parts.into_iter().map(|(part, share)| (within(part), share)).collect());
        self.lost = self.progress().steps;
        self.workers = workers;
        Ok(())
    }
}

impl<N: Notes> Listing for Workers<N> {
    fn work(&mut self, mut steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let taken = self.progress().steps;
        let until_split = self.planner.steps_before_split(&self.problem).saturating_sub(taken);
        // While the states take most of the steps, a split is likely to be in vain.
        let is_due = until_split == 0 && (steps >= 1 << 24 || 4 * taken >= watch.steps());
        if let Some(split) = self.split.take_if(|_| is_due) {
            self.split_up(split, watch)?;
        } else if self.split.is_some() {
            steps = steps.min(until_split);
        }
        self.queue.serve_all(&mut self.workers, steps.max(1), watch)
    }

    fn progress(&self) -> Progress {
        Progress {
            steps: self.lost + self.workers.iter().map(ByListing::steps).sum::<u64>(),
            results: self.workers.iter().map(|worker| worker.notes.results()).sum(),
        }
    }
}

//! One thread of a tally by listing: a search, and its notes.

use super::notes::Notes;
use crate::count::Per;
use crate::plan::{Fate, Method, Plan, Planner};
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{Outcome, Watch, Worker};

pub struct ByListing<N> {
    search: Search,
    planner: Planner,
    plan: Plan,
    per: Per,
    pub notes: N,
    /// The steps of the searches before this one.
    earlier: u64,
    pub is_done: bool,
    /// The share of all results that its part has.
    share: f64,
}

impl<N: Notes> Worker<(Problem, f64)> for ByListing<N> {
    fn work(&mut self, watch: &Watch) -> bool {
        self.work_until_pause();
        if self.is_done {
            watch.advance(std::mem::take(&mut self.share));
        }
        self.is_done
    }

    /// It adds to the same notes.
    fn start(&mut self, (part, share): &(Problem, f64)) {
        self.earlier += self.search.steps();
        self.search = Self::search(part.clone(), self.planner, &self.plan, self.per);
        self.share = *share;
        self.is_done = false;
    }

    fn steps(&self) -> u64 {
        self.earlier + self.search.steps()
    }
}

impl<N: Notes> ByListing<N> {
    pub fn new(problem: Problem, planner: Planner, plan: &Plan, per: Per, share: f64) -> Self {
        Self {
            notes: N::new(&problem, per),
            search: Self::search(problem, planner, plan, per),
            plan: plan.clone(),
            planner,
            per,
            earlier: 0,
            is_done: false,
            share,
        }
    }

    fn search(problem: Problem, planner: Planner, plan: &Plan, per: Per) -> Search {
        let in_bulk = planner.counts_in_bulk(&problem, per);
        let mut search = Search::following(problem.output(N::output(per)), planner, plan);
        if in_bulk {
            search.count_in_bulk();
        }
        search
    }

    /// About how many steps may pass before the next pause.
    pub fn stretch(&self) -> u64 {
        self.search.stretch()
    }

    pub fn work_until_pause(&mut self) {
        self.is_done = self.notes.take(&mut self.search) == Outcome::Done;
        for (length, unseen) in self.search.take_unseen() {
            self.planner.note(Method::BulkCounts, Fate::Listed);
            self.notes.take_unseen(length, unseen);
        }
    }
}

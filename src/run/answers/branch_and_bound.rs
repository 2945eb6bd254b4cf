//! The longest result by a listing that skips what cannot beat the best so far.

use super::job::Listing;
use crate::graph::{Edge, Output};
use crate::plan::{Ask, Plan, Planner};
use crate::query::{Reading, Side};
use crate::reduce::Problem;
use crate::run::search::{Search, Walk};
use crate::work::{Outcome, Progress, Stopped, Watch, refold};

pub struct BranchAndBound<'a> {
    problem: &'a Problem,
    planner: Planner,
    search: Search,
    /// The steps of an earlier search.
    earlier: u64,
    /// The worth of each prefix of the last result.
    sums: Vec<i128>,
    pub best: Option<Reading>,
    best_worth: i128,
    /// No result is worth more, by the bounds on its weight.
    most_worth: i128,
    results: u64,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(problem: &'a Problem, planner: Planner, plan: &Plan) -> Self {
        let mut listed = problem.clone().output(Output::Edges);
        // The other plans are rivals that do without the bound.
        if problem.is_weighted && matches!(plan, Plan::Later(Ask::Exhaust)) {
            listed.edit_weight(Side::AtLeast, |total| total.is_sought = true);
        }
        let search = Search::following(listed, planner, plan);
        Self {
            problem,
            planner,
            search,
            earlier: 0,
            sums: Vec::new(),
            best: None,
            best_worth: i128::MIN,
            most_worth: problem.greatest_weight().unwrap_or(i128::MAX),
            results: 0,
        }
    }

    /// Notes the search's result, and says whether a better one can still come.
    #[inline]
    fn note(&mut self) -> bool {
        let Self { problem, search, sums, .. } = self;
        let Walk { start, edges, kept } = search.walk();
        refold(sums, edges, kept, |sum, edge| sum.unwrap_or(0) + problem.worth(Edge(edge)));
        let worth = sums.last().copied().unwrap_or(0);
        if worth <= self.best_worth {
            return true;
        }
        self.best_worth = worth;
        self.best.get_or_insert_default().follow(&problem.graph, start, edges, 0);
        if problem.is_weighted {
            search.want_at_most(-worth - 1);
            return worth < self.most_worth;
        }
        let length = edges.len() as u32;
        search.want_only_longer();
        if length + 1 == problem.longest() {
            // One length is left, and a query for that alone can rule out more.
            let mut last = problem.clone().output(Output::Edges);
            last.min_length = length + 1;
            self.earlier += search.steps();
            *search = Search::following(last, self.planner, &Plan::Later(Ask::Longer));
        }
        length < problem.longest()
    }
}

impl Listing for BranchAndBound<'_> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let end = self.progress().steps.saturating_add(steps);
        loop {
            match self.search.advance() {
                Outcome::Paused if self.progress().steps >= end => return Ok(false),
                Outcome::Paused => watch.check()?,
                Outcome::Found if self.note() => self.results += 1,
                _ => return Ok(true),
            }
        }
    }

    fn progress(&self) -> Progress {
        Progress { steps: self.earlier + self.search.steps(), results: self.results }
    }
}

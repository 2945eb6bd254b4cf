//! Tallies by listing: runs a search and looks only at what each result changes.

use super::by_length::LengthTally;
use crate::count::{Counts, Per};
use crate::graph::Output;
use crate::plan::{Fate, Method, Plan, Planner};
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{OutOfMemory, Outcome, Watch, Worker};

/// The counts fit in 64 bits, because a step stands for no more results than there are edges.
pub struct ByListing {
    search: Search,
    planner: Planner,
    plan: Plan,
    per: Per,
    counts: Vec<u64>,
    by_length: LengthTally,
    pub results: u64,
    /// The steps of the searches before this one.
    earlier: u64,
    /// The items of the last result, each with the number of results before it was put there.
    standing: Vec<(u32, u64)>,
    pub is_done: bool,
    /// The share of all results that its part has.
    share: f64,
}

impl Worker<(Problem, f64)> for ByListing {
    fn work(&mut self, watch: &Watch) -> bool {
        self.work_until_pause();
        if self.is_done {
            watch.advance(std::mem::take(&mut self.share));
        }
        self.is_done
    }

    /// It adds to the same counts.
    fn start(&mut self, (part, share): &(Problem, f64)) {
        self.earlier += self.search.steps();
        self.search = search(part.clone(), self.planner, &self.plan, self.per);
        self.share = *share;
        self.is_done = false;
    }

    fn steps(&self) -> u64 {
        self.earlier + self.search.steps()
    }
}

impl ByListing {
    pub fn new(problem: Problem, planner: Planner, plan: &Plan, per: Per, share: f64) -> Self {
        let width = per.width(&problem);
        Self {
            search: search(problem, planner, plan, per),
            plan: plan.clone(),
            planner,
            per,
            counts: vec![0; if matches!(per, Per::Node | Per::Edge) { width } else { 0 }],
            by_length: LengthTally::new(width),
            results: 0,
            earlier: 0,
            standing: Vec::new(),
            is_done: false,
            share,
        }
    }

    /// About how many steps may pass before the next pause.
    pub fn stretch(&self) -> u64 {
        self.search.stretch()
    }

    pub fn work_until_pause(&mut self) {
        match self.per {
            Per::Query => self.work_with(|_| {}),
            Per::Length => self.work_with(Self::note_length),
            Per::Node | Per::Edge => self.work_with(Self::note_items),
            Per::NodeByLength | Per::EdgeByLength => {
                self.work_with(|Self { search, by_length, .. }| {
                    by_length.note(search.result(), search.unchanged(), search.length());
                })
            }
        }
        self.is_done |= self.by_length.has_failed;
        for (length, count) in self.search.take_unseen() {
            self.planner.note(Method::BulkCounts, Fate::Listed);
            self.results += count;
            if self.per == Per::Length {
                self.counts.resize(self.counts.len().max(length + 1), 0);
                self.counts[length] += count;
            }
        }
    }

    #[inline]
    fn work_with(&mut self, note: impl Fn(&mut Self)) {
        loop {
            match self.search.advance() {
                Outcome::Found => note(self),
                outcome => {
                    self.is_done = outcome == Outcome::Done;
                    return;
                }
            }
            self.results += 1;
        }
    }

    #[inline]
    fn note_length(&mut self) {
        let length = self.search.result().len();
        if length >= self.counts.len() {
            self.counts.resize(length + 1, 0);
        }
        self.counts[length] += 1;
    }

    /// An item is credited when it leaves, with all the results that it stood through.
    #[inline]
    fn note_items(&mut self) {
        let unchanged = self.search.unchanged();
        self.credit_from(unchanged);
        self.standing
            .extend(self.search.result()[unchanged..].iter().map(|&item| (item, self.results)));
    }

    #[inline]
    fn credit_from(&mut self, position: usize) {
        for &(item, since) in &self.standing[position..] {
            self.counts[item as usize] += self.results - since;
        }
        self.standing.truncate(position);
    }

    pub fn add_to(mut self, sums: &mut Counts) -> Result<(), OutOfMemory> {
        self.credit_from(0);
        let rows = match self.per {
            Per::Query => vec![vec![self.results]],
            Per::Length => {
                self.counts.iter().map(|&count| vec![count; usize::from(count > 0)]).collect()
            }
            Per::Node | Per::Edge => vec![self.counts],
            Per::NodeByLength | Per::EdgeByLength => self.by_length.into_rows()?,
        };
        for (length, row) in rows.into_iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            for (sum, count) in sums.row(length).map_err(|_| OutOfMemory)?.iter_mut().zip(row) {
                sum.add(&count.into(), 1);
            }
        }
        Ok(())
    }
}

fn search(problem: Problem, planner: Planner, plan: &Plan, per: Per) -> Search {
    let problem = problem.output(per.items().unwrap_or(Output::Edges));
    let mut search = Search::following(problem, planner, plan);
    if planner.counts_in_bulk(per) {
        search.count_in_bulk();
    }
    search
}

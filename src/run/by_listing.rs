//! Tallies by listing: runs a search and looks only at what each result changes.

use super::Search;
use super::by_length::LengthTally;
use crate::graph::Output;
use crate::plan::{Method, Planner};
use crate::query::Query;
use crate::states::Per;
use crate::work::{OutOfMemory, Step};

/// The counts fit in 64 bits, because a step stands for no more results than there are edges.
pub struct ByListing {
    search: Search,
    planner: Planner,
    per: Per,
    counts: Vec<u64>,
    by_length: LengthTally,
    pub results: u64,
    /// The steps of the searches before this one.
    earlier: u64,
    /// The items of the last result, each with the number of results before it was put there.
    standing: Vec<(u32, u64)>,
    is_done: bool,
}

impl ByListing {
    pub fn new(query: &Query, planner: Planner, per: Per) -> Self {
        let (output, entries) = match per {
            Per::Query => (Output::Edges, 1),
            Per::Length => (Output::Edges, 0),
            Per::Node | Per::NodeByLength => (Output::Nodes, query.graph.vertex_count()),
            Per::Edge | Per::EdgeByLength => (Output::Edges, query.graph.edge_count()),
        };
        Self {
            search: search(query.clone().output(output), planner, per),
            planner,
            per,
            counts: vec![0; if per.plain() == per { entries } else { 0 }],
            by_length: LengthTally::new(entries),
            results: 0,
            earlier: 0,
            standing: Vec::new(),
            is_done: false,
        }
    }

    /// Once the search is done: goes on to another part of the query, adding to the same counts.
    pub fn go_on_to(&mut self, query: Query) {
        self.earlier += self.search.steps();
        self.search = search(query.output(self.search.output()), self.planner, self.per);
        self.is_done = false;
    }

    pub fn steps(&self) -> u64 {
        self.earlier + self.search.steps()
    }

    /// About how many steps the next `work` may take.
    pub fn stretch(&self) -> u64 {
        self.search.stretch()
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Works until the search pauses or ends.
    pub fn work(&mut self) {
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
                Step::Found => note(self),
                step => return self.is_done = step == Step::Done,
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

    /// One row of counts, or one for each length.
    pub fn into_rows(mut self) -> Result<Vec<Vec<u64>>, OutOfMemory> {
        if self.per.plain() != self.per {
            return self.by_length.into_rows();
        }
        self.credit_from(0);
        if self.per == Per::Query {
            self.counts[0] = self.results;
        }
        Ok(vec![self.counts])
    }
}

fn search(query: Query, planner: Planner, per: Per) -> Search {
    let search = Search::planned(query, planner.without_fall_backs());
    let needs_no_items =
        matches!(per, Per::Query | Per::Length) && !planner.banned.has(Method::BulkCounts);
    if needs_no_items { search.count_in_bulk() } else { search }
}

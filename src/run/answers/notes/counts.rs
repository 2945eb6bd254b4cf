//! The notes for a count, or a tally of counts.

use super::by_length::LengthTally;
use super::taking::{Notes, until_pause};
use crate::count::{Counts, Per};
use crate::graph::Output;
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{OutOfMemory, Outcome, Unseen};

/// The counts fit in 64 bits, because a step stands for no more results than there are edges.
pub struct CountNotes {
    per: Per,
    /// One for each length, or for each item.
    counts: Vec<u64>,
    by_length: LengthTally<u64>,
    results: u64,
    /// The items of the last result, each with the number of results before it was put there.
    standing: Vec<(u32, u64)>,
}

impl Notes for CountNotes {
    type Answer = Counts;

    fn new(problem: &Problem, per: Per) -> Self {
        let width = per.width(problem);
        Self {
            per,
            counts: vec![0; if matches!(per, Per::Node | Per::Edge) { width } else { 0 }],
            by_length: LengthTally::new(width),
            results: 0,
            standing: Vec::new(),
        }
    }

    fn output(per: Per) -> Output {
        per.items().unwrap_or(Output::Edges)
    }

    fn take(&mut self, search: &mut Search) -> Outcome {
        let outcome = match self.per {
            Per::Query => until_pause(search, |_| self.results += 1),
            Per::Length => until_pause(search, |search| self.note_length(search.result().len(), 1)),
            Per::Node | Per::Edge => until_pause(search, |search| self.note_items(search)),
            _ => until_pause(search, |search| {
                self.by_length.note(search.result(), search.unchanged(), search.length(), 1);
                self.results += 1;
            }),
        };
        if self.by_length.has_failed { Outcome::Done } else { outcome }
    }

    fn take_unseen(&mut self, length: usize, unseen: Unseen) {
        self.note_length(length, unseen.count);
    }

    fn results(&self) -> u64 {
        self.results
    }

    fn answer(all: Vec<Self>, problem: &Problem, per: Per) -> Result<Counts, OutOfMemory> {
        let mut counts = Counts::new(problem, per);
        for notes in all {
            counts.add_rows(notes.into_rows()?)?;
        }
        Ok(counts)
    }
}

impl CountNotes {
    #[inline]
    fn note_length(&mut self, length: usize, count: u64) {
        if length >= self.counts.len() {
            self.counts.resize(length + 1, 0);
        }
        self.counts[length] += count;
        self.results += count;
    }

    /// An item is credited when it leaves, with all the results that it stood through.
    #[inline]
    fn note_items(&mut self, search: &Search) {
        let unchanged = search.unchanged();
        self.credit_from(unchanged);
        self.standing.extend(search.result()[unchanged..].iter().map(|&item| (item, self.results)));
        self.results += 1;
    }

    #[inline]
    fn credit_from(&mut self, position: usize) {
        for &(item, since) in &self.standing[position..] {
            self.counts[item as usize] += self.results - since;
        }
        self.standing.truncate(position);
    }

    /// A row for each length, which is empty if no result has that length.
    fn into_rows(mut self) -> Result<Vec<Vec<u64>>, OutOfMemory> {
        self.credit_from(0);
        Ok(match self.per {
            Per::Query => vec![vec![self.results]],
            Per::Length => {
                self.counts.iter().map(|&count| vec![count; usize::from(count > 0)]).collect()
            }
            Per::Node | Per::Edge => vec![self.counts],
            _ => self.by_length.into_rows()?,
        })
    }
}

//! The notes for a sum of products: in all, or for each vertex or edge.

use super::by_length::LengthTally;
use super::prefixes::Prefixes;
use super::taking::{Notes, until_pause};
use crate::count::{Per, Sum, Sums};
use crate::graph::Output;
use crate::reduce::{Margins, Problem};
use crate::run::search::Search;
use crate::work::{OutOfMemory, Outcome};

pub struct SumNotes {
    per: Per,
    prefixes: Prefixes,
    /// One for each length, or for each item.
    sums: Vec<Sum>,
    by_length: LengthTally<Sum>,
    results: u64,
    /// The items of the last result. Each has the results that it has stood through, but for those
    /// that a later item still has.
    standing: Vec<(u32, Sum)>,
}

impl Notes for SumNotes {
    type Answer = Sums;

    fn new(problem: &Problem, per: Per) -> Self {
        let width = per.width(problem);
        Self {
            per,
            prefixes: Prefixes::default(),
            sums: vec![
                Sum::default();
                if matches!(per, Per::Node | Per::Edge) { width } else { 0 }
            ],
            by_length: LengthTally::new(width),
            results: 0,
            standing: Vec::new(),
        }
    }

    fn take(&mut self, search: &mut Search) -> Outcome {
        let Some(items) = self.per.items() else {
            return until_pause(search, |search| {
                let product = self.prefixes.follow(search, false);
                self.note_length(search.result().len(), 1, product.into());
            });
        };
        let margins = search.problem().margins(Output::Nodes);
        let outcome = until_pause(search, |search| self.note_items(search, items, margins));
        if self.by_length.has_failed { Outcome::Done } else { outcome }
    }

    fn take_unseen(&mut self, length: usize, count: u64, sum: f64) {
        self.note_length(length, count, Sum::of_results(sum));
    }

    fn results(&self) -> u64 {
        self.results
    }

    fn answer(all: Vec<Self>, problem: &Problem, per: Per) -> Result<Sums, OutOfMemory> {
        let mut sums = Sums::new(problem, per);
        for notes in all {
            let rows = notes.into_rows()?.into_iter().enumerate();
            for (length, row) in rows.filter(|(_, row)| !row.is_empty()) {
                sums.add_row_of(length, row).map_err(|_| OutOfMemory)?;
            }
        }
        Ok(sums)
    }
}

impl SumNotes {
    #[inline]
    fn note_length(&mut self, length: usize, count: u64, sum: Sum) {
        if length >= self.sums.len() {
            self.sums.resize(length + 1, Sum::default());
        }
        self.sums[length] += sum;
        self.results += count;
    }

    #[inline]
    fn note_items(&mut self, search: &Search, items: Output, Margins { before, after }: Margins) {
        let Self { prefixes, sums, standing, .. } = self;
        let product = Sum::from(prefixes.follow(search, items == Output::Nodes));
        let (result, unchanged) = if items == Output::Edges {
            (search.result(), search.unchanged())
        } else {
            let vertices = &prefixes.vertices[before..prefixes.vertices.len() - after];
            (vertices, search.unchanged_vertices().saturating_sub(before).min(vertices.len()))
        };
        self.results += 1;
        if self.per.is_by_length() {
            return self.by_length.note(result, unchanged, search.length(), product);
        }
        credit_from(standing, unchanged, sums);
        standing.extend(result[unchanged..].iter().map(|&item| (item, Sum::default())));
        if let Some((_, sum)) = standing.last_mut() {
            *sum += product;
        }
    }

    /// A row for each length, which is empty if no result has that length.
    fn into_rows(mut self) -> Result<Vec<Vec<Sum>>, OutOfMemory> {
        credit_from(&mut self.standing, 0, &mut self.sums);
        Ok(match self.per {
            Per::Query | Per::Length => {
                self.sums.iter().map(|&sum| vec![sum; sum.has_results().into()]).collect()
            }
            Per::Node | Per::Edge => vec![self.sums],
            _ => self.by_length.into_rows()?,
        })
    }
}

/// An item is credited when it leaves, and hands its results on to the one before it. To take one
/// running total from another would lose digits.
#[inline]
fn credit_from(standing: &mut Vec<(u32, Sum)>, position: usize, sums: &mut [Sum]) {
    let mut later = Sum::default();
    for (item, own) in standing.drain(position..).rev() {
        later += own;
        sums[item as usize] += later;
    }
    if let Some((_, sum)) = standing.last_mut() {
        *sum += later;
    }
}

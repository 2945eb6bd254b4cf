//! The answer of a count or a tally.

use super::natural::Natural;
use crate::graph::Output;
use crate::reduce::Problem;
use crate::work::{GaveUp, ensure_memory};

/// What a tally has a number for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Per {
    /// The whole query: one number.
    Query,
    /// Each length.
    Length,
    /// Each vertex: the results that use it.
    Node,
    /// Each edge: the results that use it.
    Edge,
    /// Each vertex, for each length.
    NodeByLength,
    /// Each edge, for each length.
    EdgeByLength,
}

impl Per {
    pub(crate) fn is_by_length(self) -> bool {
        matches!(self, Self::Length | Self::NodeByLength | Self::EdgeByLength)
    }

    /// What it counts the uses of, unless it only counts results.
    #[inline]
    pub(crate) fn items(self) -> Option<Output> {
        match self {
            Self::Query | Self::Length => None,
            Self::Node | Self::NodeByLength => Some(Output::Nodes),
            Self::Edge | Self::EdgeByLength => Some(Output::Edges),
        }
    }

    /// The numbers in a row.
    pub(crate) fn width(self, problem: &Problem) -> usize {
        match self.items() {
            None => 1,
            Some(Output::Nodes) => problem.asked_vertex_count(),
            Some(Output::Edges) => problem.asked_edge_count(),
        }
    }
}

/// Rows of numbers: one in all, or one for each length that occurs.
pub struct Counts {
    pub(crate) per: Per,
    width: usize,
    rows: Vec<Option<Vec<Natural>>>,
    /// The memory of the rows.
    pub(crate) bytes: usize,
}

impl Counts {
    pub(crate) fn new(problem: &Problem, per: Per) -> Self {
        Self { per, width: per.width(problem), rows: Vec::new(), bytes: 0 }
    }

    /// The row for the results of a length.
    #[inline]
    pub(crate) fn row(&mut self, length: usize) -> Result<&mut [Natural], GaveUp> {
        let place = if self.per.is_by_length() { length } else { 0 };
        if !matches!(self.rows.get(place), Some(Some(_))) {
            self.add_row(place)?;
        }
        Ok(self.rows[place].as_deref_mut().unwrap_or_default())
    }

    #[cold]
    fn add_row(&mut self, place: usize) -> Result<(), GaveUp> {
        let bytes = self.width * size_of::<Natural>();
        ensure_memory(2 * bytes).map_err(|_| GaveUp::NoRoom)?;
        self.bytes += bytes;
        self.rows.resize(self.rows.len().max(place + 1), None);
        self.rows[place] = Some(vec![Natural::default(); self.width]);
        Ok(())
    }

    /// For a tally that only counts results: adds some of a length.
    pub(crate) fn add_results(&mut self, length: usize, count: &Natural) -> Result<(), GaveUp> {
        if !count.is_zero() {
            self.row(length)?[0].add(count, 1);
        }
        Ok(())
    }

    pub(crate) fn add_all(&mut self, other: Self) -> Result<(), GaveUp> {
        for (length, row) in other.into_rows() {
            for (sum, count) in self.row(length)?.iter_mut().zip(&row) {
                sum.add(count, 1);
            }
        }
        Ok(())
    }

    /// Without those of some of its results.
    pub(crate) fn less(mut self, some: Self) -> Self {
        for (length, counts) in some.into_rows() {
            let Some(Some(row)) = self.rows.get_mut(length) else { continue };
            for (all, count) in row.iter_mut().zip(&counts) {
                *all = all.minus(count);
            }
            self.rows[length].take_if(|row| row.iter().all(Natural::is_zero));
        }
        self
    }

    /// Each length that occurs, with its row.
    pub fn into_rows(self) -> impl Iterator<Item = (usize, Vec<Natural>)> {
        self.rows.into_iter().enumerate().filter_map(|(length, row)| Some((length, row?)))
    }

    /// The one row of a tally that is not by length.
    pub fn into_row(self) -> Vec<Natural> {
        let width = self.width;
        self.into_rows().next().map_or_else(|| vec![Natural::default(); width], |(_, row)| row)
    }

    /// The sum of all its numbers.
    pub fn total(&self) -> Natural {
        Natural::sum(self.rows.iter().flatten().flatten())
    }
}

//! The answer of a count, a tally or a sum.

use super::natural::Natural;
use super::semiring::Semiring;
use super::sum::Sum;
use crate::graph::Output;
use crate::reduce::Problem;
use crate::work::{OutOfMemory, ensure_memory};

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
    /// Each pair of a first and a last vertex that paths have. Its answer is `Pairs`.
    Ends,
    /// Each such pair, for each length.
    EndsByLength,
}

impl Per {
    pub(crate) fn is_by_length(self) -> bool {
        matches!(self, Self::Length | Self::NodeByLength | Self::EdgeByLength | Self::EndsByLength)
    }

    /// Whether all that matters of a result is its length.
    #[inline]
    pub(crate) fn is_total(self) -> bool {
        matches!(self, Self::Query | Self::Length)
    }

    pub(crate) fn is_by_ends(self) -> bool {
        matches!(self, Self::Ends | Self::EndsByLength)
    }

    /// The total that is by length if this is.
    pub(crate) fn total(self) -> Self {
        if self.is_by_length() { Self::Length } else { Self::Query }
    }

    /// What it counts the uses of, if any.
    #[inline]
    pub(crate) fn items(self) -> Option<Output> {
        match self {
            Self::Query | Self::Length | Self::Ends | Self::EndsByLength => None,
            Self::Node | Self::NodeByLength => Some(Output::Nodes),
            Self::Edge | Self::EdgeByLength => Some(Output::Edges),
        }
    }

    /// The numbers in a row.
    pub(crate) fn width(self, problem: &Problem) -> usize {
        match self.items() {
            None if self.is_total() => 1,
            None | Some(Output::Nodes) => problem.asked_vertex_count(),
            Some(Output::Edges) => problem.asked_edge_count(),
        }
    }
}

/// Rows of numbers: one in all, or one for each length that occurs.
pub struct Counts<S = Natural> {
    pub(crate) per: Per,
    width: usize,
    rows: Vec<Option<Vec<S>>>,
    /// The memory of the rows.
    pub(crate) bytes: usize,
}

impl<S: Semiring> Counts<S> {
    pub(crate) fn new(problem: &Problem, per: Per) -> Self {
        Self { per, width: per.width(problem), rows: Vec::new(), bytes: 0 }
    }

    /// The row for the results of a length.
    #[inline]
    pub(crate) fn row(&mut self, length: usize) -> Result<&mut [S], OutOfMemory> {
        let place = if self.per.is_by_length() { length } else { 0 };
        if !matches!(self.rows.get(place), Some(Some(_))) {
            self.add_row(place)?;
        }
        Ok(self.rows[place].as_deref_mut().unwrap_or_default())
    }

    #[cold]
    fn add_row(&mut self, place: usize) -> Result<(), OutOfMemory> {
        let bytes = self.width * size_of::<S>();
        ensure_memory(2 * bytes)?;
        self.bytes += bytes;
        self.rows.resize(self.rows.len().max(place + 1), None);
        self.rows[place] = Some(vec![S::default(); self.width]);
        Ok(())
    }

    /// For a total: adds some results of a length.
    pub(crate) fn add_results(&mut self, length: usize, results: &S) -> Result<(), OutOfMemory> {
        if !results.is_empty() {
            self.row(length)?[0].unite(results);
        }
        Ok(())
    }

    /// Adds a row for each length, which is empty if no result has that length.
    pub(crate) fn add_rows(&mut self, rows: Vec<Vec<impl Into<S>>>) -> Result<(), OutOfMemory> {
        for (length, row) in rows.into_iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            self.add_to_row(length, row.into_iter().map(Into::into))?;
        }
        Ok(())
    }

    fn add_to_row(
        &mut self,
        length: usize,
        row: impl IntoIterator<Item = S>,
    ) -> Result<(), OutOfMemory> {
        for (sum, results) in self.row(length)?.iter_mut().zip(row) {
            sum.unite(&results);
        }
        Ok(())
    }

    pub(crate) fn add_all(&mut self, other: Self) -> Result<(), OutOfMemory> {
        other.into_rows().try_for_each(|(length, row)| self.add_to_row(length, row))
    }

    pub(crate) fn of_all(
        problem: &Problem,
        per: Per,
        parts: Vec<Self>,
    ) -> Result<Self, OutOfMemory> {
        let mut all = Self::new(problem, per);
        parts.into_iter().try_for_each(|part| all.add_all(part))?;
        Ok(all)
    }

    /// Without some of its results, which leaves those of a whole `problem`. `minus` is given a length,
    /// a place in its row and the two numbers there. `None` if it gives that for any.
    pub(crate) fn less_by<E>(
        mut self,
        some: Self,
        problem: &Problem,
        mut minus: impl FnMut(usize, usize, &S, &S) -> Result<Option<S>, E>,
    ) -> Result<Option<Self>, E> {
        for (length, parts) in some.into_rows() {
            let Some(Some(row)) = self.rows.get_mut(length) else { continue };
            for (place, (all, part)) in row.iter_mut().zip(&parts).enumerate() {
                let Some(rest) = minus(length, place, all, part)? else { return Ok(None) };
                *all = rest;
            }
            // A result without an edge shows at no edge.
            let has_lone_vertex = length == 0 && !problem.lone_vertices().is_empty();
            self.rows[length].take_if(|row| !has_lone_vertex && row.iter().all(S::is_empty));
        }
        Ok(Some(self))
    }

    /// Whether some result of a length counts at a place of its row.
    pub(crate) fn has_results(&self, length: usize, place: usize) -> bool {
        matches!(self.rows.get(length), Some(Some(row)) if !row[place].is_empty())
    }

    /// Each length that occurs, with its row.
    pub fn into_rows(self) -> impl Iterator<Item = (usize, Vec<S>)> {
        self.rows.into_iter().enumerate().filter_map(|(length, row)| Some((length, row?)))
    }

    /// The one row of a tally that is not by length.
    pub fn into_row(self) -> Vec<S> {
        let width = self.width;
        self.into_rows().next().map_or_else(|| vec![S::default(); width], |(_, row)| row)
    }
}

impl Counts {
    /// The sum of all its numbers.
    pub fn total(&self) -> Natural {
        Natural::sum(self.rows.iter().flatten().flatten())
    }
}

/// The same for a sum of products.
pub type Sums = Counts<Sum>;

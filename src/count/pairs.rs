//! The answer of a sum by the ends of the paths. Its memory follows its entries.

use rustc_hash::FxHashMap;

use super::counts::Per;
use super::sum::Sum;
use crate::graph::{Direction, In, Vertex};
use crate::work::{OutOfMemory, ensure_memory};

/// The entries of a sparse matrix, in any order. Those of one place add up.
#[derive(Default)]
pub struct Entries {
    /// The first vertex of each *run* of entries that have the same.
    pub firsts: Vec<i32>,
    /// The place at which each run starts.
    pub starts: Vec<i64>,
    /// The last vertex of each entry.
    pub lasts: Vec<i32>,
    /// Its sum, which is infinite if it is too large.
    pub sums: Vec<f64>,
}

impl Entries {
    fn reserve(&mut self, more: usize) -> Result<(), OutOfMemory> {
        ensure_memory(16 * (2 * self.sums.len()).max(self.sums.len() + more))?;
        self.lasts.try_reserve(more)?;
        Ok(self.sums.try_reserve(more)?)
    }

    fn start_run(&mut self, first: i32, start: usize) -> Result<(), OutOfMemory> {
        self.firsts.try_reserve(1)?;
        self.starts.try_reserve(1)?;
        self.firsts.push(first);
        self.starts.push(start as i64);
        Ok(())
    }
}

/// A sparse matrix of sums: one in all, or one for each length.
pub struct Pairs {
    per: Per,
    matrices: Vec<Entries>,
}

impl Pairs {
    pub(crate) fn new(per: Per) -> Self {
        Self { per, matrices: Vec::new() }
    }

    #[inline]
    fn matrix(&mut self, length: usize) -> &mut Entries {
        let place = if self.per.is_by_length() { length } else { 0 };
        if place >= self.matrices.len() {
            self.matrices.resize_with(place + 1, Entries::default);
        }
        &mut self.matrices[place]
    }

    /// Adds the sum of some results, of which there is at least one.
    #[inline]
    pub(crate) fn push(
        &mut self,
        [first, last]: [Vertex; 2],
        length: usize,
        sum: f64,
    ) -> Result<(), OutOfMemory> {
        let matrix = self.matrix(length);
        if matrix.sums.len() == matrix.sums.capacity() {
            matrix.reserve(1)?;
        }
        if matrix.firsts.last() != Some(&(first.0 as i32)) {
            matrix.start_run(first.0 as i32, matrix.sums.len())?;
        }
        matrix.lasts.push(last.0 as i32);
        matrix.sums.push(sum);
        Ok(())
    }

    /// Adds many sums that have one end in common: their first, or else their last.
    pub(crate) fn extend(
        &mut self,
        end: Vertex,
        side: Direction,
        length: usize,
        others: &[i32],
        sums: &[f64],
    ) -> Result<(), OutOfMemory> {
        let matrix = self.matrix(length);
        let start = matrix.sums.len();
        if matrix.sums.capacity() - start < sums.len() {
            matrix.reserve(sums.len())?;
        }
        matrix.sums.extend_from_slice(sums);
        if side == In {
            matrix.lasts.resize(matrix.sums.len(), end.0 as i32);
            others.iter().zip(start..).try_for_each(|(&first, at)| matrix.start_run(first, at))
        } else if others.is_empty() {
            Ok(())
        } else {
            matrix.lasts.extend_from_slice(others);
            matrix.start_run(end.0 as i32, start)
        }
    }

    pub(crate) fn of_all(per: Per, mut parts: Vec<Self>) -> Result<Self, OutOfMemory> {
        let mut all = Self::new(per);
        if parts.len() <= 1 {
            return Ok(parts.pop().unwrap_or(all));
        }
        for length in 0..parts.iter().map(|part| part.matrices.len()).max().unwrap_or(0) {
            let pieces: Vec<Entries> =
                parts.iter_mut().map(|part| std::mem::take(part.matrix(length))).collect();
            let matrix = all.matrix(length);
            matrix.reserve(pieces.iter().map(|piece| piece.sums.len()).sum())?;
            for piece in pieces {
                for (first, start) in piece.firsts.into_iter().zip(piece.starts) {
                    matrix.start_run(first, matrix.sums.len() + start as usize)?;
                }
                matrix.lasts.extend(piece.lasts);
                matrix.sums.extend(piece.sums);
            }
        }
        Ok(all)
    }

    /// Each length that occurs, with its matrix. Where lengths do not matter they are all 0.
    pub fn into_matrices(self) -> impl Iterator<Item = (usize, Entries)> {
        self.matrices.into_iter().enumerate().filter(|(_, entries)| !entries.sums.is_empty())
    }
}

/// What one thread has written of a sum by ends, where threads take its rows in ranges.
#[derive(Default)]
pub struct Sheets {
    /// One for each run of rows, with the first of those.
    sheets: Vec<(u32, Pairs)>,
    next_row: u32,
}

impl Sheets {
    /// The sheet to write a row to.
    pub fn of_row(&mut self, row: u32, per: Per) -> &mut Pairs {
        if self.sheets.is_empty() || row != self.next_row {
            self.sheets.push((row, Pairs::new(per)));
        }
        self.next_row = row + 1;
        let last = self.sheets.len() - 1;
        &mut self.sheets[last].1
    }

    /// All of them, with their rows in order.
    pub fn join(per: Per, all: Vec<Self>) -> Result<Pairs, OutOfMemory> {
        let mut sheets: Vec<_> = all.into_iter().flat_map(|of_thread| of_thread.sheets).collect();
        sheets.sort_by_key(|&(first_row, _)| first_row);
        Pairs::of_all(per, sheets.into_iter().map(|(_, sheet)| sheet).collect())
    }
}

/// A sum for each last vertex and length.
type Row = FxHashMap<(Vertex, u32), Sum>;

/// The same as `Pairs`, while results come in any order.
pub struct PairSums {
    per: Per,
    /// Results mostly come by their first vertex, whose row then stays in the cache.
    rows: FxHashMap<Vertex, Row>,
    entries: usize,
}

impl PairSums {
    pub fn new(per: Per) -> Self {
        Self { per, rows: FxHashMap::default(), entries: 0 }
    }

    #[inline]
    pub fn add(
        &mut self,
        [first, last]: [Vertex; 2],
        length: usize,
        sum: Sum,
    ) -> Result<(), OutOfMemory> {
        const BYTES_PER_ENTRY: usize = 96;
        let length = if self.per.is_by_length() { length as u32 } else { 0 };
        let row = self.rows.entry(first).or_default();
        if let Some(known) = row.get_mut(&(last, length)) {
            *known += sum;
            return Ok(());
        }
        self.entries += 1;
        if self.entries.is_power_of_two() {
            ensure_memory(BYTES_PER_ENTRY * self.entries)?;
        }
        row.try_reserve(1)?;
        row.insert((last, length), sum);
        Ok(())
    }

    /// The answer, from some of these that have different results.
    pub fn finish(per: Per, parts: impl IntoIterator<Item = Self>) -> Result<Pairs, OutOfMemory> {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_else(|| Self::new(per));
        for part in parts {
            for (first, row) in part.rows {
                all.add_row(first, row)?;
            }
        }
        let mut pairs = Pairs::new(per);
        for (first, row) in all.rows {
            for ((last, length), sum) in row {
                pairs.push([first, last], length as usize, sum.to_float())?;
            }
        }
        Ok(pairs)
    }

    fn add_row(&mut self, first: Vertex, mut row: Row) -> Result<(), OutOfMemory> {
        for (key, sum) in self.rows.remove(&first).unwrap_or_default() {
            row.try_reserve(1)?;
            *row.entry(key).or_default() += sum;
        }
        self.rows.insert(first, row);
        Ok(())
    }
}

//! Tallies the items of a listing for each length, and looks only at what each result changes.
//!
//! An item is credited when it leaves the result, with the lengths of all the results that it stood
//! through. It then hands those on to the item before it.

use std::ops::AddAssign;

use crate::work::OutOfMemory;

/// Each result counts by a number of the type `N`.
#[derive(Default)]
pub struct LengthTally<N> {
    /// The number of items that there are, and for each length that occurs a count for each.
    items: usize,
    rows: Vec<Vec<N>>,
    /// The items of the last result, each with where its share of `lengths` starts. A share is
    /// sorted.
    standing: Vec<(u32, usize)>,
    lengths: Vec<(u32, N)>,
    pub has_failed: bool,
}

impl<N: Copy + Default + AddAssign> LengthTally<N> {
    pub fn new(items: usize) -> Self {
        Self { items, ..Self::default() }
    }

    #[inline]
    pub fn note(&mut self, result: &[u32], unchanged: usize, length: usize, amount: N) {
        if self.rows.get(length).is_none_or(Vec::is_empty) && self.add_row(length).is_err() {
            self.has_failed = true;
            return;
        }
        self.credit_from(unchanged);
        let start = self.lengths.len();
        self.standing.extend(result[unchanged..].iter().map(|&item| (item, start)));
        self.lengths.push((length as u32, amount));
        if unchanged == result.len() {
            self.hand_on(start);
        }
    }

    /// A row has one entry to spare, so that it is never empty.
    #[cold]
    fn add_row(&mut self, length: usize) -> Result<(), OutOfMemory> {
        self.rows.resize(self.rows.len().max(length + 1), Vec::new());
        self.rows[length].try_reserve_exact(self.items + 1)?;
        self.rows[length].resize(self.items + 1, N::default());
        Ok(())
    }

    #[inline]
    fn credit_from(&mut self, position: usize) {
        while self.standing.len() > position
            && let Some((item, start)) = self.standing.pop()
        {
            for &(length, count) in &self.lengths[start..] {
                self.rows[length as usize][item as usize] += count;
            }
            self.hand_on(start);
        }
    }

    /// Merges the lengths from `start` on into the share of the last item.
    #[inline]
    fn hand_on(&mut self, start: usize) {
        let Some(&(_, earlier)) = self.standing.last() else { return self.lengths.clear() };
        if earlier == start {
            return;
        }
        let mut kept = start;
        let mut at = earlier;
        for i in start..self.lengths.len() {
            let (length, count) = self.lengths[i];
            while at + 1 < start && self.lengths[at].0 < length {
                at += 1;
            }
            if self.lengths[at].0 == length {
                self.lengths[at].1 += count;
            } else {
                self.lengths[kept] = (length, count);
                kept += 1;
            }
        }
        self.lengths.truncate(kept);
        if kept > start {
            self.lengths[earlier..].sort_unstable_by_key(|&(length, _)| length);
        }
    }

    /// A row for each length, which is empty if no result has that length.
    pub fn into_rows(mut self) -> Result<Vec<Vec<N>>, OutOfMemory> {
        self.credit_from(0);
        if self.has_failed { Err(OutOfMemory) } else { Ok(self.rows) }
    }
}

//! A sparse vector that is added to in any order. Its time follows the entries that are touched.

use crate::count::walks::matrix::Sparse;
use crate::count::walks::number::Number;

/// Some places of a layer, each with the walks to it.
pub type Reached<N> = Vec<(u32, N)>;

pub struct Accumulator<T> {
    /// All are the default between uses.
    pub sums: Vec<T>,
    is_touched: Vec<bool>,
    /// The first `count` of these are.
    touched: Vec<u32>,
    count: usize,
}

impl<T: Copy + Default> Accumulator<T> {
    pub const BYTES_PER_PLACE: usize = size_of::<T>() + 5;

    pub fn new(width: usize) -> Self {
        Self {
            sums: vec![T::default(); width],
            is_touched: vec![false; width],
            touched: vec![0; width + 1],
            count: 0,
        }
    }

    /// The sum at a place.
    #[inline]
    pub fn touch(&mut self, place: u32) -> &mut T {
        self.touched[self.count] = place;
        self.count += usize::from(!self.is_touched[place as usize]);
        self.is_touched[place as usize] = true;
        &mut self.sums[place as usize]
    }

    /// Has `drain` give the places in order.
    pub fn sort(&mut self) {
        if 32 * self.count < self.sums.len() {
            self.touched[..self.count].sort_unstable();
            return;
        }
        let mut count = 0;
        for (place, &is_touched) in (0..).zip(&self.is_touched) {
            self.touched[count] = place;
            count += usize::from(is_touched);
        }
    }

    /// Takes out all that was touched, even if its sum is 0.
    #[inline(always)]
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, T)> {
        let sums = &mut self.sums[..];
        let is_touched = &mut self.is_touched[..sums.len()];
        self.touched[..std::mem::take(&mut self.count)].iter().map(move |&place| {
            is_touched[place as usize] = false;
            (place, std::mem::take(&mut sums[place as usize]))
        })
    }

    #[inline]
    pub fn drain_into(&mut self, list: &mut Reached<T>) {
        list.clear();
        list.extend(self.drain());
    }

    /// Does `work` with a list spread out into a table.
    #[inline]
    pub fn with_table<R>(&mut self, list: &[(u32, T)], work: impl FnOnce(&[T]) -> R) -> R {
        for &(place, value) in list {
            self.sums[place as usize] = value;
        }
        let result = work(&self.sums);
        for &(place, _) in list {
            self.sums[place as usize] = T::default();
        }
        result
    }

    /// Takes some walks one step further, to the columns up to `last`. Unless that is all, the columns
    /// must be in order. `add` is given a sum, the walks and the value of the step. Returns the steps
    /// taken.
    #[inline(always)]
    pub fn push<N: Number>(
        &mut self,
        from: impl Iterator<Item = (u32, T)>,
        matrix: &Sparse<N>,
        last: u32,
        add: impl Fn(&mut T, T, N),
    ) -> usize {
        let sums = &mut self.sums[..];
        let is_touched = &mut self.is_touched[..sums.len()];
        let touched = &mut self.touched[..];
        let mut count = self.count;
        let mut steps = 0;
        for (row, walks) in from {
            let (columns, values) = matrix.row(row);
            let mut place = 0;
            while place < columns.len() && columns[place] <= last {
                let column = columns[place] as usize;
                add(&mut sums[column], walks, values[place]);
                touched[count] = column as u32;
                count += usize::from(!is_touched[column]);
                is_touched[column] = true;
                place += 1;
            }
            steps += 4 + place;
        }
        self.count = count;
        steps
    }
}

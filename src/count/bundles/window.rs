//! The union of a range of choices, as that slides along.
//!
//! A choice can follow a range of earlier ones. Their union is two others: a suffix of one block of
//! choices, and a prefix of the next. That takes a few steps for each choice, and no subtraction.

use std::ops::Range;

#[derive(Default)]
pub struct Window<T> {
    range: Range<u32>,
    /// The blocks meet here. `suffixes[i]` is the union of the `i + 1` choices before that.
    pivot: u32,
    suffixes: Vec<T>,
    prefix: Option<T>,
}

impl<T: Copy> Window<T> {
    /// For when the choices have changed.
    #[inline]
    pub fn forget(&mut self) {
        self.range = u32::MAX..u32::MAX;
    }

    /// One or two unions that together have a range of `choices`.
    #[inline]
    pub fn slide(
        &mut self,
        range: Range<u32>,
        choices: &[T],
        mut unite: impl FnMut(T, T) -> T,
    ) -> [Option<T>; 2] {
        if range.len() == 1 {
            return [Some(choices[range.start as usize]), None];
        }
        let mut with = |union: Option<T>, choice: u32| {
            let choice = choices[choice as usize];
            union.map_or(choice, |union| unite(union, choice))
        };
        if range.start < self.range.start || range.end < self.range.end || range.start > self.pivot
        {
            self.suffixes.clear();
            for choice in range.clone().rev() {
                self.suffixes.push(with(self.suffixes.last().copied(), choice));
            }
            self.pivot = range.end;
            self.prefix = None;
            self.range.end = range.end;
        }
        for choice in self.range.end..range.end {
            self.prefix = Some(with(self.prefix, choice));
        }
        let suffix = self.pivot.checked_sub(range.start + 1).map(|i| self.suffixes[i as usize]);
        self.range = range;
        [suffix, self.prefix]
    }
}

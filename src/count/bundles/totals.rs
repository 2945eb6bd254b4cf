//! All results of one sequence together: their number, or the sum of their products.

use std::ops::Range;

use super::choices::Choices;
use super::window::Window;
use crate::count::natural::Natural;
use crate::count::passes::EdgeValues;
use crate::count::semiring::Semiring;
use crate::count::sum::Sum;
use crate::list::Sequences;
use crate::work::Halt;

/// Is shown each sequence of one thread.
pub trait Totals: Default + Send {
    type Amount: Semiring;

    /// The results, and the steps taken.
    fn of(&mut self, sequences: &Sequences) -> Result<(Self::Amount, usize), Halt>;
}

#[derive(Default)]
pub struct Counter {
    choices: Choices,
}

impl Totals for Counter {
    type Amount = Natural;

    /// The search keeps that number for as long as it fits in a word.
    #[inline]
    fn of(&mut self, sequences: &Sequences) -> Result<(Natural, usize), Halt> {
        if let Some(count) = sequences.small_count() {
            return Ok((count.into(), 0));
        }
        let (count, _) = self.choices.forward(sequences, &EdgeValues::default(), false)?;
        Ok((count, 2 * self.choices.steps()))
    }
}

/// It goes over only the levels that have changed.
#[derive(Default)]
pub struct Summer {
    /// The ways that end with each choice.
    ways: Vec<Sum>,
    /// The ranges of the mirrored choices slide apart from the others.
    windows: [Window<Sum>; 2],
}

impl Summer {
    #[inline]
    fn union(&mut self, range: Range<u32>, is_mirrored: bool) -> Sum {
        if range.len() == 1 {
            return self.ways[range.start as usize];
        }
        let unite = |mut a: Sum, b| {
            a += b;
            a
        };
        let unions = self.windows[usize::from(is_mirrored)].slide(range, &self.ways, unite);
        unions.into_iter().flatten().reduce(unite).unwrap_or_default()
    }
}

impl Totals for Summer {
    type Amount = Sum;

    #[inline]
    fn of(&mut self, sequences: &Sequences) -> Result<(Sum, usize), Halt> {
        let problem = sequences.problem();
        let levels = sequences.levels();
        let kept = sequences.unchanged.max(1);
        if sequences.unchanged == 0 {
            // A cycle comes back to its root.
            let root = (!problem.goal.is_cycles()).then_some(sequences.root);
            self.ways.clear();
            self.ways.push(Sum::at_vertices(problem, Default::default(), root).into());
        }
        self.ways.truncate(levels[kept - 1].end as usize);
        self.windows.iter_mut().for_each(Window::forget);
        let before = self.ways.len();
        for (depth, level) in levels.iter().enumerate().skip(kept) {
            let of_head = Sum::at_vertices(problem, Default::default(), [sequences.vertex(depth)]);
            for number in level.start..level.end {
                let choice = &sequences.choices[number as usize];
                let [low, high] = choice.before;
                let factor = of_head.times(problem.factors.of_edge(sequences.dart(number).edge()));
                let ways = self.union(low..high, choice.is_mirrored).scaled_by(factor);
                self.ways.push(ways);
            }
        }
        Ok((self.union(sequences.results.clone(), false), 2 * (self.ways.len() - before)))
    }
}

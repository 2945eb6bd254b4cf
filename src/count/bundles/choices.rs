//! The choices of one sequence as a network for the passes.
//!
//! A choice can follow a range of earlier ones, and the ranges slide along. So the union of a range
//! is two states: a suffix of one block of choices, and a prefix of the next. That takes a few moves
//! for each choice, and no subtraction.

use std::ops::Range;

use crate::count::passes::{EdgeValues, Level, NO_EDGE, Network, forward};
use crate::count::semiring::Semiring;
use crate::graph::{Csr, Edge};
use crate::list::Sequences;
use crate::reduce::DagArc;
use crate::work::Halt;

/// The unions of the latest range.
#[derive(Default)]
struct Window {
    range: Range<u32>,
    /// The blocks meet here. `suffixes[i]` is the union of the `i + 1` choices before that.
    pivot: u32,
    suffixes: Vec<u32>,
    prefix: Option<u32>,
}

#[derive(Default)]
pub struct Choices {
    moves_into: Csr<DagArc>,
    /// The state of the ways that end with each choice.
    states: Vec<u32>,
    /// The ranges of the mirrored choices slide apart from the others.
    windows: [Window; 2],
}

impl Choices {
    /// The edges that all results of a sequence start with. The network has the others.
    pub fn fixed(sequences: &Sequences) -> impl Iterator<Item = Edge> {
        let fixed = sequences.levels()[1..].iter().take_while(|level| level.is_fixed);
        fixed.map(|level| sequences.dart(level.start).edge())
    }

    /// The pass forward: the results of a sequence, and with `is_kept` a level for a pass back.
    pub fn forward<S: Semiring>(
        &mut self,
        sequences: &Sequences,
        values: &EdgeValues<S>,
        is_kept: bool,
    ) -> Result<(S, Option<Level<S>>), Halt> {
        self.load(sequences);
        let network = Network { moves_into: &self.moves_into, numbers_edges: false };
        let (all, level) = forward(network, values, is_kept, usize::MAX, &mut |_, _| Ok(()))?;
        Ok((all.entries.into_iter().next().unwrap_or_default(), level))
    }

    /// About the steps of a pass over the last sequence.
    pub fn steps(&self) -> usize {
        2 * self.moves_into.items().len()
    }

    fn load(&mut self, sequences: &Sequences) {
        let levels = sequences.levels();
        let fixed = levels.partition_point(|level| level.is_fixed);
        self.moves_into.clear();
        self.states.clear();
        self.states.resize(levels[fixed - 1].end as usize, self.moves_into.end_row());
        for window in &mut self.windows {
            window.range = u32::MAX..u32::MAX;
        }
        for number in levels[fixed - 1].end..levels[levels.len() - 1].end {
            let choice = &sequences.choices[number as usize];
            let [low, high] = choice.before;
            let state =
                self.add_state(low..high, choice.is_mirrored, sequences.dart(number).edge());
            self.states.push(state);
        }
        self.add_state(sequences.results.clone(), false, Edge(NO_EDGE));
    }

    /// A state with a move by an edge from each of a range of choices.
    fn add_state(&mut self, range: Range<u32>, is_mirrored: bool, edge: Edge) -> u32 {
        let Self { moves_into, states, windows } = self;
        if range.len() == 1 {
            return moves_into.push_row([DagArc { to: states[range.start as usize], edge }]);
        }
        let mut unite = |union: Option<u32>, choice: u32| match (union, states[choice as usize]) {
            (None, state) => state,
            (Some(union), state) => {
                moves_into.push_row([union, state].map(|to| DagArc { to, edge: Edge(NO_EDGE) }))
            }
        };
        let window = &mut windows[usize::from(is_mirrored)];
        if range.start < window.range.start
            || range.end < window.range.end
            || range.start > window.pivot
        {
            window.suffixes.clear();
            for choice in range.clone().rev() {
                window.suffixes.push(unite(window.suffixes.last().copied(), choice));
            }
            window.pivot = range.end;
            window.prefix = None;
            window.range.end = range.end;
        }
        for choice in window.range.end..range.end {
            window.prefix = Some(unite(window.prefix, choice));
        }
        let suffix = window.pivot.checked_sub(range.start + 1).map(|i| window.suffixes[i as usize]);
        window.range = range;
        moves_into.push_row(suffix.into_iter().chain(window.prefix).map(|to| DagArc { to, edge }))
    }
}

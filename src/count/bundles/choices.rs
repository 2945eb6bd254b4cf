//! The choices of one sequence as a network for the passes.

use std::ops::Range;

use super::window::Window;
use crate::count::passes::{EdgeValues, Level, NO_EDGE, Network, forward};
use crate::count::semiring::Semiring;
use crate::graph::{Csr, Edge};
use crate::list::Sequences;
use crate::reduce::DagArc;
use crate::work::Halt;

#[derive(Default)]
pub struct Choices {
    moves_into: Csr<DagArc>,
    /// The state of the ways that end with each choice.
    states: Vec<u32>,
    /// The ranges of the mirrored choices slide apart from the others.
    windows: [Window<u32>; 2],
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
            window.forget();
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
        let unite = |a, b| moves_into.push_row([a, b].map(|to| DagArc { to, edge: Edge(NO_EDGE) }));
        let unions = windows[usize::from(is_mirrored)].slide(range, states, unite);
        moves_into.push_row(unions.into_iter().flatten().map(|to| DagArc { to, edge }))
    }
}

//! Spells out the results of each sequence of vertices. Its choices are taken from the last edge
//! back, so that none is a dead end.

use super::Sequences;
use crate::graph::Output;
use crate::query::Query;
use crate::work::{Lister, Step, Trail};

pub struct TemporalListing {
    sequences: Sequences,
    output: Output,
    has_sink: bool,
    /// For each level that is not fixed, the last first: its choice, and the end of those that it
    /// may take.
    taken: Vec<[u32; 2]>,
}

impl TemporalListing {
    pub fn new(query: &Query) -> Self {
        let mut sequences = Sequences::new(query);
        sequences.take(query.first_edges().1);
        Self { sequences, output: query.output, has_sink: query.has_sink(), taken: Vec::new() }
    }

    /// Takes the first choice at each level before those that are taken. Returns the first such
    /// level.
    #[inline]
    fn fill(&mut self) -> usize {
        let Self { sequences, taken, .. } = self;
        let mut level = sequences.length() + 1 - taken.len();
        while let Some(&[choice, _]) =
            taken.last().filter(|_| !sequences.levels[level - 1].is_fixed)
        {
            taken.push(sequences.choices[choice as usize].before);
            level -= 1;
        }
        level
    }

    /// Writes the levels from `first` on.
    #[inline]
    fn write(&self, first: usize, trail: &mut Trail) {
        let Self { sequences, taken, .. } = self;
        let length = sequences.length();
        trail.truncate(first);
        trail.reserve(length + 2 - first);
        for level in first..=length {
            trail.push(if self.output == Output::Nodes || level == 0 {
                sequences.vertex(level).0
            } else {
                sequences
                    .dart(
                        taken
                            .get(length - level)
                            .map_or(sequences.levels[level].start, |own| own[0]),
                    )
                    .edge()
                    .0
            });
        }
        if self.has_sink {
            trail.push_sink();
        }
    }
}

impl Lister for TemporalListing {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        if trail.pause_before(0) {
            return Step::Paused;
        }
        while let Some([choice, end]) =
            self.taken.last_mut().filter(|_| trail.len() >= trail.shortest)
        {
            *choice += 1;
            if choice < end {
                let first = self.fill();
                // The vertices are those of the last result.
                if self.output == Output::Edges {
                    self.write(first, trail);
                }
                return Step::Found;
            }
            self.taken.pop();
        }
        self.taken.clear();
        let step = self.sequences.advance(trail);
        if step == Step::Found {
            let (results, len) = (self.sequences.results.clone(), self.sequences.depth);
            self.taken.extend(
                (!self.sequences.levels[len - 1].is_fixed).then_some([results.start, results.end]),
            );
            let (first, unchanged) =
                (self.fill(), std::mem::replace(&mut self.sequences.unchanged, len));
            self.write(
                if self.output == Output::Edges { first.min(unchanged) } else { unchanged },
                trail,
            );
        }
        step
    }
}

//! The ways in which a walk can repeat vertices, each with its coefficient.
//!
//! A walk *fits* a partition of its positions if it has one vertex at all positions of each part.
//! Möbius inversion gives each partition a coefficient, so that those which a walk fits add up to 1 if
//! it repeats no vertex, and else to 0 (Curticapean, Dell and Marx, 2017). The walks that fit are the
//! images of the *quotient*: the small graph that has a *spot* for each part, and an arc for each step.

use smallvec::SmallVec;

use crate::graph::{In, Out};
use crate::query::Goal;
use crate::reduce::{Block, Layer, Layers, Stride, Word};

/// Has room for an item for each position.
pub type Few<T> = SmallVec<[T; 9]>;

#[derive(Clone)]
pub struct Quotient {
    /// The vertices that can be at each spot.
    pub layers: Few<Layer>,
    /// The spot of each position. The last position of a cycle is its first again.
    pub spots: Few<usize>,
    pub coefficient: i64,
    stride: Stride,
}

/// A step, from one spot to another.
#[derive(Clone, Copy)]
pub struct Arc {
    pub spots: [usize; 2],
    pub block: Block,
}

impl Quotient {
    /// All that some walk of a word may fit. With `keeps_ends`, the two ends have spots of their own,
    /// whose layers are the ends of the problem. So walks from a vertex to itself are left over.
    pub fn all(word: &Word, layers: &mut Layers, keeps_ends: bool) -> Vec<Self> {
        let problem = layers.problem;
        let length = word.letters.len();
        let at = layers.of_word(&word.letters);
        if at.iter().any(|&layer| layers.len(layer) == 0) {
            return Vec::new();
        }
        let is_cycle = problem.asks_for_cycles();
        let walk = |stride, spots: &[usize], coefficient| Self {
            layers: at[..spots.len().min(2)].into(),
            spots: spots.into(),
            coefficient,
            stride,
        };
        if is_cycle && length == 1 {
            return vec![walk(Stride::Loop, &[0, 1], word.weight)];
        }
        let mut all = vec![walk(Stride::Edge, &[0], word.weight)];
        for (position, &layer) in at.iter().enumerate().skip(1) {
            let is_last = position == length;
            if is_last && problem.goal == Goal::Cycles {
                all.retain(|quotient| quotient.spots[position - 1] != 0);
                all.iter_mut().for_each(|quotient| quotient.spots.push(0));
            } else {
                // A cycle through a vertex is cut open there.
                let first_free = usize::from(is_last && (keeps_ends || is_cycle));
                all = all.iter().flat_map(|it| it.grown(layer, first_free, layers)).collect();
            }
        }
        for quotient in all.iter_mut().filter(|_| keeps_ends) {
            quotient.layers[0] = layers.ends[Out];
            quotient.layers[quotient.spots[length]] = layers.ends[In];
        }
        // This repeats no vertex, but an edge.
        if is_cycle && length == 2 && !problem.graph.is_directed() {
            all.push(walk(Stride::ThereAndBack(word.letters[1].symbols), &[0, 1], -word.weight));
        }
        all
    }

    /// With one more position, at a new spot or at an old one from `first_free` on.
    fn grown(&self, layer: Layer, first_free: usize, layers: &mut Layers) -> Vec<Self> {
        let mut apart = self.clone();
        apart.spots.push(self.layers.len());
        apart.layers.push(layer);
        let mut all = vec![apart];
        for spot in (first_free..self.layers.len()).filter(|spot| Some(spot) != self.spots.last()) {
            let common = layers.common(self.layers[spot], layer);
            if layers.len(common) > 0 {
                let mut joined = self.clone();
                joined.coefficient *= -(self.spots.iter().filter(|&&it| it == spot).count() as i64);
                joined.spots.push(spot);
                joined.layers[spot] = common;
                all.push(joined);
            }
        }
        all
    }

    /// One for each step of the word. An edge there and back is a single one.
    pub fn arcs(&self, word: &Word) -> Few<Arc> {
        let arc = |(spots, &letter): (&[usize], _)| {
            let spots = [spots[0], spots[1]];
            let [rows, columns] = spots.map(|spot| self.layers[spot]);
            Arc {
                spots,
                block: Block { rows, columns, direction: Out, stride: self.stride, letter },
            }
        };
        self.spots.windows(2).zip(&word.letters).map(arc).collect()
    }
}

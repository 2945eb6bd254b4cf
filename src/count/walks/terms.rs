//! The terms of an answer: each quotient of some words, seen from what the answer is by.

use std::collections::BTreeMap;

use super::elimination::Remnant;
use super::expressions::{Expressions, MatrixId, VectorId};
use super::quotients::{Arc, Quotient};
use crate::query::Goal;
use crate::reduce::{Layers, Word};
use crate::work::{GaveUp, Halt, Resources};

/// About what it takes to make one term.
const STEPS_PER_TERM: usize = 512;

/// The walks that take an edge of a block at some step, but for that step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeTerm {
    pub block: MatrixId,
    /// The weights on the rows and on the columns of the block, and a further matrix between them.
    pub weights: [VectorId; 2],
    pub rest: Option<MatrixId>,
}

/// The walks between the ends of the rows and those of the columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct EndTerm {
    pub matrix: MatrixId,
    pub weights: [VectorId; 2],
}

/// Each with its coefficient, in order.
pub type Terms<T> = Vec<(T, i64)>;

pub struct Generator<'a, 'b, 'c> {
    pub layers: &'a mut Layers<'b>,
    pub expressions: &'a mut Expressions,
    pub resources: &'a mut Resources<'c>,
}

impl Generator<'_, '_, '_> {
    /// The entries of these add up to all walks that repeat no vertex.
    pub fn of_total(&mut self, words: &[Word]) -> Result<Terms<VectorId>, Halt> {
        self.collect(words, false, |generator, _, quotient, arcs| {
            Ok(vec![generator.remnant(quotient, arcs).into_vector(None)?])
        })
    }

    /// These have the walks at each of their vertices.
    pub fn of_vertices(&mut self, words: &[Word]) -> Result<Terms<VectorId>, Halt> {
        let has_last = !self.layers.problem.asks_for_cycles();
        self.collect(words, false, |generator, word, quotient, arcs| {
            let positions = 0..generator.marked_steps(word) + usize::from(has_last);
            let spots = positions.map(|position| Some(quotient.spots[position]));
            spots.map(|spot| generator.remnant(quotient, arcs).into_vector(spot)).collect()
        })
    }

    pub fn of_edges(&mut self, words: &[Word]) -> Result<Terms<EdgeTerm>, Halt> {
        self.collect(words, false, |generator, word, quotient, arcs| {
            let steps = 0..generator.marked_steps(word);
            steps.map(|step| generator.edge_term(quotient, arcs, step % arcs.len())).collect()
        })
    }

    /// The rows are the last vertices if `is_reversed`, and else the first.
    pub fn of_ends(&mut self, words: &[Word], is_reversed: bool) -> Result<Terms<EndTerm>, Halt> {
        self.collect(words, true, |generator, _, quotient, arcs| {
            let last = quotient.spots[arcs.len()];
            let spots = if is_reversed { [last, 0] } else { [0, last] };
            let (weights, matrix) = generator.remnant(quotient, arcs).into_matrix(spots)?;
            Ok(vec![EndTerm { matrix: matrix.ok_or(GaveUp::Unfit)?, weights }])
        })
    }

    /// Each step of a cycle is the first in some reading, and all cycles have all their readings.
    fn marked_steps(&self, word: &Word) -> usize {
        if self.layers.problem.goal == Goal::Cycles { 1 } else { word.letters.len() }
    }

    fn edge_term(
        &mut self,
        quotient: &Quotient,
        arcs: &[Arc],
        step: usize,
    ) -> Result<EdgeTerm, GaveUp> {
        let mut others = arcs.to_vec();
        let Arc { mut spots, block } = others.remove(step);
        let mut id = self.expressions.block(block);
        if self.layers.is_cheaper_turned(&block) {
            id = self.expressions.transposed(id);
            spots.reverse();
        }
        let (weights, rest) = self.remnant(quotient, &others).into_matrix(spots)?;
        Ok(EdgeTerm { block: id, weights, rest })
    }

    fn remnant(&mut self, quotient: &Quotient, arcs: &[Arc]) -> Remnant<'_> {
        let problem = self.layers.problem;
        // Each vertex but the first of a path has its factor in the step that leads to it.
        let has_first = problem.factors.are_on_vertices() && !problem.asks_for_cycles();
        let of_first = has_first.then(|| self.expressions.vertex_factors(quotient.layers[0]));
        let mut remnant = Remnant::new(self.expressions, &quotient.layers, arcs);
        if let Some(factors) = of_first {
            remnant.weigh(0, factors);
        }
        remnant
    }

    fn collect<T: Ord>(
        &mut self,
        words: &[Word],
        keeps_ends: bool,
        terms_of: impl Fn(&mut Self, &Word, &Quotient, &[Arc]) -> Result<Vec<T>, GaveUp>,
    ) -> Result<Terms<T>, Halt> {
        let mut coefficients = BTreeMap::<T, i64>::new();
        for word in words {
            for quotient in Quotient::all(word, self.layers, keeps_ends) {
                let terms = terms_of(self, word, &quotient, &quotient.arcs(word))?;
                self.resources.spend(STEPS_PER_TERM * terms.len())?;
                for term in terms {
                    *coefficients.entry(term).or_default() += quotient.coefficient;
                }
            }
        }
        Ok(coefficients.into_iter().filter(|&(_, coefficient)| coefficient != 0).collect())
    }
}

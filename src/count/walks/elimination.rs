//! Turns a quotient into products, by summing over the vertices at one spot after another.
//!
//! A spot with one neighbor becomes a weight on that, and a spot with two becomes a matrix between
//! them. That is enough for a series-parallel graph. All quotients of a cycle of up to 7 edges are
//! such, and so are those of a path of up to 6, even with an edge between its ends.

use super::expressions::{Expressions, MatrixId, VectorId};
use super::quotients::{Arc, Few};
use crate::reduce::Layer;
use crate::work::GaveUp;

/// The matrix between two spots, whose rows are at the first.
#[derive(Clone, Copy)]
struct Bond {
    spots: [usize; 2],
    matrix: MatrixId,
}

/// What is left of a quotient.
pub struct Remnant<'a> {
    expressions: &'a mut Expressions,
    /// For each spot, until it is gone.
    weights: Few<Option<VectorId>>,
    bonds: Few<Bond>,
}

impl<'a> Remnant<'a> {
    pub fn new(expressions: &'a mut Expressions, layers: &[Layer], arcs: &[Arc]) -> Self {
        let weights = layers.iter().map(|&layer| Some(expressions.ones(layer))).collect();
        let mut remnant = Self { expressions, weights, bonds: Few::new() };
        for arc in arcs {
            let matrix = remnant.expressions.block(arc.block);
            remnant.bind(arc.spots, matrix);
        }
        remnant
    }

    /// Multiplies the weights of a spot by some more.
    pub fn weigh(&mut self, spot: usize, factor: VectorId) {
        self.weights[spot] = self.weights[spot].map(|old| self.expressions.times(old, factor));
    }

    /// Leaves one spot, which is any if none is given, and returns its weights.
    pub fn into_vector(mut self, spot: Option<usize>) -> Result<VectorId, GaveUp> {
        self.eliminate(spot.as_slice())?;
        self.weights.iter().find_map(|&weights| weights).ok_or(GaveUp::Unfit)
    }

    /// Leaves two spots. Returns their weights, and the matrix between them if there is one.
    pub fn into_matrix(
        mut self,
        spots: [usize; 2],
    ) -> Result<([VectorId; 2], Option<MatrixId>), GaveUp> {
        self.eliminate(&spots)?;
        Ok((spots.map(|spot| self.take_weights(spot)), self.unbind(spots)))
    }

    fn eliminate(&mut self, kept: &[usize]) -> Result<(), GaveUp> {
        for _ in kept.len().max(1)..self.weights.len() {
            let spots = (0..self.weights.len()).filter(|spot| !kept.contains(spot));
            let priced = spots.filter_map(|spot| Some((self.price(spot)?, spot)));
            let (_, spot) = priced.min().ok_or(GaveUp::Unfit)?;
            self.sum_over(spot);
        }
        Ok(())
    }

    fn neighbors(&self, spot: usize) -> impl Iterator<Item = (usize, MatrixId)> {
        let at_spot = self.bonds.iter().filter(move |bond| bond.spots.contains(&spot));
        at_spot.map(move |bond| (bond.spots[0] + bond.spots[1] - spot, bond.matrix))
    }

    /// `None` if it cannot go. Chains that are short and have no weights are the likeliest to be in
    /// other terms too.
    fn price(&self, spot: usize) -> Option<(usize, bool, usize)> {
        let has_weights = !self.expressions.is_ones(self.weights[spot]?);
        let length = self.neighbors(spot).map(|(_, matrix)| self.expressions.length(matrix)).sum();
        match self.neighbors(spot).count() {
            1 => Some((1, false, 0)),
            2 => Some((2, has_weights, length)),
            _ => None,
        }
    }

    fn sum_over(&mut self, spot: usize) {
        let neighbors: Few<usize> = self.neighbors(spot).map(|(other, _)| other).collect();
        let weights = self.take_weights(spot);
        let to_spot = self.unbind([neighbors[0], spot]).expect("neighbors have a bond");
        let Some(&second) = neighbors.get(1) else {
            let applied = self.expressions.applied(to_spot, weights);
            return self.weigh(neighbors[0], applied);
        };
        let onward = self.unbind([spot, second]).expect("neighbors have a bond");
        let ones = self.expressions.ones_at_rows(to_spot);
        let mut links = self.expressions.links(ones, to_spot);
        links.extend(self.expressions.links(weights, onward));
        let chain = self.expressions.chain(&links);
        self.bind([neighbors[0], second], chain);
    }

    fn take_weights(&mut self, spot: usize) -> VectorId {
        self.weights[spot].take().expect("a spot goes once")
    }

    fn bind(&mut self, spots: [usize; 2], matrix: MatrixId) {
        let matrix = self.unbind(spots).map_or(matrix, |old| self.expressions.both(old, matrix));
        self.bonds.push(Bond { spots, matrix });
    }

    /// Takes out the matrix from one spot to another.
    fn unbind(&mut self, [from, to]: [usize; 2]) -> Option<MatrixId> {
        let joins = |bond: &Bond| bond.spots == [from, to] || bond.spots == [to, from];
        let Bond { spots, matrix } = self.bonds.remove(self.bonds.iter().position(joins)?);
        Some(if spots[0] == from { matrix } else { self.expressions.transposed(matrix) })
    }
}

//! What a way of evaluating terms must do, and what both ways do alike.

use std::sync::Arc;

use super::expressions::{Expressions, MatrixId, Vector, VectorId};
use super::matrix::{Sparse, scale};
use super::number::{Balance, Number, Rounding};
use super::store::Store;
use super::terms::{EndTerm, Generator};
use crate::count::pairs::Sheets;
use crate::reduce::Layers;
use crate::work::{GaveUp, Halt, Resources};

/// All that the terms of a problem share.
pub struct Context<'a, 'b, N> {
    pub layers: &'a mut Layers<'b>,
    pub expressions: Expressions,
    pub vectors: Store<VectorId, Vec<N>>,
    /// No sum on the way to a term has had more parts that are not 0.
    pub longest_sum: usize,
}

impl<'b, N> Context<'_, 'b, N> {
    pub fn generator<'a, 'c>(
        &'a mut self,
        resources: &'a mut Resources<'c>,
    ) -> Generator<'a, 'b, 'c> {
        Generator { layers: self.layers, expressions: &mut self.expressions, resources }
    }

    /// The height and the width of a matrix.
    pub fn shape(&self, id: MatrixId) -> [usize; 2] {
        self.expressions.sides(id).map(|layer| self.layers.len(layer))
    }

    /// That of an answer from so many terms. Each step of a walk brings a sum of parallel edges, a sum
    /// over a spot, and a few products.
    pub fn rounding(&self, terms: usize) -> Rounding {
        let problem = self.layers.problem;
        let steps = problem.asked_length(problem.longest()) as usize + 1;
        let times = steps * (self.longest_sum + self.layers.most_edges() + 8) + 2 * terms;
        Rounding { times: times as f64, are_factors_whole: problem.factors.are_whole() }
    }
}

/// Is given the place of a row, and its entries in order of column. It writes them to some sheets.
pub type WriteRow<'a, N> =
    dyn Fn(&mut Sheets, u32, &[(u32, Balance<N>)], Rounding) -> Result<(), GaveUp> + Sync + 'a;

pub trait Form<'a, 'b: 'a, N: Number> {
    fn context(&mut self) -> &mut Context<'a, 'b, N>;

    /// A matrix times a vector.
    fn applied(
        &mut self,
        matrix: MatrixId,
        vector: VectorId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt>;

    /// The entries of a block.
    fn block(&mut self, block: MatrixId, resources: &mut Resources)
    -> Result<Arc<Sparse<N>>, Halt>;

    /// The values of a block or a chain at the entries of a block.
    fn factor_at(
        &mut self,
        factor: MatrixId,
        block: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt>;

    /// Writes some rows of the sum of some terms, and returns the sheets of each thread.
    fn write_rows(
        &mut self,
        terms: &[(EndTerm, i64)],
        rows: &[u32],
        write: &WriteRow<N>,
        resources: &mut Resources,
    ) -> Result<Vec<Sheets>, Halt>;

    /// The product of some factors at the entries of a block.
    fn product_at(
        &mut self,
        factors: &[MatrixId],
        block: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let Some((&first, others)) = factors.split_first() else {
            return Ok(vec![N::walks(1); self.block(block, resources)?.values.len()]);
        };
        let mut values = self.factor_at(first, block, resources)?;
        for &factor in others {
            scale(&mut values, &self.factor_at(factor, block, resources)?);
        }
        Ok(values)
    }

    fn vector(&mut self, id: VectorId, resources: &mut Resources) -> Result<Arc<Vec<N>>, Halt> {
        let Context { layers, expressions, vectors, .. } = self.context();
        if let Some(known) = vectors.get(&id) {
            return Ok(known);
        }
        let vertices = layers.vertices(expressions.layer(id));
        resources.spend(vertices.len())?;
        let values = match expressions.vector(id).clone() {
            Vector::Factors(_) => {
                vertices.iter().map(|&v| N::walk(layers.problem.factors.of_vertex(v))).collect()
            }
            Vector::Applied(matrix, vector) => self.applied(matrix, vector, resources)?,
            // This is as soon found again as kept.
            Vector::Product(_, factors) => {
                let mut values = vec![N::walks(1); vertices.len()];
                for factor in factors {
                    scale(&mut values, &self.vector(factor, resources)?);
                }
                return Ok(Arc::new(values));
            }
        };
        let bytes = size_of_val(&values[..]);
        Ok(self.context().vectors.put(id, values, bytes)?)
    }
}

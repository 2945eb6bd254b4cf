//! Tells which expressions are rings and which must go by rows, and keeps the values of the rest.
//!
//! The columns of a matrix from a layer to itself are in order.

use std::sync::Arc;

use super::rows::Weights;
use crate::count::pairs::Sheets;
use crate::count::walks::expressions::{Links, MatrixId, VectorId};
use crate::count::walks::form::{Context, Form, WriteRow};
use crate::count::walks::matrix::{Sparse, scale};
use crate::count::walks::number::Number;
use crate::count::walks::store::Store;
use crate::count::walks::terms::EndTerm;
use crate::reduce::Block;
use crate::work::{Halt, Resources};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Matrix(MatrixId),
    /// The walks that close the entries of one link of a ring.
    Closing(Links, usize),
}

pub struct SparseForm<'a, 'b, N> {
    pub(super) context: Context<'a, 'b, N>,
    pub(super) store: Store<Key, Sparse<N>>,
}

pub(super) type Found<N> = Result<Arc<Sparse<N>>, Halt>;

impl<'a, 'b, N: Number> SparseForm<'a, 'b, N> {
    pub fn new(context: Context<'a, 'b, N>, bytes: usize) -> Self {
        Self { context, store: Store::new(bytes / 2) }
    }

    pub(super) fn keep(
        &mut self,
        key: Key,
        matrix: Sparse<N>,
        resources: &mut Resources,
    ) -> Found<N> {
        resources.spend(2 * matrix.size())?;
        let bytes = matrix.bytes();
        Ok(self.store.put(key, matrix, bytes)?)
    }

    /// Whether it is easier to get the transpose of a matrix.
    fn is_easier_turned(&mut self, id: MatrixId) -> bool {
        let Context { layers, expressions, .. } = &mut self.context;
        let has = |id| self.store.get(&Key::Matrix(id)).is_some();
        let is_cheaper = expressions.as_block(id).is_some_and(|it| layers.is_cheaper_turned(&it));
        !has(id) && (is_cheaper || has(expressions.transposed(id)))
    }

    pub(super) fn matrix(&mut self, id: MatrixId, resources: &mut Resources) -> Found<N> {
        if let Some(known) = self.store.get(&Key::Matrix(id)) {
            return Ok(known);
        }
        let transposed = self.context.expressions.transposed(id);
        let mut factors = self.context.expressions.factors(id);
        let expressions = &self.context.expressions;
        let first_block = factors.iter().position(|&it| expressions.as_block(it).is_some());
        let matrix = if self.is_easier_turned(id) {
            self.matrix(transposed, resources)?.transposed()
        } else if let Some(block) = self.context.expressions.as_block(id) {
            if block.rows == block.columns {
                let turned = self.context.expressions.as_block(transposed).unwrap_or(block);
                self.read(&turned, resources)?.transposed()
            } else {
                self.read(&block, resources)?
            }
        } else if let Some(place) = first_block {
            let block = factors.remove(place);
            let mut values = self.product_at(&factors, block, resources)?;
            let block = self.matrix(block, resources)?;
            scale(&mut values, &block.values);
            block.with_values(values)
        } else {
            self.by_rows(id, resources)?
        };
        self.keep(Key::Matrix(id), matrix, resources)
    }

    fn read(&mut self, block: &Block, resources: &mut Resources) -> Result<Sparse<N>, Halt> {
        let cost = self.context.layers.cost(block.rows, block.direction);
        self.store.make_room(2 * cost * Sparse::<N>::BYTES_PER_ENTRY)?;
        resources.spend(cost)?;
        Ok(Sparse::of_block(block, self.context.layers))
    }

    pub(super) fn weights(
        &mut self,
        id: VectorId,
        resources: &mut Resources,
    ) -> Result<Weights<N>, Halt> {
        if self.context.expressions.is_ones(id) {
            return Ok(None);
        }
        self.vector(id, resources).map(Some)
    }
}

impl<'a, 'b, N: Number> Form<'a, 'b, N> for SparseForm<'a, 'b, N> {
    fn context(&mut self) -> &mut Context<'a, 'b, N> {
        &mut self.context
    }

    fn applied(
        &mut self,
        matrix: MatrixId,
        vector: VectorId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let expressions = &mut self.context.expressions;
        let factors = expressions.factors(matrix);
        if expressions.is_on_edges(matrix) {
            let transposed = expressions.transposed(matrix);
            let vector = self.vector(vector, resources)?;
            let is_turned = self.is_easier_turned(matrix);
            let matrix = self.matrix(if is_turned { transposed } else { matrix }, resources)?;
            resources.spend(matrix.size())?;
            Ok(if is_turned { matrix.applied_turned(&vector) } else { matrix.applied(&vector) })
        } else if let [there, back] = factors[..] {
            self.round_trips(there, vector, back, resources)
        } else {
            self.row_sums(matrix, vector, resources)
        }
    }

    fn block(&mut self, block: MatrixId, resources: &mut Resources) -> Found<N> {
        self.matrix(block, resources)
    }

    fn factor_at(
        &mut self,
        factor: MatrixId,
        block: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let values = if self.context.expressions.as_block(factor).is_some() {
            self.matrix(factor, resources)?
        } else {
            self.chain_at(factor, block, resources)?
        };
        let block = self.matrix(block, resources)?;
        resources.spend(values.size() + block.size())?;
        Ok(values.at_entries_of(&block).into_owned())
    }

    fn write_rows(
        &mut self,
        terms: &[(EndTerm, i64)],
        rows: &[u32],
        write: &WriteRow<N>,
        resources: &mut Resources,
    ) -> Result<Vec<Sheets>, Halt> {
        let all = resources.piece(0.0, 0.1, |resources| self.rows(terms, resources))?;
        let rounding = self.context.rounding(terms.len());
        all.write(rows, &|sheets, row, entries| write(sheets, row, entries, rounding), resources)
    }
}

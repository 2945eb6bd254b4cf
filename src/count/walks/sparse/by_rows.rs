//! The expressions that the sparse form makes one row at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use super::evaluation::SparseForm;
use super::rows::{Product, Rows, Step};
use crate::count::walks::expressions::{MatrixId, VectorId};
use crate::count::walks::matrix::Sparse;
use crate::count::walks::number::{Balance, Number};
use crate::count::walks::terms::EndTerm;
use crate::graph::Csr;
use crate::work::{GaveUp, Halt, Resources};

impl<N: Number> SparseForm<'_, '_, N> {
    /// Makes all that the rows of some terms need.
    pub(super) fn rows(
        &mut self,
        terms: &[(EndTerm, i64)],
        resources: &mut Resources,
    ) -> Result<Rows<N>, Halt> {
        let mut rows = Rows { steps: Vec::new(), products: Vec::new() };
        let mut known = FxHashMap::default();
        for &(EndTerm { matrix, weights }, coefficient) in terms {
            let ones = self.context.expressions.ones_at_rows(matrix);
            let mut chains = Vec::new();
            for factor in self.context.expressions.factors(matrix) {
                let mut after = None;
                for link in self.context.expressions.links(ones, factor) {
                    let step = *known.entry((after, link)).or_insert(rows.steps.len());
                    if step == rows.steps.len() {
                        let weights = self.weights(link.weights, resources)?;
                        let matrix = self.matrix(link.matrix, resources)?;
                        rows.steps.push(Step { after, weights, matrix });
                    }
                    after = Some(step);
                }
                chains.extend(after);
            }
            let of_rows = self.weights(weights[0], resources)?;
            let of_columns = self.weights(weights[1], resources)?;
            rows.products.push(Product { chains, weights: [of_rows, of_columns], coefficient });
        }
        let widths = rows.products.iter().filter(|product| product.chains.len() > 1);
        let widths = widths.map(|product| rows.steps[product.chains[0]].matrix.width);
        self.context.longest_sum = widths.fold(self.context.longest_sum, usize::max);
        Ok(rows)
    }

    /// What `of_row` makes of each row of a matrix with weights on its columns.
    fn map_rows<T: Send>(
        &mut self,
        matrix: MatrixId,
        weights: VectorId,
        of_row: impl Fn(&[(u32, Balance<N>)]) -> Result<T, GaveUp> + Sync,
        resources: &mut Resources,
    ) -> Result<Vec<T>, Halt> {
        let weights = [self.context.expressions.ones_at_rows(matrix), weights];
        let rows = self.rows(&[(EndTerm { matrix, weights }, 1)], resources)?;
        let all: Vec<u32> = (0..self.context.shape(matrix)[0] as u32).collect();
        let take = |found: &mut Vec<(u32, T)>, row, entries: &[_]| {
            found.push((row, of_row(entries)?));
            Ok(())
        };
        let mut found: Vec<_> = rows.write(&all, &take, resources)?.into_iter().flatten().collect();
        found.sort_unstable_by_key(|&(row, _)| row);
        Ok(found.into_iter().map(|(_, it)| it).collect())
    }

    /// A product of chains, times a vector.
    pub(super) fn row_sums(
        &mut self,
        matrix: MatrixId,
        vector: VectorId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let sum = |entries: &[(u32, Balance<N>)]| {
            Ok(entries.iter().map(|(_, balance)| balance.given).fold(N::default(), N::plus))
        };
        self.map_rows(matrix, vector, sum, resources)
    }

    /// A product of chains in full. This alone can have more entries than the graph, and only paths
    /// of over six edges need it.
    pub(super) fn by_rows(
        &mut self,
        id: MatrixId,
        resources: &mut Resources,
    ) -> Result<Sparse<N>, Halt> {
        let most = resources.bytes / 16 / Sparse::<N>::BYTES_PER_ENTRY;
        let count = AtomicUsize::new(0);
        let of_row = |entries: &[(u32, Balance<N>)]| {
            let row = entries.iter().map(|&(column, balance)| (column, balance.given));
            let row: Vec<_> = row.filter(|(_, value)| !value.is_none()).collect();
            if count.fetch_add(row.len(), Relaxed) < most { Ok(row) } else { Err(GaveUp::NoRoom) }
        };
        let [_, layer] = self.context.expressions.sides(id);
        let ones = self.context.expressions.ones(layer);
        let mut columns = Csr::default();
        let mut values = Vec::new();
        for row in self.map_rows(id, ones, of_row, resources)? {
            columns.push_row(row.iter().map(|&(column, _)| column));
            values.extend(row.iter().map(|&(_, value)| value));
        }
        Ok(Sparse { columns: Arc::new(columns), values, width: self.context.layers.len(layer) })
    }
}

//! Terms by products of dense matrices. Those are the work of `matrixmultiply`, which chooses the
//! processor's vector instructions at run time.

use std::sync::Arc;

use ndarray::{Array2, ArrayView1, CowArray, s};

use super::expressions::{Link, Matrix, MatrixId, VectorId};
use super::form::{Context, Form, WriteRow};
use super::matrix::{Sparse, scale};
use super::number::{Balance, Number};
use super::slabs::{by_slabs, mirror, update};
use super::store::Store;
use super::terms::EndTerm;
use crate::count::pairs::Sheets;
use crate::work::{GaveUp, Halt, Resources, for_each_index};

/// So many multiplications in a product of matrices take as long as a step.
const PRODUCTS_PER_STEP: usize = 32;

pub struct DenseForm<'a, 'b, N> {
    context: Context<'a, 'b, N>,
    matrices: Store<MatrixId, Array2<N>>,
    blocks: Store<MatrixId, Sparse<N>>,
}

impl<'a, 'b, N: Number> DenseForm<'a, 'b, N> {
    pub fn new(context: Context<'a, 'b, N>, bytes: usize) -> Self {
        Self { context, matrices: Store::new(bytes / 2), blocks: Store::new(bytes / 4) }
    }

    fn matrix(&mut self, id: MatrixId, resources: &mut Resources) -> Result<Arc<Array2<N>>, Halt> {
        if let Some(known) = self.matrices.get(&id) {
            return Ok(known);
        }
        let shape @ [height, width] = self.context.shape(id);
        let bytes = height * width * size_of::<N>();
        self.matrices.make_room(2 * bytes)?;
        self.context.longest_sum = self.context.longest_sum.max(height).max(width);
        let transposed = self.context.expressions.transposed(id);
        let matrix = if let Some(known) = self.matrices.get(&transposed) {
            by_slabs(shape, resources, &|rows, mut slab| {
                slab.assign(&known.slice(s![.., rows]).t());
                Ok(slab.len())
            })?
        } else {
            match self.context.expressions.matrix(id).clone() {
                Matrix::Block(_) => {
                    let block = self.block(id, resources)?;
                    let mut matrix = Array2::default(shape);
                    block
                        .for_each(|row, column, place| matrix[[row, column]] = block.values[place]);
                    matrix
                }
                Matrix::Chain(links) => self.chain(&links, transposed == id, resources)?,
                Matrix::Both(_) => {
                    let factors = self.factors(id, resources)?;
                    by_slabs(shape, resources, &|rows, mut slab| {
                        slab.fill(N::walks(1));
                        for factor in &factors {
                            let factor = factor.slice(s![rows.clone(), ..]);
                            slab.zip_mut_with(&factor, |entry, &by| *entry = entry.times(by));
                        }
                        Ok(slab.len())
                    })?
                }
            }
        };
        Ok(self.matrices.put(id, matrix, bytes)?)
    }

    /// It is cut where it has weights, and near its middle, since other terms need those halves too.
    fn chain(
        &mut self,
        links: &[Link],
        is_symmetric: bool,
        resources: &mut Resources,
    ) -> Result<Array2<N>, Halt> {
        let expressions = &mut self.context.expressions;
        let price = |&cut: &usize| {
            (expressions.is_ones(links[cut].weights), (2 * cut).abs_diff(links.len()))
        };
        let cut = (1..links.len()).min_by_key(price).unwrap_or(1);
        let has_weights = !expressions.is_ones(links[cut].weights);
        let [left, right] = [&links[..cut], &links[cut..]].map(|half| expressions.chain(half));
        let weights = self.vector(links[cut].weights, resources)?;
        let left = self.matrix(left, resources)?;
        let right = self.matrix(right, resources)?;

        let mut product = by_slabs([left.nrows(), right.ncols()], resources, &|rows, mut slab| {
            let columns = s![.., if is_symmetric { rows.start } else { 0 }..];
            let mut left = CowArray::from(left.slice(s![rows, ..]));
            if has_weights {
                left.zip_mut_with(&ArrayView1::from(&weights[..]), |x, &by| *x = x.times(by));
            }
            N::multiply(left.view(), right.slice(columns), slab.slice_mut(columns))?;
            Ok(left.len() * right.slice(columns).ncols() / PRODUCTS_PER_STEP)
        })?;
        if is_symmetric {
            mirror(&mut product);
        }
        Ok(product)
    }

    /// Those that a matrix is the product of, entry by entry.
    fn factors(
        &mut self,
        id: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<Arc<Array2<N>>>, Halt> {
        let factors = self.context.expressions.factors(id);
        factors.into_iter().map(|factor| self.matrix(factor, resources)).collect()
    }
}

/// Makes `entries` one row of the product of some factors, with weights on its columns.
fn fill_row<N: Number>(
    entries: &mut Vec<N>,
    row: usize,
    factors: &[Arc<Array2<N>>],
    weights: &[N],
) {
    weights.clone_into(entries);
    for factor in factors {
        scale(entries, factor.row(row).to_slice().expect("matrices are stored by rows"));
    }
}

/// Several sums at once keep the processor busy.
fn sum<N: Number>(entries: &[N]) -> N {
    let (chunks, rest) = entries.as_chunks::<8>();
    let mut sums = [N::default(); 8];
    for chunk in chunks {
        sums = std::array::from_fn(|lane| sums[lane].plus(chunk[lane]));
    }
    sums.iter().chain(rest).copied().fold(N::default(), N::plus)
}

impl<'a, 'b, N: Number> Form<'a, 'b, N> for DenseForm<'a, 'b, N> {
    fn context(&mut self) -> &mut Context<'a, 'b, N> {
        &mut self.context
    }

    fn applied(
        &mut self,
        matrix: MatrixId,
        vector: VectorId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let weights = self.vector(vector, resources)?;
        let factors = self.factors(matrix, resources)?;
        let sums = by_slabs([factors[0].nrows(), 1], resources, &|rows, mut slab| {
            let mut entries = Vec::new();
            for (row, total) in rows.zip(&mut slab) {
                fill_row(&mut entries, row, &factors, &weights);
                *total = sum(&entries);
            }
            Ok(slab.len() * weights.len())
        })?;
        Ok(sums.into_iter().collect())
    }

    fn block(&mut self, id: MatrixId, resources: &mut Resources) -> Result<Arc<Sparse<N>>, Halt> {
        if let Some(known) = self.blocks.get(&id) {
            return Ok(known);
        }
        let block = self.context.expressions.as_block(id).ok_or(GaveUp::Unfit)?;
        let cost = self.context.layers.cost(block.rows, block.direction);
        self.blocks.make_room(cost * Sparse::<N>::BYTES_PER_ENTRY)?;
        resources.spend(2 * cost)?;
        let matrix = Sparse::of_block(&block, self.context.layers);
        let bytes = matrix.bytes();
        Ok(self.blocks.put(id, matrix, bytes)?)
    }

    fn factor_at(
        &mut self,
        factor: MatrixId,
        block: MatrixId,
        resources: &mut Resources,
    ) -> Result<Vec<N>, Halt> {
        let matrix = self.matrix(factor, resources)?;
        let block = self.block(block, resources)?;
        let mut values = Vec::with_capacity(block.values.len());
        block.for_each(|row, column, _| values.push(matrix[[row, column]]));
        Ok(values)
    }

    fn write_rows(
        &mut self,
        terms: &[(EndTerm, i64)],
        rows: &[u32],
        write: &WriteRow<N>,
        resources: &mut Resources,
    ) -> Result<Vec<Sheets>, Halt> {
        let [_, width] = self.context.shape(terms[0].0.matrix);
        if rows.len() * width * size_of::<Balance<N>>() > resources.bytes / 4 {
            return Err(GaveUp::NoRoom.into());
        }
        let mut balances = Array2::from_elem([rows.len(), width], Balance::<N>::default());
        for (place, &(EndTerm { matrix, weights }, coefficient)) in terms.iter().enumerate() {
            resources.share(place, terms.len(), |resources| {
                let factors = self.factors(matrix, resources)?;
                let of_rows = self.vector(weights[0], resources)?;
                let of_columns = self.vector(weights[1], resources)?;
                update(&mut balances, resources, &|places, mut slab| {
                    let mut entries = Vec::new();
                    for (&row, mut balances) in rows[places].iter().zip(slab.rows_mut()) {
                        fill_row(&mut entries, row as usize, &factors, &of_columns);
                        for (balance, entry) in balances.iter_mut().zip(&entries) {
                            balance.add(entry.times(of_rows[row as usize]), coefficient);
                        }
                    }
                    Ok(slab.len())
                })
            })?;
        }
        let rounding = self.context.rounding(terms.len());
        for_each_index(rows.len(), usize::MAX, resources, &Sheets::default, &|sheets, place| {
            let entries: Vec<_> = (0..).zip(balances.row(place).iter().copied()).collect();
            write(sheets, rows[place], &entries, rounding)?;
            Ok(width)
        })
    }
}

//! Tells which expressions are rings and which must go by rows, and keeps the values of the rest.
//!
//! The columns of a matrix from a layer to itself are in order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ring::{Ring, Rooting, link_after};
use super::ring_search::closings;
use super::rows::{Product, Rows, Step, Weights};
use crate::count::pairs::Sheets;
use crate::count::walks::expressions::{Link, Links, MatrixId, VectorId};
use crate::count::walks::form::{Context, Form, WriteRow};
use crate::count::walks::matrix::{Sparse, scale};
use crate::count::walks::number::{Balance, Number};
use crate::count::walks::store::Store;
use crate::count::walks::terms::EndTerm;
use crate::graph::{Csr, Direction, In, Out};
use crate::reduce::Block;
use crate::work::{GaveUp, Halt, Resources};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Matrix(MatrixId),
    /// The walks that close the entries of one link of a ring.
    Closing(Links, usize),
}

pub struct SparseForm<'a, 'b, N> {
    context: Context<'a, 'b, N>,
    store: Store<Key, Sparse<N>>,
}

struct Closing<N> {
    walks: Arc<Sparse<N>>,
    /// Whether they are at the entries of the link's transpose.
    is_turned: bool,
}

type Found<N> = Result<Arc<Sparse<N>>, Halt>;

impl<'a, 'b, N: Number> SparseForm<'a, 'b, N> {
    pub fn new(context: Context<'a, 'b, N>, bytes: usize) -> Self {
        Self { context, store: Store::new(bytes / 2) }
    }

    fn keep(&mut self, key: Key, matrix: Sparse<N>, resources: &mut Resources) -> Found<N> {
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

    fn matrix(&mut self, id: MatrixId, resources: &mut Resources) -> Found<N> {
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

    fn weights(&mut self, id: VectorId, resources: &mut Resources) -> Result<Weights<N>, Halt> {
        if self.context.expressions.is_ones(id) {
            return Ok(None);
        }
        self.vector(id, resources).map(Some)
    }

    /// For each entry of the last link of a ring: the product of the other links, and all weights.
    fn closing(&mut self, ring: &[Link], resources: &mut Resources) -> Result<Closing<N>, Halt> {
        // All ways to write a ring share one search.
        let length = ring.len();
        let reversed = self.context.expressions.reversed(ring);
        let writings =
            [(ring, false), (&reversed[..], true)].into_iter().flat_map(|(links, is_turned)| {
                (0..length).map(move |start| (rotated(links, start), is_turned, start))
            });
        let (links, is_turned, start) = writings.min().ok_or(GaveUp::Unfit)?;
        let link = if is_turned { length - start } else { length - 1 - start } % length;
        let link = if are_equal(&links) { 0 } else { link };
        let walks = match self.store.get(&Key::Closing(links.clone(), link)) {
            Some(known) => known,
            None => self.search(&links, resources)?.swap_remove(link),
        };
        Ok(Closing { walks, is_turned })
    }

    /// The closings of all links of a ring.
    fn search(
        &mut self,
        links: &Links,
        resources: &mut Resources,
    ) -> Result<Vec<Arc<Sparse<N>>>, Halt> {
        let Context { layers, expressions, longest_sum, .. } = &mut self.context;
        let length = links.len();
        let layer = |link: usize| expressions.layer(links[link].weights);
        let start = (0..length).min_by_key(|&link| layers.len(layer(link))).unwrap_or(0);
        let is_on_one_layer = (0..length).all(|link| layer(link) == layer(0));
        *longest_sum = (*longest_sum).max(3 * layers.len(layer(start)));
        let rooting = if are_equal(links) {
            Rooting::GreatestOfEqual
        } else if is_on_one_layer {
            Rooting::Greatest
        } else {
            Rooting::First
        };

        let turned = rotated(links, start);
        let mut ring = Ring { rooting, links: vec![[None, None]; length] };
        for side in Direction::BOTH {
            for link in 0..length {
                let mut steps = 0..length.div_ceil(2);
                let is_needed = steps.any(|steps| link_after(steps, 0, length, side) == link);
                if is_needed || rooting == Rooting::Greatest {
                    ring.links[link][side] = Some(self.scaled(turned[link], side, resources)?);
                }
            }
        }
        if rooting == Rooting::GreatestOfEqual {
            ring.links[0][In] = ring.links[length - 1][In].clone();
        }
        let mut found = Vec::new();
        for (link, values) in closings(&ring, resources)?.into_iter().enumerate() {
            let mut closing = united(&ring.links[link], values);
            if let Some(weights) = self.weights(turned[link].weights, resources)? {
                closing.scale_rows(&weights);
            }
            let key = Key::Closing(links.clone(), (start + link) % length);
            found.push(self.keep(key, closing, resources)?);
        }
        found.rotate_right(start);
        Ok(found)
    }

    /// The matrix of a link with its weights, or that transposed.
    fn scaled(&mut self, link: Link, side: Direction, resources: &mut Resources) -> Found<N> {
        let transposed = self.context.expressions.transposed(link.matrix);
        let matrix = self.matrix([link.matrix, transposed][side], resources)?;
        let Some(weights) = self.weights(link.weights, resources)? else { return Ok(matrix) };
        let mut values = matrix.values.clone();
        matrix.for_each(|row, column, place| {
            values[place] = values[place].times(weights[[row, column][side]]);
        });
        Ok(Arc::new(matrix.with_values(values)))
    }

    fn rows(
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

    /// A product of chains that lies within a ring. This alone can have more entries than the graph.
    fn by_rows(&mut self, id: MatrixId, resources: &mut Resources) -> Result<Sparse<N>, Halt> {
        use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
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

fn rotated(links: &[Link], start: usize) -> Links {
    links[start..].iter().chain(&links[..start]).copied().collect()
}

fn are_equal(links: &[Link]) -> bool {
    links.iter().all(|link| *link == links[0])
}

/// The sum of some values at the entries of a matrix, and of some at those of its transpose.
fn united<N: Number>(matrices: &[Option<Arc<Sparse<N>>>; 2], values: [Vec<N>; 2]) -> Sparse<N> {
    let [onward, back] = values;
    let back = matrices[In].as_ref().map(|matrix| matrix.with_values(back).transposed());
    let Some(matrix) = &matrices[Out] else { return back.expect("each link is on a side") };
    let mut sum = matrix.with_values(onward);
    if let Some(back) = back {
        for (value, &more) in sum.values.iter_mut().zip(back.at_entries_of(matrix).iter()) {
            value.add(more);
        }
    }
    sum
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
        if factors.iter().any(|&factor| expressions.as_block(factor).is_some()) {
            let transposed = expressions.transposed(matrix);
            let vector = self.vector(vector, resources)?;
            let is_turned = self.is_easier_turned(matrix);
            let matrix = self.matrix(if is_turned { transposed } else { matrix }, resources)?;
            resources.spend(matrix.size())?;
            Ok(if is_turned { matrix.applied_turned(&vector) } else { matrix.applied(&vector) })
        } else if let [there, back] = factors[..] {
            // The walks from a vertex round a ring are those that close the entries of its row.
            let ones = expressions.ones_at_rows(matrix);
            let back = expressions.transposed(back);
            let mut ring = expressions.links(ones, there);
            ring.extend(expressions.links(vector, back));
            ring.rotate_left(1);
            let first = ring[ring.len() - 1].matrix;
            let turned = expressions.transposed(first);
            let Closing { walks, is_turned } = self.closing(&ring, resources)?;
            let first = self.matrix(if is_turned { turned } else { first }, resources)?;
            let values = walks.at_entries_of(&first);
            let mut sums = vec![N::default(); self.context.shape(matrix)[0]];
            first.for_each(|row, column, place| {
                let round = values[place].times(first.values[place]);
                sums[if is_turned { column } else { row }].add(round);
            });
            resources.spend(2 * first.size())?;
            Ok(sums)
        } else {
            let sum = |entries: &[(u32, Balance<N>)]| {
                Ok(entries.iter().map(|(_, balance)| balance.given).fold(N::default(), N::plus))
            };
            self.map_rows(matrix, vector, sum, resources)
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
        let expressions = &mut self.context.expressions;
        let values = if expressions.as_block(factor).is_some() {
            self.matrix(factor, resources)?
        } else {
            let back = expressions.transposed(factor);
            let ones = [back, block].map(|matrix| expressions.ones_at_rows(matrix));
            let mut ring = expressions.links(ones[0], back);
            ring.push(Link { weights: ones[1], matrix: block });
            let Closing { walks, is_turned } = self.closing(&ring, resources)?;
            if is_turned { Arc::new(walks.transposed()) } else { walks }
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
        let all = self.rows(terms, resources)?;
        let rounding = self.context.rounding(terms.len());
        all.write(rows, &|sheets, row, entries| write(sheets, row, entries, rounding), resources)
    }
}

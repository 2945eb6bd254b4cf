//! A sparse matrix, by its rows.

use std::borrow::Cow;
use std::sync::Arc;

use super::number::Number;
use crate::graph::{Csr, Edge, Vertex};
use crate::reduce::{Block, Factors, Layers, Stride};

#[derive(Clone)]
pub struct Sparse<N> {
    /// The columns of each row. Matrices with the same entries share them.
    pub columns: Arc<Csr<u32>>,
    pub values: Vec<N>,
    pub width: usize,
}

/// The value of one step of a block.
#[inline(always)]
pub fn step_value<N: Number>(
    block: &Block,
    factors: &Factors,
    edge: Edge,
    [tail, head]: [Vertex; 2],
) -> N {
    let to = |v| N::walk(factors.of_edge(edge)).times(N::walk(factors.of_vertex(v)));
    match block.stride {
        Stride::Edge | Stride::Loop => to(head),
        Stride::ThereAndBack(_) => to(head).times(to(tail)),
    }
}

impl<N: Number> Sparse<N> {
    pub const BYTES_PER_ENTRY: usize = size_of::<u32>() + size_of::<N>();

    /// Parallel edges make one entry.
    pub fn of_block(block: &Block, layers: &mut Layers) -> Self {
        let factors = &layers.problem.factors;
        let width = layers.len(block.columns);
        let most = layers.cost(block.rows, block.direction);
        let mut columns = Csr::with_capacity(layers.len(block.rows), most);
        let mut values = Vec::<N>::with_capacity(most);
        // For each column: one more than the place of its latest entry.
        let mut latest = vec![0_u32; width];
        layers.for_each_row(block, &mut |layers, v, entries| {
            let start = values.len() as u32;
            let others = layers.vertices(block.columns);
            for entry in entries {
                let ends = block.ends(v, others[entry.column as usize]);
                let value = step_value(block, factors, entry.edge, ends);
                let latest = &mut latest[entry.column as usize];
                if *latest > start {
                    values[*latest as usize - 1].add(value);
                } else {
                    columns.push(entry.column);
                    values.push(value);
                    *latest = values.len() as u32;
                }
            }
            columns.end_row();
        });
        Self { columns: Arc::new(columns), values, width }
    }

    pub fn height(&self) -> usize {
        self.columns.row_count()
    }

    /// The steps of a pass over it.
    pub fn size(&self) -> usize {
        self.height() + self.values.len()
    }

    pub fn bytes(&self) -> usize {
        self.size() * Self::BYTES_PER_ENTRY
    }

    #[inline]
    pub fn row(&self, row: u32) -> (&[u32], &[N]) {
        let places = self.columns.places(row);
        (&self.columns.items()[places.clone()], &self.values[places])
    }

    /// The same entries, with other values.
    pub fn with_values(&self, values: Vec<N>) -> Self {
        Self { columns: Arc::clone(&self.columns), values, width: self.width }
    }

    /// Gives `visit` the row, the column and the place of each entry.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, usize, usize)) {
        for row in 0..self.height() as u32 {
            for (place, &column) in self.columns.places(row).zip(self.columns.row(row)) {
                visit(row as usize, column as usize, place);
            }
        }
    }

    /// Its columns are in order.
    pub fn transposed(&self) -> Self {
        let mut columns = Csr::default();
        columns.lay_out(self.width, self.columns.items().iter().copied());
        let mut values = vec![N::default(); self.values.len()];
        self.for_each(|row, column, place| {
            values[columns.put(column as u32, row as u32)] = self.values[place];
        });
        Self { columns: Arc::new(columns), values, width: self.height() }
    }

    /// It times a vector.
    pub fn applied(&self, vector: &[N]) -> Vec<N> {
        let dot = |row| {
            let (columns, values) = self.row(row);
            let products = columns.iter().zip(values).map(|(&v, x)| x.times(vector[v as usize]));
            products.fold(N::default(), N::plus)
        };
        (0..self.height() as u32).map(dot).collect()
    }

    /// Its transpose times a vector.
    pub fn applied_turned(&self, vector: &[N]) -> Vec<N> {
        let mut sums = vec![N::default(); self.width];
        self.for_each(|row, column, place| sums[column].add(self.values[place].times(vector[row])));
        sums
    }

    /// Its values at the entries of another.
    pub fn at_entries_of(&self, other: &Self) -> Cow<'_, [N]> {
        if self.columns == other.columns {
            return Cow::Borrowed(&self.values);
        }
        let mut found = Vec::with_capacity(other.values.len());
        let mut spread = vec![N::default(); self.width];
        for row in (0..self.height() as u32).filter(|&row| !other.columns.row(row).is_empty()) {
            let (columns, values) = self.row(row);
            for (&column, &value) in columns.iter().zip(values) {
                spread[column as usize] = value;
            }
            found.extend(other.columns.row(row).iter().map(|&column| spread[column as usize]));
            for &column in columns {
                spread[column as usize] = N::default();
            }
        }
        Cow::Owned(found)
    }

    pub fn scale_rows(&mut self, weights: &[N]) {
        for (row, &weight) in (0_u32..).zip(weights) {
            for value in &mut self.values[self.columns.places(row)] {
                *value = value.times(weight);
            }
        }
    }
}

/// Multiplies some numbers by others, entry by entry.
pub fn scale<N: Number>(values: &mut [N], factors: &[N]) {
    for (value, &factor) in values.iter_mut().zip(factors) {
        *value = value.times(factor);
    }
}

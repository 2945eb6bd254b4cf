//! Sums of products of chains, one row at a time (Gustavson, 1978). Chains that start alike share
//! their first steps.

use std::sync::Arc;

use super::accumulator::{Accumulator, Reached};
use crate::count::walks::matrix::Sparse;
use crate::count::walks::number::{Balance, Number};
use crate::work::{GaveUp, Halt, Resources, for_each_index};

/// `None` is all ones.
pub type Weights<N> = Option<Arc<Vec<N>>>;

/// The last link of a chain.
pub struct Step<N> {
    /// The step before it, if there is one.
    pub after: Option<usize>,
    pub weights: Weights<N>,
    pub matrix: Arc<Sparse<N>>,
}

/// The product of some chains, entry by entry.
pub struct Product<N> {
    /// Their last steps.
    pub chains: Vec<usize>,
    /// On its rows and on its columns.
    pub weights: [Weights<N>; 2],
    pub coefficient: i64,
}

impl<N> Product<N> {
    /// Whether its last step can go straight into a sum.
    fn is_plain(&self) -> bool {
        self.chains.len() == 1 && self.weights[1].is_none()
    }
}

pub struct Rows<N> {
    pub steps: Vec<Step<N>>,
    pub products: Vec<Product<N>>,
}

/// Is given what a thread writes to, the place of a row, and its entries in order of column.
pub type Take<'a, S, N> =
    dyn Fn(&mut S, u32, &[(u32, Balance<N>)]) -> Result<(), GaveUp> + Sync + 'a;

#[inline]
fn weighed<N: Number>(walks: N, weights: &Weights<N>, place: u32) -> N {
    weights.as_ref().map_or(walks, |weights| walks.times(weights[place as usize]))
}

impl<N: Number> Rows<N> {
    /// Returns what each thread has written.
    pub fn write<S: Default + Send>(
        &self,
        rows: &[u32],
        take: &Take<S, N>,
        resources: &mut Resources,
    ) -> Result<Vec<S>, Halt> {
        let widths = self.steps.iter().map(|step| step.matrix.width);
        let places = widths.clone().sum::<usize>() + 6 * widths.max().unwrap_or(0);
        let threads = resources.bytes / 4 / (places * Accumulator::<N>::BYTES_PER_PLACE).max(1);
        let new_state = &|| (RowFinder::new(self), S::default());
        let states = for_each_index(
            rows.len(),
            threads,
            resources,
            new_state,
            &|(finder, sheet), index| {
                let steps = finder.find(rows[index]);
                take(sheet, rows[index], &finder.entries)?;
                Ok(steps)
            },
        )?;
        Ok(states.into_iter().map(|(_, sheet)| sheet).collect())
    }
}

impl<N: Number> Step<N> {
    /// Takes a row through it, times a factor, and adds that to a sum. Returns the steps taken.
    #[inline(never)]
    fn add(&self, row: u32, reached: &[Reached<N>], factor: N, sum: &mut Accumulator<N>) -> usize {
        let start = [(row, N::walks(1))];
        let before = self.after.map_or(&start[..], |after| &reached[after]).iter();
        let from = before.map(|&(place, walks)| (place, weighed(walks, &self.weights, place)));
        let from = from.filter(|(_, walks)| !walks.is_none());
        let from = from.map(|(place, walks)| (place, walks.times(factor)));
        sum.push(from, &self.matrix, u32::MAX, |sum, walks, step| sum.add(walks.times(step)))
    }
}

/// One thread's room.
pub struct RowFinder<'a, N> {
    rows: &'a Rows<N>,
    /// For each step: whether the walks to its end are needed as a list, and that.
    is_listed: Vec<bool>,
    reached: Vec<Reached<N>>,
    accumulator: Accumulator<N>,
    /// The two sides of the balances.
    given: Accumulator<N>,
    taken: Accumulator<N>,
    product: Reached<N>,
    pub entries: Vec<(u32, Balance<N>)>,
}

impl<'a, N: Number> RowFinder<'a, N> {
    pub fn new(rows: &'a Rows<N>) -> Self {
        let Rows { steps, products } = rows;
        let width = steps.iter().map(|step| step.matrix.width).max().unwrap_or(0);
        let sum_width = products.first().map_or(0, |it| steps[it.chains[0]].matrix.width);
        let mut is_listed = vec![false; steps.len()];
        let in_products = products.iter().filter(|product| !product.is_plain());
        let in_products = in_products.flat_map(|product| product.chains.iter().copied());
        for step in steps.iter().filter_map(|step| step.after).chain(in_products) {
            is_listed[step] = true;
        }
        Self {
            rows,
            is_listed,
            reached: vec![Reached::new(); steps.len()],
            accumulator: Accumulator::new(width),
            given: Accumulator::new(sum_width),
            taken: Accumulator::new(sum_width),
            product: Reached::new(),
            entries: Vec::new(),
        }
    }

    /// Fills `entries`, and returns the steps taken.
    pub fn find(&mut self, row: u32) -> usize {
        let mut steps = 0;
        for (place, step) in self.rows.steps.iter().enumerate() {
            if self.is_listed[place] {
                steps += step.add(row, &self.reached, N::walks(1), &mut self.accumulator);
                self.accumulator.drain_into(&mut self.reached[place]);
                steps += 4 + self.reached[place].len();
            }
        }
        for product in &self.rows.products {
            steps += self.add(product, row);
        }
        // No walk is taken that was not given.
        let Self { given, taken, entries, .. } = self;
        given.sort();
        entries.clear();
        let balance =
            |(place, given)| (place, Balance { given, taken: taken.sums[place as usize] });
        entries.extend(given.drain().map(balance));
        taken.drain().for_each(drop);
        steps + 2 * entries.len()
    }

    fn add(&mut self, product: &Product<N>, row: u32) -> usize {
        let Product { chains, weights: [of_rows, of_columns], coefficient } = product;
        let sum = if *coefficient > 0 { &mut self.given } else { &mut self.taken };
        let factor = weighed(N::walks(coefficient.unsigned_abs() as u32), of_rows, row);
        if factor.is_none() {
            return 1;
        } else if !self.is_listed[chains[0]] {
            return self.rows.steps[chains[0]].add(row, &self.reached, factor, sum);
        }
        self.product.clone_from(&self.reached[chains[0]]);
        for &chain in &chains[1..] {
            self.accumulator.with_table(&self.reached[chain], |others| {
                for (place, walks) in &mut self.product {
                    *walks = walks.times(others[*place as usize]);
                }
            });
        }
        for &(place, walks) in &self.product {
            sum.touch(place).add(weighed(walks, of_columns, place).times(factor));
        }
        chains.len() * self.product.len()
    }
}

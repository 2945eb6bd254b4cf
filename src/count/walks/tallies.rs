//! Adds up the terms of some words, by what an answer is by.

use std::sync::Mutex;

use super::form::Form;
use super::matrix::step_value;
use super::number::{Balance, Number, Rounding};
use super::terms::EdgeTerm;
use crate::count::counts::Per;
use crate::count::pairs::Sheets;
use crate::graph::{In, Out};
use crate::reduce::Word;
use crate::work::{GaveUp, Halt, Resources};

/// Some rows of a sum by ends.
pub struct EndRows {
    pub sheets: Vec<Sheets>,
    /// The rows that had too few digits, and are not in the sheets.
    pub in_doubt: Vec<u32>,
}

/// One number in all, or one for each vertex or edge. `None` if any has too few digits.
pub fn tally<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    words: &[Word],
    per: Per,
    resources: &mut Resources,
) -> Result<Option<Vec<N>>, Halt> {
    let mut balances = vec![Balance::default(); per.width(form.context().layers.problem)];
    let terms = match per {
        Per::Node | Per::NodeByLength => add_vertices(form, words, &mut balances, resources)?,
        Per::Edge | Per::EdgeByLength => add_edges(form, words, &mut balances, resources)?,
        _ => add_total(form, words, &mut balances[0], resources)?,
    };
    let rounding = form.context().rounding(terms);
    resources.spend(balances.len())?;
    Ok(balances.into_iter().map(|balance| balance.settle(rounding)).collect())
}

/// These three return the number of their terms.
fn add_total<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    words: &[Word],
    balance: &mut Balance<N>,
    resources: &mut Resources,
) -> Result<usize, Halt> {
    let terms = form.context().generator(resources).of_total(words)?;
    for (place, &(term, coefficient)) in terms.iter().enumerate() {
        let values = resources.share(place, terms.len(), |it| form.vector(term, it))?;
        balance.add(sum_by_halves(&values), coefficient);
    }
    Ok(terms.len() + 64)
}

/// No number is then rounded more than 64 times.
fn sum_by_halves<N: Number>(values: &[N]) -> N {
    if values.len() <= 32 {
        return values.iter().copied().fold(N::default(), N::plus);
    }
    let (first, second) = values.split_at(values.len() / 2);
    sum_by_halves(first).plus(sum_by_halves(second))
}

fn add_vertices<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    words: &[Word],
    balances: &mut [Balance<N>],
    resources: &mut Resources,
) -> Result<usize, Halt> {
    let terms = form.context().generator(resources).of_vertices(words)?;
    for (place, &(term, coefficient)) in terms.iter().enumerate() {
        let values = resources.share(place, terms.len(), |it| form.vector(term, it))?;
        let context = form.context();
        let vertices = context.layers.vertices(context.expressions.layer(term));
        for (&v, &value) in vertices.iter().zip(values.iter()) {
            balances[v].add(value, coefficient);
        }
    }
    Ok(terms.len())
}

fn add_edges<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    words: &[Word],
    balances: &mut [Balance<N>],
    resources: &mut Resources,
) -> Result<usize, Halt> {
    let terms = form.context().generator(resources).of_edges(words)?;
    let mut done = 0;
    for same in terms.chunk_by(|a, b| a.0.block == b.0.block) {
        let id = same[0].0.block;
        let matrix = form.block(id, resources)?;
        let mut of_entries = vec![Balance::<N>::default(); matrix.values.len()];
        for &(term, coefficient) in same {
            let walks = resources.share(done, terms.len(), |it| at_entries(form, term, it))?;
            for (balance, walks) in of_entries.iter_mut().zip(walks) {
                balance.add(walks, coefficient);
            }
            done += 1;
        }

        let context = form.context();
        let block = context.expressions.as_block(id).ok_or(GaveUp::Unfit)?;
        let mut places = vec![0; matrix.width];
        let mut row = 0_u32;
        context.layers.for_each_row(&block, &mut |layers, v, entries| {
            for (place, &column) in matrix.columns.places(row).zip(matrix.columns.row(row)) {
                places[column as usize] = place;
            }
            for entry in entries {
                let column = entry.column as usize;
                let ends = block.ends(v, layers.vertices(block.columns)[column]);
                let step: N = step_value(&block, &layers.problem.factors, entry.edge, ends);
                let Balance { given, taken } = of_entries[places[column]];
                balances[entry.edge].given.add(given.times(step));
                balances[entry.edge].taken.add(taken.times(step));
            }
            row += 1;
        });
    }
    Ok(terms.len())
}

/// The values of a term at the entries of its block.
fn at_entries<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    EdgeTerm { block, weights, rest }: EdgeTerm,
    resources: &mut Resources,
) -> Result<Vec<N>, Halt> {
    let factors = rest.map(|rest| form.context().expressions.factors(rest));
    let mut values = form.product_at(&factors.unwrap_or_default(), block, resources)?;
    let of_rows = form.vector(weights[0], resources)?;
    let of_columns = form.vector(weights[1], resources)?;
    let matrix = form.block(block, resources)?;
    resources.spend(matrix.size())?;
    matrix.for_each(|row, column, place| {
        values[place] = values[place].times(of_rows[row]).times(of_columns[column]);
    });
    Ok(values)
}

/// The rows are on the side that has fewer ends. They are all, unless some are given.
pub fn by_ends<'a, 'b: 'a, N: Number>(
    form: &mut dyn Form<'a, 'b, N>,
    words: &[Word],
    per: Per,
    rows: Option<&[u32]>,
    resources: &mut Resources,
) -> Result<EndRows, Halt> {
    let context = form.context();
    let length = words[0].letters.len();
    let is_doubled = context.layers.problem.is_walked_both_ways(length);
    let ends = context.layers.ends.map(|layer| context.layers.vertices(layer).to_vec());
    let side = if ends[In].len() < ends[Out].len() { In } else { Out };
    let terms = context.generator(resources).of_ends(words, side == In)?;
    if terms.is_empty() {
        return Ok(EndRows { sheets: Vec::new(), in_doubt: Vec::new() });
    }
    let in_doubt = Mutex::new(Vec::new());
    let write =
        |sheets: &mut Sheets, row: u32, entries: &[(u32, Balance<N>)], rounding: Rounding| {
            let v = ends[side][row as usize];
            let others = &ends[side.opposite()];
            let mut lasts = vec![0; entries.len()];
            let mut sums = vec![0.0; entries.len()];
            let mut count = 0;
            for &(column, balance) in entries {
                let other = others[column as usize];
                if other == v || (is_doubled && other < v) {
                    continue;
                }
                let Some(sum) = balance.settle(rounding) else {
                    in_doubt.lock().map_err(|_| GaveUp::Unfit)?.push(row);
                    return Ok(());
                };
                lasts[count] = other.0 as i32;
                sums[count] = sum.to_float();
                count += usize::from(!sum.is_none());
            }
            Ok(sheets.of_row(row, per).extend(v, side, length, &lasts[..count], &sums[..count])?)
        };
    let all: Vec<u32> = (0..ends[side].len() as u32).collect();
    let sheets = form.write_rows(&terms, rows.unwrap_or(&all), &write, resources)?;
    Ok(EndRows { sheets, in_doubt: in_doubt.into_inner().map_err(|_| GaveUp::Unfit)? })
}

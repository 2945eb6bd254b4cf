//! The answers from walks. Each is tried in plain floats, and what they leave in doubt is found again
//! in wider numbers.

use super::dense::DenseForm;
use super::expressions::{Expressions, Laws};
use super::form::{Context, Form};
use super::number::Number;
use super::sparse::SparseForm;
use super::store::Store;
use super::tallies::{by_ends, tally};
use super::weighed::Weighed;
use crate::count::counts::{Counts, Per, Sums};
use crate::count::pairs::{Pairs, Sheets};
use crate::count::semiring::Semiring;
use crate::graph::Output;
use crate::query::{Class, Goal};
use crate::reduce::{Layers, Problem, Word};
use crate::work::{Compensated, GaveUp, Halt, Resources, ensure_memory};

/// Beyond this there are tens of thousands of quotients.
const MOST_EDGES: u32 = 8;

/// The form of the matrices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Sparse,
    Dense,
}

#[derive(Clone, Copy)]
pub struct FromWalks<'a> {
    pub problem: &'a Problem,
    pub per: Per,
    pub shape: Shape,
}

impl<'a> FromWalks<'a> {
    /// It may still give up, if a quotient is not series-parallel.
    pub fn suits(problem: &Problem) -> bool {
        let longest = problem.asked_length(problem.longest());
        let has_pattern = problem.conditions.has(Class::Pattern);
        let has_words = problem.readings.as_ref().is_none_or(|readings| {
            !readings.go_by_first_edge() || (readings.go_by_pattern() && has_pattern)
        });
        longest <= MOST_EDGES && has_words && problem.factors.fit_floats(longest)
    }

    pub fn count(self, resources: &mut Resources) -> Result<Counts, Halt> {
        self.tally::<f64, u128>(resources)
    }

    pub fn sum(self, resources: &mut Resources) -> Result<Sums, Halt> {
        self.tally::<Weighed<f64>, Weighed<Compensated>>(resources)
    }

    pub fn sum_by_ends(self, resources: &mut Resources) -> Result<Pairs, Halt> {
        if self.problem.factors.are_ones() {
            self.by_ends::<f64, u128>(resources)
        } else {
            self.by_ends::<Weighed<f64>, Weighed<Compensated>>(resources)
        }
    }

    fn tally<N: Number, Wide: Number<Amount = N::Amount>>(
        self,
        resources: &mut Resources,
    ) -> Result<Counts<N::Amount>, Halt> {
        let Self { problem, per, .. } = self;
        let words = problem.words().ok_or(GaveUp::Unfit)?;
        let mut layers = self.layers(&words, resources)?;
        let mut counts = Counts::new(problem, per);
        // The longest are the likeliest to be given up.
        let lengths = words.chunk_by(|a, b| a.letters.len() == b.letters.len()).rev().collect();
        let in_doubt = self.add_lengths::<N>(lengths, &mut layers, &mut counts, resources)?;
        if !self.add_lengths::<Wide>(in_doubt, &mut layers, &mut counts, resources)?.is_empty() {
            return Err(GaveUp::Imprecise.into());
        }
        for v in problem.lone_vertices() {
            let lone = N::walk(problem.factors.of_vertex(v)).to_amount();
            let row = counts.row(0)?;
            match per.items() {
                None => row[0].unite(&lone),
                Some(Output::Nodes) => row[v].unite(&lone),
                Some(Output::Edges) => {}
            }
        }
        Ok(counts)
    }

    /// Adds the results of the words of each of some lengths, and returns those that are in doubt.
    fn add_lengths<'w, N: Number>(
        self,
        lengths: Vec<&'w [Word]>,
        layers: &mut Layers<'a>,
        counts: &mut Counts<N::Amount>,
        resources: &mut Resources,
    ) -> Result<Vec<&'w [Word]>, Halt> {
        let mut in_doubt = Vec::new();
        let mut form = self.form::<N>(layers, resources);
        for (place, &words) in lengths.iter().enumerate() {
            let length = words[0].letters.len();
            // Each length takes a few times as long as the next.
            let [from, to] = [place, place + 1].map(|done| 1.0 - 0.25_f64.powi(done as i32));
            let found = resources.piece(from, to, |it| tally(&mut *form, words, self.per, it))?;
            let Some(walks) = found else {
                in_doubt.push(words);
                continue;
            };
            if walks.iter().all(|walks| walks.is_none()) {
                continue;
            }
            let readings = self.readings(length);
            for (sum, walks) in counts.row(length)?.iter_mut().zip(walks) {
                if !walks.is_none() {
                    sum.unite(&walks.to_amount().divided(readings));
                }
            }
        }
        Ok(in_doubt)
    }

    /// How often a tally of walks has each result of a length.
    fn readings(self, length: usize) -> u64 {
        let has_all_starts = self.problem.goal == Goal::Cycles && self.per.is_total();
        let starts = if has_all_starts { length as u64 } else { 1 };
        starts * (1 + u64::from(self.problem.is_walked_both_ways(length)))
    }

    fn by_ends<N: Number, Wide: Number>(self, resources: &mut Resources) -> Result<Pairs, Halt> {
        let Self { problem, per, .. } = self;
        let words = problem.words().ok_or(GaveUp::Unfit)?;
        let mut layers = self.layers(&words, resources)?;
        let mut sheets = Vec::new();
        let mut in_doubt = Vec::new();
        let mut form = self.form::<N>(&mut layers, resources);
        for words in
            words.chunk_by(|a, b| !per.is_by_length() || a.letters.len() == b.letters.len())
        {
            let rows = by_ends(&mut *form, words, per, None, resources)?;
            sheets.extend(rows.sheets);
            in_doubt.push((words, rows.in_doubt));
        }
        drop(form);
        let mut form = self.form::<Wide>(&mut layers, resources);
        for (words, rows) in in_doubt.iter().filter(|(_, rows)| !rows.is_empty()) {
            let rows = by_ends(&mut *form, words, per, Some(rows), resources)?;
            if !rows.in_doubt.is_empty() {
                return Err(GaveUp::Imprecise.into());
            }
            sheets.extend(rows.sheets);
        }
        let mut pairs = Sheets::join(per, sheets)?;
        for v in problem.lone_vertices() {
            pairs.push([v, v], 0, problem.factors.of_vertex(v))?;
        }
        Ok(pairs)
    }

    fn layers(self, words: &[Word], resources: &mut Resources) -> Result<Layers<'a>, Halt> {
        ensure_memory(self.problem.search_bytes() + 128 * self.per.width(self.problem))?;
        resources.spend(words.len())?;
        let is_by_degree = self.shape == Shape::Sparse && !self.per.is_by_ends();
        Ok(Layers::new(self.problem, words, is_by_degree))
    }

    fn form<'l, N: Number>(
        self,
        layers: &'l mut Layers<'a>,
        resources: &Resources,
    ) -> Box<dyn Form<'l, 'a, N> + 'l> {
        let Problem { graph, factors, conditions, .. } = self.problem;
        let laws = Laws {
            is_symmetric: !graph.is_directed()
                && !factors.are_on_vertices()
                && !conditions.has(Class::Pattern),
            is_binary: factors.are_ones() && layers.are_without_parallel_edges(),
        };
        let bytes = resources.bytes;
        let vectors = Store::new(bytes / 8);
        let context =
            Context { layers, expressions: Expressions::new(laws), vectors, longest_sum: 0 };
        match self.shape {
            Shape::Sparse => Box::new(SparseForm::new(context, bytes)),
            Shape::Dense => Box::new(DenseForm::new(context, bytes)),
        }
    }
}

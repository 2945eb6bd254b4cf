//! Puts a count or a tally together from the counts of the cores.

use rayon::prelude::*;

use super::Resources;
use super::core::{Core, Span};
use super::factor::Factor;
use super::terms::Term;
use super::ways::{ByLength, Ways};
use crate::count::Natural;
use crate::graph::Edge;
use crate::query::{Goal, Query};
use crate::work::{Stopped, Watch};

/// A query's terms, with their cores counted.
pub struct Sum<'a> {
    query: &'a Query,
    terms: Vec<Term>,
    resources: &'a Resources<'a>,
    /// For each factor of each term: its count, and the states that it took.
    counted: Vec<Vec<(Natural, u64)>>,
    /// The count of each term.
    pub totals: Vec<Natural>,
}

impl<'a> Sum<'a> {
    /// `is_all` says that this is the whole job, as far as progress goes.
    pub fn new(
        query: &'a Query,
        terms: Vec<Term>,
        resources: &'a Resources,
        is_all: bool,
    ) -> Result<Self, Stopped> {
        let counted: Vec<Vec<(Natural, u64)>> = for_each_factor(&terms, |factor, share| {
            factor.count(None, if is_all { share } else { 0.0 }, resources)
        })?;
        let totals = counted.iter().map(|factors| {
            product(factors.iter().map(|(count, _)| count.clone()).collect(), resources.watch)
        });
        let totals = totals.collect::<Result<_, _>>()?;
        Ok(Self { query, terms, resources, counted, totals })
    }

    /// The states that it would take to count each core again so many `times`.
    pub fn states(&self, times: impl Fn(&Core) -> usize) -> f64 {
        let factors = self.terms.iter().flat_map(|term| &term.factors);
        let counted = factors.zip(self.counted.iter().flatten());
        counted.map(|(factor, &(_, states))| states as f64 * times(&factor.core) as f64).sum()
    }

    pub fn by_length(&self) -> Result<Vec<Natural>, Stopped> {
        let counted = for_each_factor(&self.terms, |factor, share| {
            Ok(factor.count::<ByLength>(None, share, self.resources)?.0)
        })?;
        let mut sum = ByLength::default();
        for (term, factors) in self.terms.iter().zip(counted) {
            sum.add(&product(factors, self.resources.watch)?, term.fixed.len() as u32);
        }
        // The step to the sink is no edge of the path.
        let mut counts: Vec<Natural> =
            sum.into_counts().skip(self.query.has_sink().into()).collect();
        let too_short = (self.query.min_length as usize).min(counts.len());
        counts[..too_short].fill(Natural::default());
        Ok(counts)
    }

    pub fn by_edge(&self) -> Result<Vec<Natural>, Stopped> {
        // The edges to the sink have the id one past the last.
        let mut counts = vec![Natural::default(); self.query.graph.edge_count() + 1];
        self.for_each_use(|span, count| counts[span.edge].add(count))?;
        counts.pop();
        Ok(counts)
    }

    /// A result has two edges at each of its vertices, but for the ends of a path.
    pub fn by_vertex(&self) -> Result<Vec<Natural>, Stopped> {
        let mut twice = vec![Natural::default(); self.query.graph.vertex_count() + 1];
        self.for_each_use(|span, count| span.ends.iter().for_each(|&v| twice[v].add(count)))?;
        twice.pop();
        if let Goal::Paths(source, targets) = &self.query.goal {
            let total = Natural::sum(&self.totals);
            twice[*source].add(&total);
            if !self.query.has_sink() {
                twice[targets[0]].add(&total);
            }
        }
        Ok(twice.iter().map(|count| (count.to_big() / 2u32).into()).collect())
    }

    /// Gives `credit` each edge of each term, and how many of the term's results use it: all of
    /// them, less those that do without it.
    fn for_each_use(&self, mut credit: impl FnMut(&Span, &Natural)) -> Result<(), Stopped> {
        let avoiding = for_each_factor(&self.terms, |factor, share| {
            let edges = factor.spans.len();
            let avoiding = |e| {
                factor.count::<Natural>(Some(Edge(e as u32)), share / edges as f64, self.resources)
            };
            (0..edges).into_par_iter().map(avoiding).collect::<Result<Vec<_>, _>>()
        })?;
        for (i, term) in self.terms.iter().enumerate().filter(|&(i, _)| !self.totals[i].is_zero()) {
            term.fixed.iter().for_each(|span| credit(span, &self.totals[i]));
            for ((factor, (all, _)), avoiding) in
                term.factors.iter().zip(&self.counted[i]).zip(&avoiding[i])
            {
                self.resources.watch.check()?;
                let others = self.totals[i].to_big() / all.to_big();
                for (spans, (avoiding, _)) in factor.spans.iter().zip(avoiding) {
                    let using = ((all.to_big() - avoiding.to_big()) * &others).into();
                    spans.iter().for_each(|span| credit(span, &using));
                }
            }
        }
        Ok(())
    }
}

/// Calls `work` with each factor and its share of the whole, on all threads.
fn for_each_factor<T: Send>(
    terms: &[Term],
    work: impl Fn(&Factor, f64) -> Result<T, Stopped> + Sync,
) -> Result<Vec<Vec<T>>, Stopped> {
    let cost: f64 = terms.iter().flat_map(|term| &term.factors).map(|factor| factor.cost).sum();
    let work = |factor: &Factor| work(factor, factor.cost / cost);
    terms.par_iter().map(|term| term.factors.par_iter().map(work).collect()).collect()
}

/// Multiplies in pairs, so that the numbers are of like size.
fn product<W: Ways>(mut factors: Vec<W>, watch: &Watch) -> Result<W, Stopped> {
    while factors.len() > 1 {
        let pairs = factors.par_chunks(2).map(|pair| match pair {
            [a, b] => a.times(b, watch),
            odd => Ok(odd[0].clone()),
        });
        factors = pairs.collect::<Result<_, _>>()?;
    }
    Ok(factors.pop().unwrap_or_else(W::one))
}

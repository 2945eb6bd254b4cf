//! Counts, tallies and sums from the sequences.

use super::choices::Choices;
use super::crew::{Visitor, visit_all};
use super::totals::{Summer, Totals};
use crate::count::counts::{Counts, Per};
use crate::count::pairs::{PairSums, Pairs};
use crate::count::passes::{EdgeValues, Uses};
use crate::count::semiring::Semiring;
use crate::graph::{Output, Vertex};
use crate::list::Sequences;
use crate::reduce::Problem;
use crate::work::{Halt, Resources};

struct Tally<'a, T: Totals> {
    counts: Counts<T::Amount>,
    totals: T,
    /// For a tally of the edges.
    choices: Choices,
    values: &'a EdgeValues<T::Amount>,
}

/// Each vertex of a sequence, once.
#[inline]
fn vertices(sequences: &Sequences) -> impl Iterator<Item = Vertex> {
    let length = sequences.length();
    let is_closed = length > 0 && sequences.vertex(length) == sequences.root;
    (usize::from(is_closed)..=length).map(|level| sequences.vertex(level))
}

impl<T: Totals> Visitor for Tally<'_, T> {
    #[inline]
    fn visit(&mut self, sequences: &Sequences) -> Result<usize, Halt> {
        let length = sequences.length();
        let (total, steps) = self.totals.of(sequences)?;
        let items = self.counts.per.items();
        let row = self.counts.row(length)?;
        match items {
            None => row[0].unite(&total),
            Some(Output::Nodes) => {
                for v in vertices(sequences) {
                    row[v].unite(&total);
                }
                return Ok(length);
            }
            Some(Output::Edges) => {
                for edge in Choices::fixed(sequences) {
                    row[edge].unite(&total);
                }
                if sequences.levels()[length].is_fixed {
                    return Ok(length);
                }
                if let (_, Some(level)) = self.choices.forward(sequences, self.values, true)? {
                    let rest = beside_choices(sequences);
                    Uses::default()
                        .read(level, self.values, |_| Some(&rest), row, &mut |_| Ok(()))?;
                }
                return Ok(self.choices.steps());
            }
        }
        Ok(steps)
    }
}

/// What all results of a sequence have in common.
#[inline]
fn beside_choices<S: Semiring>(sequences: &Sequences) -> S {
    let problem = sequences.problem();
    let of_edges = S::factor(problem, Choices::fixed(sequences));
    let mut common = S::default();
    common.merge(&S::one(), 1, S::at_vertices(problem, of_edges, vertices(sequences)));
    common
}

pub fn tally<T: Totals>(
    problem: &Problem,
    per: Per,
    resources: &mut Resources,
) -> Result<Counts<T::Amount>, Halt> {
    let mut values = EdgeValues::default();
    if per.items() == Some(Output::Edges) {
        let factor = |edge| T::Amount::factor(problem, [edge].into_iter());
        values.factors = problem.graph.edges().map(factor).collect();
    }
    let start = |_| Tally {
        counts: Counts::new(problem, per),
        totals: T::default(),
        choices: Choices::default(),
        values: &values,
    };
    let visitors = (0..resources.threads).map(start).collect();
    let in_bulk = T::Amount::FROM_COUNT.filter(|_| per.is_total());
    let mut counts = Counts::new(problem, per);
    for member in visit_all(problem, visitors, in_bulk.is_some(), resources)? {
        counts.add_all(member.visitor.counts)?;
        let Some(from_count) = in_bulk else { continue };
        for (length, unseen) in member.trail.unseen.iter().skip(1).enumerate() {
            counts.add_results(length, &from_count(unseen.count.into()))?;
        }
    }
    Ok(counts)
}

struct ByEnds {
    sums: PairSums,
    summer: Summer,
}

impl Visitor for ByEnds {
    #[inline]
    fn visit(&mut self, sequences: &Sequences) -> Result<usize, Halt> {
        let length = sequences.length();
        let (sum, steps) = self.summer.of(sequences)?;
        self.sums.add([sequences.root, sequences.vertex(length)], length, sum)?;
        Ok(4 + steps)
    }
}

pub fn sum_by_ends(problem: &Problem, per: Per, resources: &mut Resources) -> Result<Pairs, Halt> {
    let start = |_| ByEnds { sums: PairSums::new(per), summer: Summer::default() };
    let members =
        visit_all(problem, (0..resources.threads).map(start).collect(), false, resources)?;
    let parts = members.into_iter().map(|member| member.visitor.sums);
    Ok(PairSums::finish(per, parts)?)
}

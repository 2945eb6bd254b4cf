//! Counts, tallies and sums.

use super::basis::{Basis, Sourced, for_each_factor};
use super::uses::{Others, uses, uses_by_length};
use crate::count::amount::Amount;
use crate::count::by_length::ByLength;
use crate::count::counts::{Counts, Per};
use crate::count::source::{Asked, Then};
use crate::graph::{Output, Vertex};
use crate::reduce::{Credited, Needs, Problem, Span};
use crate::work::{GaveUp, Halt, Resources};

/// The pass forward is about this part of the work, where there is a pass back.
const FORWARD: f64 = 0.3;

pub fn tally<S: Amount>(
    basis: Basis,
    problem: &Problem,
    per: Per,
    resources: &mut Resources,
) -> Result<Counts<S>, Halt> {
    tally_of(basis, problem, per, per.items().map(Credited::Items), resources)
}

/// The same, where `credited` says what the places of a row stand for, unless it is a total.
pub(super) fn tally_of<S: Amount>(
    basis: Basis,
    problem: &Problem,
    per: Per,
    credited: Option<Credited>,
    resources: &mut Resources,
) -> Result<Counts<S>, Halt> {
    let then = match credited {
        None => Then::Nothing,
        Some(_) if per.is_by_length() => Then::PassBackOrFail,
        Some(_) => Then::PassBack,
    };
    let needs = Needs { lengths: per.is_by_length(), plain: then == Then::PassBackOrFail };
    let mut sheet = Sheet {
        problem,
        credited,
        counts: Counts::new(problem, per),
        results: Counts::new(problem, per.total()),
    };
    basis.for_each_term(problem, needs, resources, &mut |term, resources| {
        let asked = Asked { problem, has_lengths: needs.lengths || term.room.is_ruled, then };
        sheet.add_term(term, asked, resources)
    })?;
    Ok(sheet.finish()?)
}

struct Sheet<'a, S> {
    problem: &'a Problem,
    credited: Option<Credited>,
    /// In a tally of all vertices, each has its uses twice, until the end.
    counts: Counts<S>,
    results: Counts<S>,
}

/// What all results of a term have in common.
struct Common<S: Amount> {
    is_mirrored: bool,
    /// That of its fixed edges and vertices.
    factor: S::Factor,
}

impl<S: Amount> Common<S> {
    fn of(term: &Sourced<S>, problem: &Problem) -> Self {
        let mut vertices: Vec<Vertex> = Vec::new();
        if problem.factors.are_on_vertices() {
            vertices.extend(term.fixed.iter().flat_map(|span| span.ends));
            vertices.extend(term.factors.iter().flat_map(|factor| factor.terminals()));
            vertices.sort_unstable();
            vertices.dedup();
        }
        let of_edges = S::factor(problem, term.fixed.iter().map(|span| span.edge));
        Self { is_mirrored: term.is_mirrored, factor: S::at_vertices(problem, of_edges, vertices) }
    }
}

impl<S: Amount> Sheet<'_, S> {
    fn add_term(
        &mut self,
        mut term: Sourced<S>,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let middle = if asked.then == Then::Nothing { 1.0 } else { FORWARD };
        let factors = resources.piece(0.0, middle, |resources| {
            for_each_factor(&mut term.factors, resources, |factor, resources| {
                factor.forward(asked, resources)
            })
        })?;
        let room = term.room;
        let all = ByLength::product(factors.clone(), room.end, resources.watch)?;
        let total = all.within(&room, 0);
        if total.is_empty() {
            return Ok(());
        }
        let common = Common::of(&term, self.problem);
        let by_length = self.counts.per.is_by_length();
        let wanted = all.iter().filter(|&(measure, _)| room.contains(measure));
        for (measure, count) in wanted {
            let length = if by_length { room.length(measure) } else { 0 };
            self.results.row(length)?[0].merge(count, term.copies(), common.factor);
            if asked.then == Then::PassBackOrFail {
                self.credit(&term.fixed, &common, length, count)?;
            }
            if self.counts.bytes > resources.bytes {
                return Err(GaveUp::NoRoom.into());
            }
        }
        resources.piece(middle, 1.0, |resources| match asked.then {
            Then::Nothing => Ok(()),
            Then::PassBack => {
                self.credit_factors(term, &common, &factors, &total, asked, resources)
            }
            Then::PassBackOrFail => {
                self.credit_by_length(term, &common, &factors, asked, resources)
            }
        })
    }

    /// Notes some results of a length that use some spans.
    fn credit(
        &mut self,
        spans: &[Span],
        common: &Common<S>,
        length: usize,
        results: &S,
    ) -> Result<(), GaveUp> {
        let Some(credited) = self.credited else { return Ok(()) };
        let row = self.counts.row(length)?;
        for span in spans {
            span.uses(self.problem, credited, common.is_mirrored, |id, times| {
                if let Some(sum) = row.get_mut(id as usize) {
                    sum.merge(results, times, common.factor);
                }
            });
        }
        Ok(())
    }

    /// `factors` has the results of each factor, and `total` those of the term.
    fn credit_factors(
        &mut self,
        mut term: Sourced<S>,
        common: &Common<S>,
        factors: &[ByLength<S>],
        total: &S,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let room = term.room;
        self.credit(&term.fixed, common, 0, total)?;
        // Where lengths do not matter, the other factors are one number. If that is a quotient it
        // can wait until the end, which keeps all others small.
        let quotient = S::QUOTIENT.filter(|_| !asked.has_lengths);
        let mut others =
            Others::new(if quotient.is_none() { factors } else { &[] }, room, resources.watch)?;
        let mut results = factors.iter();
        for_each_factor(&mut term.factors, resources, |factor, resources| {
            let results = results.next().expect("each factor has been counted");
            // For each length of this factor's results: the ways in which the others can go with it.
            let mut weights = ByLength::one();
            if quotient.is_none() {
                let others = others.beside(results, resources.watch)?;
                let lengths = (results.shortest..).take(results.entries.len());
                let entries = lengths.map(|length| others.within(&room, length)).collect();
                weights = ByLength { shortest: results.shortest, entries };
            }
            let scale = quotient.filter(|_| factors.len() > 1);
            let scale = scale.map(|quotient| quotient(total, &results.entries[0]));
            for (edge, mut uses) in (0..).zip(uses(factor, &weights, asked, resources)?) {
                if let Some(scale) = &scale {
                    uses = uses.join(scale);
                }
                self.credit(factor.spans(edge), common, 0, &uses)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    fn credit_by_length(
        &mut self,
        mut term: Sourced<S>,
        common: &Common<S>,
        factors: &[ByLength<S>],
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let room = term.room;
        let mut others = Others::new(factors, room, resources.watch)?;
        let mut results = factors.iter();
        for_each_factor(&mut term.factors, resources, |factor, resources| {
            let results = results.next().expect("each factor has been counted");
            let others = others.beside(results, resources.watch)?;
            for (edge, uses) in (0..).zip(uses_by_length(factor, room.end, asked, resources)?) {
                let uses = uses.join(&others, room.end, resources.watch)?;
                for (measure, count) in uses.iter().filter(|&(measure, _)| room.contains(measure)) {
                    self.credit(factor.spans(edge), common, room.length(measure), count)?;
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    fn finish(self) -> Result<Counts<S>, GaveUp> {
        let Self { problem, credited, mut counts, results } = self;
        match credited {
            None => return Ok(results),
            Some(Credited::Items(Output::Nodes)) => {}
            Some(_) => return Ok(counts),
        }
        for (length, results) in results.into_rows() {
            let row = counts.row(length)?;
            for v in Span::open_ends(problem) {
                row[v].unite(&results[0]);
            }
            for twice in row {
                *twice = twice.divided(2);
            }
        }
        Ok(counts)
    }
}

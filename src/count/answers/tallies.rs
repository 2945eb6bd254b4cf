//! Counts and tallies.

use super::basis::{Basis, Sourced, for_each_factor};
use crate::count::by_length::ByLength;
use crate::count::counts::{Counts, Per};
use crate::count::natural::Natural;
use crate::count::passes::{Uses, UsesByLength};
use crate::count::semiring::Semiring;
use crate::count::source::{Asked, Source, Then};
use crate::graph::Output;
use crate::reduce::{Needs, Problem, Room, Span, Term};
use crate::work::{GaveUp, Halt, Resources, Stopped, Watch};

/// The pass forward is about this part of the work, where there is a pass back.
const FORWARD: f64 = 0.3;

pub fn tally(
    basis: Basis,
    problem: &Problem,
    per: Per,
    resources: &mut Resources,
) -> Result<Counts, Halt> {
    let then = match per {
        Per::Query | Per::Length => Then::Nothing,
        Per::Node | Per::Edge => Then::PassBack,
        Per::NodeByLength | Per::EdgeByLength => Then::PassBackOrFail,
    };
    let needs = Needs { lengths: per.is_by_length(), plain: then == Then::PassBackOrFail };
    let mut sheet = Sheet {
        problem,
        counts: Counts::new(problem, per),
        results: Counts::new(problem, if per.is_by_length() { Per::Length } else { Per::Query }),
    };
    basis.for_each_term(problem, needs, resources, &mut |term, resources| {
        let asked = Asked { problem, has_lengths: needs.lengths || term.room.is_ruled, then };
        sheet.add_term(term, asked, resources)
    })?;
    Ok(sheet.finish()?)
}

struct Sheet<'a> {
    problem: &'a Problem,
    /// A vertex has its uses twice, until the end.
    counts: Counts,
    results: Counts,
}

impl Sheet<'_> {
    fn add_term(
        &mut self,
        mut term: Sourced<Natural>,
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
        if total.is_zero() {
            return Ok(());
        }
        let by_length = self.counts.per.is_by_length();
        let wanted = all.iter().filter(|&(measure, _)| room.contains(measure));
        for (measure, count) in wanted {
            let length = if by_length { room.length(measure) } else { 0 };
            self.results.row(length)?[0].add(count, term.copies());
            if asked.then == Then::PassBackOrFail {
                self.credit(&term.fixed, term.is_mirrored, length, count)?;
            }
            if self.counts.bytes > resources.bytes {
                return Err(GaveUp::NoRoom.into());
            }
        }
        resources.piece(middle, 1.0, |resources| match asked.then {
            Then::Nothing => Ok(()),
            Then::PassBack => self.credit_factors(term, &factors, &total, asked, resources),
            Then::PassBackOrFail => self.credit_by_length(term, &factors, asked, resources),
        })
    }

    /// Notes so many results of a length that use some spans.
    fn credit(
        &mut self,
        spans: &[Span],
        is_mirrored: bool,
        length: usize,
        count: &Natural,
    ) -> Result<(), GaveUp> {
        let Some(items) = self.counts.per.items() else { return Ok(()) };
        let row = self.counts.row(length)?;
        for span in spans {
            span.uses(self.problem, items, is_mirrored, |id, times| {
                if let Some(sum) = row.get_mut(id as usize) {
                    sum.add(count, times);
                }
            });
        }
        Ok(())
    }

    /// `factors` has the results of each factor, and `total` those of the term.
    fn credit_factors(
        &mut self,
        mut term: Sourced<Natural>,
        factors: &[ByLength<Natural>],
        total: &Natural,
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let Term { room, is_mirrored, .. } = term;
        self.credit(&term.fixed, is_mirrored, 0, total)?;
        let mut others =
            Others::new(if asked.has_lengths { factors } else { &[] }, room, resources.watch)?;
        let mut results = factors.iter();
        for_each_factor(&mut term.factors, resources, |factor, resources| {
            let results = results.next().expect("each factor has been counted");
            let mut common = Natural::one();
            // For each length of this factor's results: the ways in which the others can go with it.
            let mut weights = ByLength::one();
            if asked.has_lengths {
                let others = others.beside(results, resources.watch)?;
                let lengths = (results.shortest..).take(results.entries.len());
                let entries = lengths.map(|length| others.within(&room, length)).collect();
                weights = ByLength { shortest: results.shortest, entries };
            } else {
                // One number can wait until the end, which keeps the others small.
                common = total.over(&results.entries[0]);
            }
            let is_scaled = common != Natural::one();
            for (edge, count) in (0..).zip(uses(factor, &weights, asked, resources)?) {
                let count = if is_scaled { count.times(&common) } else { count };
                self.credit(factor.spans(edge), is_mirrored, 0, &count)?;
            }
            Ok(())
        })?;
        Ok(())
    }

    fn credit_by_length(
        &mut self,
        mut term: Sourced<Natural>,
        factors: &[ByLength<Natural>],
        asked: Asked,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let Term { room, is_mirrored, .. } = term;
        let mut others = Others::new(factors, room, resources.watch)?;
        let mut results = factors.iter();
        for_each_factor(&mut term.factors, resources, |factor, resources| {
            let results = results.next().expect("each factor has been counted");
            let others = others.beside(results, resources.watch)?;
            for (edge, uses) in (0..).zip(uses_by_length(factor, room.end, asked, resources)?) {
                let uses = uses.join(&others, room.end, resources.watch)?;
                for (measure, count) in uses.iter().filter(|&(measure, _)| room.contains(measure)) {
                    self.credit(factor.spans(edge), is_mirrored, room.length(measure), count)?;
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    fn finish(self) -> Result<Counts, GaveUp> {
        let Self { problem, mut counts, results } = self;
        match counts.per.items() {
            None => return Ok(results),
            Some(Output::Edges) => return Ok(counts),
            Some(Output::Nodes) => {}
        }
        for (length, results) in results.into_rows() {
            let row = counts.row(length)?;
            for v in Span::open_ends(problem) {
                row[v].add(&results[0], 1);
            }
            for twice in row {
                *twice = twice.divided(2);
            }
        }
        Ok(counts)
    }
}

/// For each factor of a term in turn: the product of all the others.
struct Others {
    earlier: ByLength<Natural>,
    later: Vec<ByLength<Natural>>,
    most: u32,
}

impl Others {
    fn new(factors: &[ByLength<Natural>], room: Room, watch: &Watch) -> Result<Self, Stopped> {
        let later = ByLength::suffixes(factors, room.end, watch)?;
        Ok(Self { earlier: ByLength::one(), later, most: room.end })
    }

    fn beside(
        &mut self,
        factor: &ByLength<Natural>,
        watch: &Watch,
    ) -> Result<ByLength<Natural>, Stopped> {
        let others = self.earlier.join(&self.later.pop().unwrap_or_default(), self.most, watch)?;
        self.earlier = self.earlier.join(factor, self.most, watch)?;
        Ok(others)
    }
}

/// For each edge of a factor: its results, each taken as often as `weights` says for its length.
fn uses(
    factor: &mut dyn Source<Natural>,
    weights: &ByLength<Natural>,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Vec<Natural>, Halt> {
    let weight = |length: u32| weights.entries.get(length.checked_sub(weights.shortest)? as usize);
    let mut uses = vec![Natural::default(); factor.edge_count()];
    let mut pass = Uses::default();
    let outcome = factor.read_back(asked, resources, &mut |level, values, poll| {
        Ok(pass.read(level, values, weight, &mut uses, poll)?)
    });
    if outcome == Err(GaveUp::NoRoom.into()) {
        // All runs, less those that do without each edge in turn.
        let mut without = |banned| -> Result<Natural, Halt> {
            let runs = factor.runs_without(banned, asked, resources)?;
            let weighted =
                runs.iter().filter_map(|(length, count)| Some(count.times(weight(length)?)));
            Ok(Natural::sum(&weighted.collect::<Vec<_>>()))
        };
        let all = without(None)?;
        for (edge, count) in (0..).zip(&mut uses) {
            *count = all.minus(&without(Some(edge))?);
        }
    } else {
        outcome?;
    }
    factor.even_out(&mut uses);
    Ok(uses)
}

/// For each edge of a factor: its results of each length up to `most`.
fn uses_by_length(
    factor: &mut dyn Source<Natural>,
    most: u32,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Vec<ByLength<Natural>>, Halt> {
    let mut pass = UsesByLength::new(factor.edge_count(), most);
    let most_bytes = resources.bytes / 4;
    let mut shift = 0;
    factor.read_back(asked, resources, &mut |level, values, poll| {
        shift = values.shift;
        pass.read(level, values, poll)?;
        if pass.bytes > most_bytes { Err(GaveUp::NoRoom.into()) } else { Ok(()) }
    })?;
    // A symmetry keeps lengths, so each length is evened out by itself.
    let mut rows: Vec<Vec<Natural>> = Vec::new();
    for (edge, uses) in pass.uses.into_iter().enumerate() {
        for (i, count) in uses.entries.into_iter().enumerate() {
            let length = uses.shortest as usize + (i << shift);
            rows.resize(rows.len().max(length + 1), Vec::new());
            rows[length].resize(factor.edge_count(), Natural::default());
            rows[length][edge] = count;
        }
    }
    for row in rows.iter_mut().filter(|row| !row.is_empty()) {
        factor.even_out(row);
    }
    let shortest = rows.iter().take_while(|row| row.is_empty()).count();
    let of_edge = |edge: usize| {
        let counts = rows[shortest..].iter_mut().map(|row| row.get_mut(edge).map(std::mem::take));
        ByLength {
            shortest: shortest as u32,
            entries: counts.map(Option::unwrap_or_default).collect(),
        }
    };
    Ok((0..factor.edge_count()).map(of_edge).collect())
}

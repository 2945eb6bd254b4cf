//! Finishes each term of cores, and hands it on.

use super::compact::share_out;
use super::core::{Core, Measures};
use super::measure::{LARGEST, Measure, Room};
use super::term::{Needs, Span, Term, Visit};
use crate::distance::UNREACHED;
use crate::reduce::problem::Problem;
use crate::work::{GaveUp, Halt, Resources};

/// It serves one cell.
pub struct Emitter<'a, 'b> {
    pub problem: &'a Problem,
    pub needs: Needs,
    pub is_mirrored: bool,
    /// Whether a bound on a total can bind.
    pub has_totals: bool,
    pub visit: &'a mut Visit<'b, Core>,
}

impl Emitter<'_, '_> {
    /// `longest` is the most edges that the term could give a result.
    pub fn emit(
        &mut self,
        fixed: Vec<Span>,
        mut cores: Vec<Core>,
        longest: u32,
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        let added = self.problem.added_length();
        let min = self.problem.min_length + added;
        let max = self.problem.max_length.map(|max| max + added);
        if min > longest
            || self
                .problem
                .conditions
                .stops()
                .is_some_and(|stops| !share_out(stops, &fixed, &mut cores))
        {
            return Ok(());
        }
        let is_ruled = (min > fixed.len() as u32
            && (!self.has_totals || self.problem.has_min_length() || self.problem.has_apex()))
            || max.is_some_and(|max| max < longest);
        let room = if self.has_totals {
            self.weigh(&fixed, &mut cores, is_ruled, longest).ok_or(GaveUp::ConditionBinds)?
        } else {
            Measure::of_lengths(self.problem).room(fixed.len() as i64, 0, is_ruled)
        };
        for core in &mut cores {
            core.wants_no_short = self.problem.has_apex();
        }
        (self.visit)(Term { fixed, factors: cores, room, is_mirrored: self.is_mirrored }, resources)
    }

    /// Gives the cores their measures by weight, if those are small.
    fn weigh(
        &self,
        fixed: &[Span],
        cores: &mut [Core],
        lengths_bind: bool,
        longest: u32,
    ) -> Option<Room> {
        let problem = self.problem;
        let with_lengths = lengths_bind || self.needs.lengths;
        let measure =
            Measure::of_totals(problem, with_lengths, longest).filter(|_| !self.needs.plain)?;
        let of =
            |spans: &[Span]| spans.iter().map(|span| measure.of(problem, span.edge)).sum::<i64>();
        for core in cores.iter_mut() {
            let of_edges = core.spans.iter().map(|spans| of(spans).min(LARGEST)).collect();
            core.measures = Some(Measures { of_edges, most: UNREACHED });
            core.bound = None;
        }
        let bias = Some(cores.iter().map(Core::bias).sum()).filter(|&bias| bias < LARGEST)?;
        let room = measure.room(of(fixed), bias, true);
        // Negative weights can bring a partial result back within the bound.
        if bias == 0 {
            for measures in cores.iter_mut().flat_map(|core| &mut core.measures) {
                measures.most = room.end;
            }
        }
        Some(room)
    }
}

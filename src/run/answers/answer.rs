//! The three kinds of tally: counts, sums, and sums by the ends of the paths.

use super::job::{Job, NoAnswer};
use super::notes::{CountNotes, EndNotes, Notes, SumNotes};
use crate::count::bundles::{self, Counter, Summer};
use crate::count::{self, Counts, Natural, Pairs, Per, Sum, Sums};
use crate::plan::Method;
use crate::reduce::Problem;
use crate::work::{Halt, OutOfMemory, Resources};

/// Gives the numbers of the results that a difference is about.
pub type Recount<'a> = dyn FnMut() -> Result<Counts, NoAnswer> + 'a;

/// What a [`Tally`](super::Tally) gives.
pub trait Answer: Send + Sized {
    /// What a listing keeps for it.
    type Notes: Notes<Answer = Self>;

    /// The answer by a method that does not list.
    fn by_method(
        job: &Job,
        method: Method,
        per: Per,
        resources: &mut Resources,
    ) -> Result<Self, Halt>;

    /// From those of some problems that together have each result once.
    fn added_up(parts: Vec<Self>, problem: &Problem, per: Per) -> Result<Self, OutOfMemory>;

    /// Without some of its results. `None` if that would leave too few digits.
    fn less(
        self,
        some: Self,
        problem: &Problem,
        recount: &mut Recount,
    ) -> Result<Option<Self>, NoAnswer>;
}

impl Answer for Counts {
    type Notes = CountNotes;

    fn by_method(
        job: &Job,
        method: Method,
        per: Per,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        match method {
            Method::SparseProducts | Method::DenseProducts => {
                job.walks(method, per).count(resources)
            }
            Method::Bundles => bundles::tally::<Counter>(job.problem, per, resources),
            _ => count::tally(job.basis(method)?, job.problem, per, resources),
        }
    }

    fn added_up(parts: Vec<Self>, problem: &Problem, per: Per) -> Result<Self, OutOfMemory> {
        Self::of_all(problem, per, parts)
    }

    fn less(
        self,
        some: Self,
        problem: &Problem,
        _: &mut Recount,
    ) -> Result<Option<Self>, NoAnswer> {
        self.less_by(some, problem, |_, _, all: &Natural, some| Ok(Some(all.minus(some))))
    }
}

impl Answer for Sums {
    type Notes = SumNotes;

    fn by_method(
        job: &Job,
        method: Method,
        per: Per,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        match method {
            Method::SparseProducts | Method::DenseProducts => job.walks(method, per).sum(resources),
            Method::Bundles => bundles::tally::<Summer>(job.problem, per, resources),
            _ => count::tally(job.basis(method)?, job.problem, per, resources),
        }
    }

    fn added_up(parts: Vec<Self>, problem: &Problem, per: Per) -> Result<Self, OutOfMemory> {
        Self::of_all(problem, per, parts)
    }

    /// Where nothing seems to be left, only a count can tell whether that is so.
    fn less(
        self,
        some: Self,
        problem: &Problem,
        recount: &mut Recount,
    ) -> Result<Option<Self>, NoAnswer> {
        // Each edge brings two factors, and may bring two joins.
        let roundings = 4.0 * f64::from(problem.longest()) + 16.0;
        let is_whole = problem.factors.are_whole();
        let mut counts = None;
        self.less_by(some, problem, |length, place, all: &Sum, some| {
            if !some.has_results() {
                return Ok(Some(*all));
            }
            let rest = all.less(*some, roundings, is_whole);
            if rest.as_ref().is_some_and(Sum::has_magnitude) {
                return Ok(rest);
            }
            let counts = match &counts {
                Some(counts) => counts,
                None => counts.insert(recount()?),
            };
            Ok(if counts.has_results(length, place) { rest } else { Some(Sum::default()) })
        })
    }
}

impl Answer for Pairs {
    type Notes = EndNotes;

    fn by_method(
        job: &Job,
        method: Method,
        per: Per,
        resources: &mut Resources,
    ) -> Result<Self, Halt> {
        match method {
            Method::SparseProducts | Method::DenseProducts => {
                job.walks(method, per).sum_by_ends(resources)
            }
            Method::Bundles => bundles::sum_by_ends(job.problem, per, resources),
            _ => count::sum_by_ends(job.basis(method)?, job.problem, per, resources),
        }
    }

    fn added_up(parts: Vec<Self>, _: &Problem, per: Per) -> Result<Self, OutOfMemory> {
        Self::of_all(per, parts)
    }

    /// Its entries have been rounded.
    fn less(self, _: Self, _: &Problem, _: &mut Recount) -> Result<Option<Self>, NoAnswer> {
        Ok(None)
    }
}

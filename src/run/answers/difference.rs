//! Runs the plan of a tally, which may be the difference of two others.

use super::answer::Answer;
use super::job::{Job, Listing, NoAnswer};
use super::notes::CountNotes;
use super::rivals::Rivals;
use super::workers::Workers;
use crate::count::{Counts, Per};
use crate::plan::{Ask, Difference, Fate, Method, Plan};
use crate::reduce::Factors;
use crate::work::{GaveUp, Halt};

/// `None` once `listing`, which goes through the results themselves, has the answer.
pub fn tally_by<A: Answer>(
    plan: &Plan,
    job: &Job,
    per: Per,
    listing: &mut dyn Listing,
) -> Result<Option<A>, NoAnswer> {
    match plan {
        Plan::Difference(difference) => subtract(job, difference, per, listing),
        _ => job.run(plan, listing, |method, resources| A::by_method(job, method, per, resources)),
    }
}

fn subtract<A: Answer>(
    job: &Job,
    difference: &Difference,
    per: Per,
    listing: &mut dyn Listing,
) -> Result<Option<A>, NoAnswer> {
    let Difference { all, for_all, breaking, for_breaking, listings } = difference;
    let of_all = Job { problem: all, ..*job };
    let all = job
        .run(for_all, listing, |method, resources| A::by_method(&of_all, method, per, resources))?;
    let Some(all) = all else { return Ok(None) };

    let of_breaking = Job { problem: breaking, ask: Ask::Tally(per), ..*job };
    let mut workers = Workers::<A::Notes>::new(breaking, *job.planner, per);
    workers.enlarge(breaking, job.threads, false);
    let mut both = Rivals::<&mut dyn Listing>::among(vec![&mut workers, listing], listings);
    let outcome = of_breaking.run(for_breaking, &mut both, |method, resources| {
        A::by_method(&of_breaking, method, per, resources)
    });
    let counts = match outcome {
        Ok(Some(counts)) => counts,
        Ok(None) if both.winner() == 0 => workers.into_answer()?,
        Ok(None) => return Ok(None),
        // The results that were asked for may still be few.
        Err(NoAnswer::TablesTooLarge) => {
            job.list_to_end(listing)?;
            return Ok(None);
        }
        Err(error) => return Err(error),
    };
    match all.less(counts, job.problem, &mut || recount(job, per)) {
        Ok(rest) => {
            job.planner.note(Method::Difference, Fate::Answered);
            Ok(Some(rest))
        }
        Err(Halt::Stopped) => Err(NoAnswer::Stopped),
        Err(Halt::GaveUp(_)) => {
            job.planner.note(Method::Difference, Fate::GaveUp);
            tally_by(&job.planner.for_direct_answer(job.problem, job.ask), job, per, listing)
        }
    }
}

/// The tally of a sum's results, without their factors.
fn recount(job: &Job, per: Per) -> Result<Counts, Halt> {
    let problem = job.problem.clone().with_factors(Factors::ONES);
    let job = Job { problem: &problem, ..*job };
    let mut workers = Workers::<CountNotes>::new(&problem, *job.planner, per);
    workers.enlarge(&problem, job.threads, false);
    match tally_by(&job.planner.plan_simplified(&problem, job.ask), &job, per, &mut workers) {
        Ok(Some(counts)) => Ok(counts),
        Ok(None) => Ok(workers.into_answer().map_err(GaveUp::from)?),
        Err(NoAnswer::Stopped) => Err(Halt::Stopped),
        Err(_) => Err(GaveUp::NoRoom.into()),
    }
}

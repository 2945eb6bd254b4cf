//! Runs the plan of a tally, which may be the difference of two others, or the sum of several.

use super::answer::Answer;
use super::job::{Job, Listing, NoAnswer};
use super::rivals::Rivals;
use super::workers::Workers;
use crate::count::Per;
use crate::plan::{Ask, Difference, Fate, Method, Piece, Plan};
use crate::reduce::{Factors, Problem};

/// `None` once `listing`, which goes through the results themselves, has the answer.
pub fn tally_by<A: Answer>(
    plan: &Plan,
    job: &Job,
    per: Per,
    listing: &mut dyn Listing,
) -> Result<Option<A>, NoAnswer> {
    match plan {
        Plan::Difference(difference) => subtract(job, difference, per, listing),
        Plan::ForEach(Piece::Stop, _) => {
            let pieces = (0..).map_while(|place| job.problem.by_stop(place));
            let answers =
                pieces.map(|piece| tally_of(piece, job, per)).collect::<Result<_, _>>()?;
            Ok(Some(A::added_up(answers, job.problem, per)?))
        }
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
    let recount = &mut || tally_of(job.problem.clone().with_factors(Factors::ONES), job, per);
    if let Some(rest) = all.less(counts, job.problem, recount)? {
        job.planner.note(Method::Difference, Fate::Answered);
        return Ok(Some(rest));
    }
    job.planner.note(Method::Difference, Fate::GaveUp);
    tally_by(&job.planner.instead_of_difference(job.problem, job.ask), job, per, listing)
}

/// The tally of another problem, within a job.
fn tally_of<A: Answer>(mut problem: Problem, job: &Job, per: Per) -> Result<A, NoAnswer> {
    let plan = job.planner.plan(&mut problem, job.ask);
    let mut workers = Workers::<A::Notes>::new(&problem, *job.planner, per);
    workers.enlarge(&problem, job.threads, false);
    let answer = tally_by(&plan, &Job { problem: &problem, ..*job }, per, &mut workers)?;
    job.watch.spend(workers.progress().steps);
    answer.map_or_else(|| Ok(workers.into_answer()?), Ok)
}

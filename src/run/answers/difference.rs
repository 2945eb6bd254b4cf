//! Runs the plan of a tally, which may be the difference of two others.

use super::job::{Job, Listing, NoAnswer};
use super::rivals::Rivals;
use super::workers::Workers;
use crate::count::{Counts, Per};
use crate::plan::{Ask, Difference, Fate, Method, Plan};

/// `None` once `listing`, which goes through the results themselves, has the answer.
pub fn tally_by(
    plan: &Plan,
    job: &Job,
    per: Per,
    listing: &mut dyn Listing,
) -> Result<Option<Counts>, NoAnswer> {
    match plan {
        Plan::Difference(difference) => subtract(job, difference, per, listing),
        _ => job.run(plan, listing, |method, resources| job.tally(method, per, resources)),
    }
}

fn subtract(
    job: &Job,
    difference: &Difference,
    per: Per,
    listing: &mut dyn Listing,
) -> Result<Option<Counts>, NoAnswer> {
    let Difference { all, for_all, breaking, for_breaking, listings } = difference;
    let of_all = Job { problem: all, ..*job };
    let all =
        job.run(for_all, listing, |method, resources| of_all.tally(method, per, resources))?;
    let Some(all) = all else { return Ok(None) };

    let of_breaking = Job { problem: breaking, ask: Ask::Tally(per), ..*job };
    let mut workers = Workers::new(breaking, *job.planner, per);
    workers.enlarge(breaking, job.threads, false);
    let mut both = Rivals::<&mut dyn Listing>::among(vec![&mut workers, listing], listings);
    let outcome = of_breaking.run(for_breaking, &mut both, |method, resources| {
        of_breaking.tally(method, per, resources)
    });
    let counts = match outcome {
        Ok(Some(counts)) => counts,
        Ok(None) if both.winner() == 0 => workers.into_counts()?,
        Ok(None) => return Ok(None),
        // The results that were asked for may still be few.
        Err(NoAnswer::TablesTooLarge) => {
            job.list_to_end(listing)?;
            return Ok(None);
        }
        Err(error) => return Err(error),
    };
    job.planner.note(Method::Difference, Fate::Answered);
    Ok(Some(all.less(counts)))
}

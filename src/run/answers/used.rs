//! The vertices, or the edges, that are in some result.
//!
//! Without a condition, the blocks tell. Otherwise distances rule most out, and each result that is
//! found settles all of its own. Several *settlers* look for results in turns, and share the time
//! with a tally, since any may end sooner.

use super::combining::tally_by;
use super::doubts::Doubts;
use super::job::{Job, Listing, NoAnswer};
use super::settlers::Settler;
use crate::count::{Counts, Per};
use crate::graph::Output;
use crate::plan::{Ask, Planner, simplify};
use crate::reduce::{Extent, Problem};
use crate::work::{Progress, Race, Report, Stopped, Watch};

/// The most steps that a settler earns back for each vertex or edge that it settles.
const MOST_REFUND: u64 = 1 << 15;

/// Their ids in order, as the output of the query has them.
pub fn used(
    query: impl Into<Problem>,
    planner: Planner,
    watch: &Watch,
) -> Result<Vec<u32>, NoAnswer> {
    let asked = query.into();
    let mut problem = planner.unread_for_answer(&asked).map_or(asked, |unread| unread.problem);
    let per = if problem.output == Output::Nodes { Per::Node } else { Per::Edge };
    let ask = Ask::Used(per);
    simplify(&mut problem, ask);
    let extent = Extent::of(&problem);
    let contest = planner.listings(&problem, ask);
    let settler = |plan| Settler::new(plan, &problem, planner, &extent.edges);
    let mut settling = Settling {
        doubts: Doubts::new(&problem, &extent, per.width(&problem)),
        settlers: contest.runners.iter().map(|runner| settler(&runner.plan)).collect(),
        race: contest.race(),
        steps: extent.edges.len() as u64,
        settled: 0,
    };
    let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
    let counts = match job.list_briefly(&mut settling)? {
        true => None,
        false => {
            // A tally can use some simplifications that the settlers cannot.
            let mut tallied = problem.clone();
            simplify(&mut tallied, Ask::Tally(per));
            let job = Job { problem: &tallied, ..job };
            tally_by::<Counts>(&planner.plan_simplified(&tallied, ask), &job, per, &mut settling)?
        }
    };
    watch.spend(settling.steps);
    let is_used = match counts {
        Some(counts) => counts.into_row().iter().map(|count| !count.is_zero()).collect(),
        None => settling.doubts.is_used,
    };
    Ok((0..is_used.len() as u32).filter(|&id| is_used[id as usize]).collect())
}

struct Settling<'a> {
    doubts: Doubts<'a>,
    settlers: Vec<Settler<'a>>,
    race: Race,
    steps: u64,
    settled: u64,
}

impl Listing for Settling<'_> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let Self { doubts, settlers, race, steps: taken, settled } = self;
        let end = taken.saturating_add(steps);
        race.try_run(|turn| match doubts.any() {
            None => Ok((Report::default(), Some(true))),
            Some(_) if *taken > end => Ok((Report::default(), Some(false))),
            Some(_) => {
                watch.check()?;
                let mut report = settlers[turn.runner].work(doubts);
                *taken += report.steps;
                *settled += report.gains;
                // One that settles twice as fast as all have so far may go on.
                report.refund = report.gains * MOST_REFUND.min(*taken / (2 * *settled + 1));
                Ok((report, None))
            }
        })
    }

    fn progress(&self) -> Progress {
        Progress { steps: self.steps, results: 0 }
    }
}

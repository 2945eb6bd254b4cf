//! Single results: uniform samples, and the longest.

use fastrand::Rng;

use super::branch_and_bound::BranchAndBound;
use super::job::{Job, Listing, NoAnswer};
use super::workers::Workers;
use crate::count::{Best, Natural, Per, bundles, pick};
use crate::plan::{Ask, Method, Planner, simplify};
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{Outcome, Stopped, Watch};

/// `count` independent, uniform results, or none if the query has none. The same for the same seed.
pub fn sample(
    query: impl Into<Problem>,
    planner: Planner,
    count: usize,
    seed: u64,
    watch: &Watch,
) -> Result<Vec<Vec<u32>>, NoAnswer> {
    let asked = query.into();
    let ask = Ask::Sample;
    let mut workers = Workers::new(&asked, planner, Per::Query);
    if !planner.brief_listing(&asked, ask).is_some_and(|steps| workers.try_within(steps)) {
        let mut problem = asked.clone();
        let plan = planner.plan(&mut problem, ask);
        let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
        let drawn = job.run(&plan, &mut workers, |method, resources| {
            let rng = &mut Rng::with_seed(seed);
            match method {
                Method::Bundles => bundles::sample(&problem, count, rng, resources),
                _ => pick::<Natural>(job.basis(method)?, &problem, count, rng, resources),
            }
        })?;
        if let Some(drawn) = drawn {
            return Ok(drawn.iter().map(|reading| problem.items_of(reading)).collect());
        }
    }
    // Listing has counted them. A second pass picks those at random ranks.
    let total = workers.progress().results;
    let mut rng = Rng::with_seed(seed);
    let ranks = (0..if total > 0 { count } else { 0 }).map(|_| rng.u64(..total));
    Ok(at_ranks(Search::exhaustive(asked, planner), ranks.collect(), watch)?)
}

fn at_ranks(mut search: Search, ranks: Vec<u64>, watch: &Watch) -> Result<Vec<Vec<u32>>, Stopped> {
    let mut places: Vec<usize> = (0..ranks.len()).collect();
    places.sort_unstable_by_key(|&place| ranks[place]);
    let mut results = vec![Vec::new(); ranks.len()];
    let mut passed = 0;
    for place in places {
        while passed <= ranks[place] {
            match search.advance() {
                Outcome::Paused => watch.check()?,
                _ => passed += 1,
            }
        }
        results[place] = search.result().to_vec();
    }
    Ok(results)
}

/// A result of the greatest weight, or if there are no weights, of the greatest length.
pub fn longest(
    query: impl Into<Problem>,
    planner: Planner,
    watch: &Watch,
) -> Result<Option<Vec<u32>>, NoAnswer> {
    let mut problem = query.into();
    let ask = Ask::Longest;
    simplify(&mut problem, ask);
    let mut listing = BranchAndBound::new(&problem, planner);
    let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
    let by_method = job.list_briefly_or_run(&mut listing, |method, resources| match method {
        Method::Bundles => bundles::longest(&problem, resources),
        _ => {
            Ok(pick::<Best>(job.basis(method)?, &problem, 1, &mut Rng::with_seed(0), resources)?
                .pop())
        }
    })?;
    watch.spend(listing.progress().steps);
    Ok(by_method.unwrap_or(listing.best).map(|reading| problem.items_of(&reading)))
}

//! Single results: uniform samples, and the longest.

use fastrand::Rng;

use super::branch_and_bound::BranchAndBound;
use super::job::{Job, Listing, NoAnswer};
use super::notes::CountNotes;
use super::rivals::Rivals;
use super::workers::Workers;
use crate::count::{Best, Natural, Per, bundles, pick};
use crate::graph::Output;
use crate::plan::{Ask, Method, Plan, Planner, simplify};
use crate::query::Reading;
use crate::reduce::{Problem, Unread};
use crate::run::search::{Search, Walk};
use crate::work::{GaveUp, Halt, Outcome, Resources, Stopped, Watch};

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
    let unread = planner.unread_for_answer(&asked);
    let mut problem = unread.as_ref().map_or(&asked, |unread| &unread.problem).clone();
    let mut listings = Rivals::new(Workers::<CountNotes>::new(&problem, planner, Per::Query));
    let brief = planner.brief_listing(&problem, ask);
    let drawn = if brief.is_some_and(|steps| listings.first().try_within(steps)) {
        None
    } else {
        let plan = planner.plan(&mut problem, ask);
        let rival = |plan: &Plan| Workers::following(&problem, planner, plan, Per::Query);
        listings.enter(&planner.listings(&problem, ask), rival);
        let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
        job.run(&plan, &mut listings, |method, resources| {
            let rng = &mut Rng::with_seed(seed);
            match method {
                Method::Bundles => bundles::sample(&problem, count, rng, resources),
                _ => pick::<Natural>(job.basis(method)?, &problem, count, rng, resources),
            }
        })?
    };
    let drawn = match drawn {
        Some(drawn) => drawn,
        // Listing has counted them. A second pass picks those at random ranks.
        None => {
            let winner = listings.into_winner();
            let total = winner.progress().results;
            let mut rng = Rng::with_seed(seed);
            let ranks = (0..if total > 0 { count } else { 0 }).map(|_| rng.u64(..total));
            let search = Search::following(problem.output(Output::Edges), planner, &winner.plan);
            at_ranks(search, ranks.collect(), watch)?
        }
    };
    Ok(drawn.iter().map(|found| items_of(found, &asked, unread.as_ref())).collect())
}

fn at_ranks(mut search: Search, ranks: Vec<u64>, watch: &Watch) -> Result<Vec<Reading>, Stopped> {
    let mut places: Vec<usize> = (0..ranks.len()).collect();
    places.sort_unstable_by_key(|&place| ranks[place]);
    let mut results = vec![Reading::default(); ranks.len()];
    let mut passed = 0;
    for place in places {
        while passed <= ranks[place] {
            match search.advance() {
                Outcome::Paused => watch.check()?,
                _ => passed += 1,
            }
        }
        let Walk { start, edges, .. } = search.walk();
        results[place].follow(&search.problem().graph, start, edges, 0);
    }
    Ok(results)
}

/// A result of the greatest weight, or if there are no weights, of the greatest length.
pub fn longest(
    query: impl Into<Problem>,
    planner: Planner,
    watch: &Watch,
) -> Result<Option<Vec<u32>>, NoAnswer> {
    let asked = query.into();
    let unread = planner.unread_for_answer(&asked);
    let mut problem = unread.as_ref().map_or(&asked, |unread| &unread.problem).clone();
    let ask = Ask::Longest;
    simplify(&mut problem, ask);
    let contest = planner.listings(&problem, ask);
    let start = |plan: &Plan| BranchAndBound::new(&problem, planner, plan);
    let mut listing = Rivals::new(start(&contest.runners[0].plan));
    listing.enter(&contest, start);
    let job = Job { problem: &problem, planner: &planner, ask, threads: 1, watch };
    let by_method = |method, resources: &mut Resources| match method {
        Method::Filter => longest_if_it_passes(&job, resources),
        _ => longest_by(method, &job, resources),
    };
    let by_method = match job.list_briefly(&mut listing)? {
        true => None,
        false => job.run(&planner.plan_simplified(&problem, ask), &mut listing, by_method)?,
    };
    watch.spend(listing.progress().steps);
    Ok(by_method
        .unwrap_or_else(|| listing.into_winner().best)
        .map(|found| items_of(&found, &asked, unread.as_ref())))
}

fn longest_by(
    method: Method,
    job: &Job,
    resources: &mut Resources,
) -> Result<Option<Reading>, Halt> {
    if method == Method::Bundles {
        return bundles::longest(job.problem, resources);
    }
    Ok(pick::<Best>(job.basis(method)?, job.problem, 1, &mut Rng::with_seed(0), resources)?.pop())
}

/// Tests the longest result of an easier problem. If that is too short, so are all others.
fn longest_if_it_passes(job: &Job, resources: &mut Resources) -> Result<Option<Reading>, Halt> {
    let Job { problem, planner, .. } = *job;
    let easier = planner.for_longest_to_test(problem).ok_or(GaveUp::Unfit)?;
    let of_easier = Job { problem: &easier.problem, ..*job };
    for method in easier.methods {
        match longest_by(method, &of_easier, resources) {
            Err(Halt::GaveUp(_)) => {}
            Ok(Some(found)) if problem.is_worth_too_little(&found.darts) => return Ok(None),
            Ok(Some(found)) if !problem.accepts(found.start, &found.darts) => break,
            outcome => return outcome,
        }
    }
    Err(GaveUp::Unfit.into())
}

/// A result as the user gets it, which may have been found in an unread problem.
fn items_of(found: &Reading, asked: &Problem, unread: Option<&Unread>) -> Vec<u32> {
    let Some(unread) = unread else { return asked.items_of(found) };
    let mut result = Reading::default();
    unread.read(found, &mut result);
    asked.items_of(&result)
}

//! Single results: uniform samples, and the longest. From the states, or else by listing.

use fastrand::Rng;

use super::with_states::{Rival, race};
use super::workers::Workers;
use super::{Search, by_bundles};
use crate::graph::{Edge, Output};
use crate::plan::{Ask, BRIEF, Method, Planner};
use crate::query::{CanonicalForm, LOWER, Query, WeightRange};
use crate::states::{self, Halt, Per, Resources, acyclic};
use crate::work::{Step, Stopped, Watch};

/// `count` independent, uniform results, or none if the query has none. The same for the same seed.
pub fn sample(
    query: &Query,
    planner: Planner,
    count: usize,
    seed: u64,
    watch: &Watch,
) -> Result<Vec<Vec<u32>>, Stopped> {
    let mut workers = Workers::new(query.clone(), planner, Per::Query);
    if !(planner.lists_first() && workers.try_within(BRIEF)) {
        let query = &mut query.clone();
        let plan = planner.plan(query, Ask::Sample);
        let by_states = |resources: &mut Resources| {
            if plan.method == Method::Bundles {
                return by_bundles::sample(query, count, seed, resources).map(Some);
            }
            let rng = &mut Rng::with_seed(seed);
            match planner
                .tries_acyclic(query)
                .then(|| acyclic::sample(query, count, rng, resources))
            {
                None | Some(Err(Halt::Unfit)) => states::sample(query, count, rng, resources),
                Some(outcome) => Halt::settle(outcome),
            }
        };
        if let Some(drawn) = race((query, &planner, &plan), &mut workers, (1, watch), by_states)? {
            let mut form = CanonicalForm::new(query);
            return Ok(drawn.iter().map(|edges| form.result(edges)).collect());
        }
    }
    // Listing has counted them. A second pass picks those at random ranks.
    let (total, mut rng) = (workers.tally().1, Rng::with_seed(seed));
    let mut ranks: Vec<(u64, usize)> =
        (0..count).filter(|_| total > 0).map(|place| (rng.u64(..total), place)).collect();
    ranks.sort_unstable();
    let (mut search, mut passed) =
        (Search::planned(query.clone(), planner.without_fall_backs()), 0);
    let mut results = vec![Vec::new(); ranks.len()];
    for (rank, place) in ranks {
        while passed <= rank {
            match search.advance() {
                Step::Paused => watch.check()?,
                _ => passed += 1,
            }
        }
        results[place] = search.result().to_vec();
    }
    Ok(results)
}

/// A result of the greatest weight, or if there are no weights, of the greatest length.
pub fn longest(
    query: &Query,
    planner: Planner,
    watch: &Watch,
) -> Result<Option<Vec<u32>>, Stopped> {
    let query = &mut query.clone();
    let plan = planner.plan(query, Ask::Longest);
    let listing = planner.without(&[Method::Diagram]);
    let by_edges = query.clone().output(Output::Edges);
    let search = if query.is_weighted {
        Search::planned(
            by_edges.with_range(WeightRange { sought: Some(LOWER), ..query.range() }),
            listing,
        )
    } else {
        Search::planned(by_edges, listing).ever_longer()
    };
    let mut bound = BranchAndBound {
        query,
        planner: listing,
        search,
        earlier: 0,
        sums: vec![0],
        best: None,
        results: 0,
    };
    let by_states = if planner.lists_first() && bound.work(BRIEF, watch)? {
        None
    } else {
        race((query, &planner, &plan), &mut bound, (1, watch), |resources| {
            if plan.method == Method::Bundles {
                return (!query.is_weighted)
                    .then(|| by_bundles::longest(query, resources))
                    .transpose();
            }
            match planner.tries_acyclic(query).then(|| acyclic::longest(query, resources)) {
                None | Some(Err(Halt::Unfit)) => states::longest(query, resources),
                Some(outcome) => Halt::settle(outcome),
            }
        })?
    };
    watch.spend(bound.tally().0);
    let edges = by_states.unwrap_or(bound.best.map(|(_, edges)| edges));
    Ok(edges.map(|edges| CanonicalForm::new(query).result(&edges)))
}

/// Lists, and skips what cannot beat the best so far.
struct BranchAndBound<'a> {
    query: &'a Query,
    planner: Planner,
    search: Search,
    /// The steps of an earlier search.
    earlier: u64,
    /// The worth of each prefix of the last result.
    sums: Vec<i128>,
    best: Option<(i128, Vec<Edge>)>,
    results: u64,
}

impl BranchAndBound<'_> {
    /// Notes the search's result, and says whether a better one can still come.
    #[inline]
    fn note(&mut self) -> bool {
        let Self { query, search, sums, best, .. } = self;
        let (start, edges, kept) = search.walk();
        sums.truncate(kept + 1);
        edges[kept..]
            .iter()
            .for_each(|&edge| sums.push(sums[sums.len() - 1] + query.worth(Edge(edge))));
        let (worth, length) = (sums[sums.len() - 1], edges.len() as u32);
        if best.as_ref().is_some_and(|&(most, _)| worth <= most) {
            return true;
        }
        let to_sink = query.has_sink().then_some(query.graph.edge_count() as u32);
        *best = Some((
            worth,
            edges
                .iter()
                .copied()
                .chain(to_sink)
                .map(Edge)
                .chain(query.edge_from_origin(start))
                .collect(),
        ));
        if query.is_weighted {
            search.want_at_most(-worth - 1);
            return true;
        }
        search.want_only_longer();
        if length + 1 == query.longest() {
            // One length is left, and a query for that alone can rule out more.
            let mut last = query.clone().output(Output::Edges);
            last.min_length = length + 1;
            self.earlier += std::mem::replace(search, Search::planned(last, self.planner)).steps();
        }
        length < query.longest()
    }
}

impl Rival for BranchAndBound<'_> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let end = self.tally().0.saturating_add(steps);
        loop {
            match self.search.advance() {
                Step::Paused if self.tally().0 >= end => return Ok(false),
                Step::Paused => watch.check()?,
                Step::Found if self.note() => self.results += 1,
                _ => return Ok(true),
            }
        }
    }

    fn tally(&self) -> (u64, u64) {
        (self.earlier + self.search.steps(), self.results)
    }
}

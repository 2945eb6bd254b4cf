//! Single results: uniform samples, and the longest. From the states, or else by listing.

use fastrand::Rng;

use super::race::{Rival, race};
use super::tally::BRIEF;
use super::workers::Workers;
use crate::states;

use crate::graph::{Edge, Output};
use crate::listing::Search;
use crate::query::{CanonicalForm, Query};
use crate::states::{Per, Resources};
use crate::work::{Step, Stopped, Watch};

/// `count` independent, uniform results, or none if the query has none. The same for the same seed.
pub fn sample(
    query: &Query,
    count: usize,
    seed: u64,
    watch: &Watch,
) -> Result<Vec<Vec<u32>>, Stopped> {
    let mut workers = Workers::new(query.clone(), Per::Query);
    if !(query.tuning.list_first && workers.try_within(BRIEF)) {
        let by_states = |resources: &mut Resources| {
            states::sample(query, count, &mut Rng::with_seed(seed), resources)
        };
        if let Some(drawn) = race(query, &mut workers, (1, watch), by_states)? {
            let mut form = CanonicalForm::new(query);
            return Ok(drawn.iter().map(|edges| form.result(edges)).collect());
        }
    }
    // Listing has counted them. A second pass picks those at random ranks.
    let (total, mut rng) = (workers.tally().1, Rng::with_seed(seed));
    let mut ranks: Vec<(u64, usize)> =
        (0..count).filter(|_| total > 0).map(|place| (rng.u64(..total), place)).collect();
    ranks.sort_unstable();
    let (mut search, mut passed) = (Search::plain(query.clone()), 0);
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
pub fn longest(query: &Query, watch: &Watch) -> Result<Option<Vec<u32>>, Stopped> {
    let search = Search::plain(query.clone().output(Output::Edges));
    let mut bound = BranchAndBound { query, search, sums: vec![0], best: None, results: 0 };
    let is_brief = query.tuning.list_first && bound.work(BRIEF, watch)?;
    let by_states = if is_brief {
        None
    } else {
        race(query, &mut bound, (1, watch), |resources| states::longest(query, resources))?
    };
    let edges = by_states.unwrap_or(bound.best.map(|(_, edges)| edges));
    Ok(edges.map(|edges| CanonicalForm::new(query).result(&edges)))
}

/// Lists, and without weights skips what cannot beat the best so far.
struct BranchAndBound<'a> {
    query: &'a Query,
    search: Search,
    /// The worth of each start of the last result.
    sums: Vec<i128>,
    best: Option<(i128, Vec<Edge>)>,
    results: u64,
}

impl Rival for BranchAndBound<'_> {
    fn work(&mut self, steps: u64, watch: &Watch) -> Result<bool, Stopped> {
        let Self { query, search, sums, best, .. } = self;
        let end = search.steps().saturating_add(steps);
        loop {
            match search.advance() {
                Step::Done => return Ok(true),
                Step::Paused if search.steps() >= end => return Ok(false),
                Step::Paused => watch.check()?,
                Step::Found => {
                    self.results += 1;
                    sums.truncate(search.unchanged() + 1);
                    for &edge in &search.result()[search.unchanged()..] {
                        sums.push(sums[sums.len() - 1] + query.worth(Edge(edge)));
                    }
                    let worth = sums[sums.len() - 1];
                    if best.as_ref().is_none_or(|&(most, _)| worth > most) {
                        *best =
                            Some((worth, search.walk().1.iter().map(|&edge| Edge(edge)).collect()));
                        if !query.has_weights() && !search.want_only_longer() {
                            return Ok(true);
                        }
                    }
                }
            }
        }
    }

    fn tally(&self) -> (u64, u64) {
        (self.search.steps(), self.results)
    }
}

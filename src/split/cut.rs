//! Cuts a query into parts of similar size, at the quantiles of a sample of its keys.

use super::estimate::{Estimate, Leaf};
use super::first_edges::{cuts, sample_of_first_edges};
use crate::query::{Goal, Kind, Part};
use crate::reduce::Problem;
use crate::work::{Stopped, Watch};

/// The population of the sample, for each part asked for, and in all.
const POPULATION_PER_PART: usize = 128;
const POPULATION: std::ops::RangeInclusive<usize> = 2048..=16384;

/// Parts with their estimated shares of the work, and a guess at the number of all their results.
pub struct Parts {
    pub list: Vec<(Part, f64)>,
    pub results: Option<f64>,
}

/// At most `n` disjoint parts that together are the query's own, and at least one.
///
/// The same query and `n` give the same parts on every run.
pub fn split(query: impl Into<Problem>, n: usize, watch: &Watch) -> Result<Vec<Part>, Stopped> {
    let problem = &query.into();
    let population = n.saturating_mul(POPULATION_PER_PART);
    let population = population.clamp(*POPULATION.start(), *POPULATION.end());
    Ok(split_with(problem, n, population, watch)?.list.into_iter().map(|(part, _)| part).collect())
}

/// The same for a given population.
pub fn split_with(
    problem: &Problem,
    n: usize,
    population: usize,
    watch: &Watch,
) -> Result<Parts, Stopped> {
    if n <= 1 {
        return Ok(at_ranks(problem, Vec::new()));
    }
    if problem.conditions.is_rings() {
        return Ok(by_roots(problem, n));
    }
    if problem.goes_by_first_edge() {
        let (sample, is_whole) = sample_of_first_edges(problem, watch);
        let results = is_whole.then(|| sample.iter().map(|&(_, count)| count).sum());
        return watch.check().map(|()| Parts {
            results,
            ..at_ranks(problem, cuts(problem.first_edges(), &sample, n))
        });
    }
    let sample = Estimate::take(problem, population, watch)?;
    let leaves = in_order_of_key(&sample);
    let total: f64 = leaves.iter().map(|leaf| leaf.weight).sum();
    // A leaf stands for its neighbors too, unless the sample is whole. More parts than the
    // population would be cut by guesswork.
    let n = n.min(population);

    let mut parts = Vec::new();
    let mut from = problem.part.from.clone();
    let mut done = 0.0;
    let mut share = 0.0;
    for pair in leaves.windows(2) {
        share += pair[0].weight / total;
        let fair = (1.0 - done) / (n - parts.len()) as f64;
        if parts.len() + 1 < n && share + pair[1].weight / total / 2.0 > fair {
            watch.check()?;
            let cut = between(&sample.key(pair[0].node), sample.key(pair[1].node));
            parts.push((
                Part { from: std::mem::replace(&mut from, cut.clone()), to: Some(cut) },
                share,
            ));
            done += share;
            share = 0.0;
        }
    }
    parts.push((Part { from, to: problem.part.to.clone() }, 1.0 - done));
    Ok(Parts { list: parts, results: Some(10f64.powf(sample.digits())) })
}

/// Isometric cycles are found root by root, so each part gets as many roots. All other rings need
/// the same work in each part, and stay whole.
fn by_roots(problem: &Problem, n: usize) -> Parts {
    let is_divisible = problem.conditions.kind() == Kind::Isometric && problem.goal == Goal::Cycles;
    let ranks = problem.part.ranks(problem.graph.vertex_count() as u32);
    let n = if is_divisible { n.min(ranks.len()).max(1) } else { 1 };
    at_ranks(problem, (1..n).map(|i| ranks.start + (i * ranks.len() / n) as u32).collect())
}

/// About `n` parts of a query for all cycles, whose roots have about as many edges. Where most of
/// the work finds nothing, that says more of it than the results do, and needs no sample.
pub fn split_by_degree(problem: &Problem, n: usize) -> Parts {
    let ranks = problem.part.ranks(problem.graph.vertex_count() as u32);
    let degree = |rank: u32| problem.graph.neighbors(problem.roots().order()[rank as usize]).len();
    let share = ranks.clone().map(degree).sum::<usize>() / n + 1;
    let mut sum = 0;
    let is_cut = |&rank: &u32| {
        // The first roots have the most cycles for their edges.
        let is_full = sum >= share || (rank - ranks.start).is_power_of_two();
        sum = degree(rank) + if is_full { 0 } else { sum };
        is_full
    };
    at_ranks(problem, ranks.clone().filter(is_cut).collect())
}

/// About `n` parts of a query that goes by first edges, each with as many of those.
pub fn split_evenly(problem: &Problem, n: usize) -> Parts {
    at_ranks(problem, cuts(problem.first_edges(), &[], n))
}

fn at_ranks(problem: &Problem, cuts: Vec<u32>) -> Parts {
    let share = 1.0 / (cuts.len() + 1) as f64;
    let from = [problem.part.from.clone()].into_iter().chain(cuts.iter().map(|&rank| vec![rank]));
    let to = cuts.iter().map(|&rank| Some(vec![rank])).chain([problem.part.to.clone()]);
    Parts {
        list: from.zip(to).map(|(from, to)| (Part { from, to }, share)).collect(),
        results: None,
    }
}

/// The shortest prefix of `after` that comes after all keys that start with `before`.
fn between(before: &[u32], mut after: Vec<u32>) -> Vec<u32> {
    let shared = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    after.truncate(shared + 1);
    after
}

fn in_order_of_key(sample: &Estimate) -> Vec<Leaf> {
    // Parents come before their children, and siblings are in order.
    let mut below = vec![0u32; sample.nodes.len()];
    for leaf in &sample.leaves {
        below[leaf.node as usize] = 1;
    }
    for (i, node) in sample.nodes.iter().enumerate().skip(1).rev() {
        below[node.parent as usize] += below[i];
    }
    let mut place = vec![0; sample.nodes.len()];
    for (i, node) in sample.nodes.iter().enumerate().skip(1) {
        place[i] = place[node.parent as usize];
        place[node.parent as usize] += below[i];
    }
    let mut leaves = sample.leaves.clone();
    for &leaf in &sample.leaves {
        leaves[place[leaf.node as usize] as usize] = leaf;
    }
    leaves
}

//! Picks from the sequences.

use fastrand::Rng;

use super::choices::Choices;
use super::crew::{Visitor, visit_all};
use super::tallies::tally;
use super::totals::{Counter, Totals};
use crate::count::counts::Per;
use crate::count::natural::Natural;
use crate::count::passes::{EdgeValues, Trace};
use crate::count::semiring::{Best, Pickable, Semiring};
use crate::graph::Edge;
use crate::list::Sequences;
use crate::query::Reading;
use crate::reduce::Problem;
use crate::work::{Halt, Resources};

/// The results of a sequence that some claims name, each on all of them.
fn trace<S: Pickable>(
    sequences: &Sequences,
    choices: &mut Choices,
    values: &EdgeValues<S>,
    claims: Vec<S>,
) -> Result<Vec<Reading>, Halt> {
    let mut trace = Trace::new(claims.into_iter().map(|claim| (0, claim)));
    if let (_, Some(level)) = choices.forward(sequences, values, true)? {
        trace.read(&level, values, &mut |_| Ok(()))?;
    }
    let graph = &sequences.problem().graph;
    let read = |chosen: Vec<Edge>| {
        let edges = Choices::fixed(sequences).chain(chosen.into_iter().rev());
        let darts =
            edges.enumerate().map(|(level, edge)| graph.dart_from(sequences.vertex(level), edge));
        Reading { start: sequences.root, darts: darts.collect() }
    };
    Ok(trace.edges.into_iter().map(read).collect())
}

#[derive(Default)]
struct Longest {
    best: Option<Reading>,
    best_worth: Best,
    choices: Choices,
    /// The worth of each edge, if they are not all alike.
    values: EdgeValues<Best>,
}

impl Visitor for Longest {
    #[inline]
    fn visit(&mut self, sequences: &Sequences) -> Result<usize, Halt> {
        let Self { choices, values, .. } = self;
        let problem = sequences.problem();
        let (claim, rest, steps) = match problem.is_weighted {
            true => {
                let (claim, _) = choices.forward(sequences, values, false)?;
                (claim, Best::factor(problem, Choices::fixed(sequences)), 4 * choices.steps())
            }
            false => (Best::one(), sequences.length() as i128, 0),
        };
        let before = self.best_worth;
        self.best_worth.merge(&claim, 1, rest);
        if self.best_worth > before {
            self.best = trace(sequences, choices, values, vec![claim])?.pop();
        }
        Ok(steps)
    }
}

/// A result of the greatest worth, if there is any.
pub fn longest(problem: &Problem, resources: &mut Resources) -> Result<Option<Reading>, Halt> {
    let mut longest = Longest::default();
    if problem.is_weighted {
        longest.values.factors = problem.graph.edges().map(|edge| problem.worth(edge)).collect();
    }
    let members = visit_all(problem, vec![longest], false, resources)?;
    Ok(members.into_iter().find_map(|member| member.visitor.best))
}

struct Sample {
    /// The claims that are left, the greatest first, each with its place among the results.
    claims: Vec<(Natural, usize)>,
    results: Vec<Reading>,
    passed: Natural,
    counter: Counter,
    choices: Choices,
}

impl Visitor for Sample {
    #[inline]
    fn visit(&mut self, sequences: &Sequences) -> Result<usize, Halt> {
        let before = self.passed.clone();
        let (count, steps) = self.counter.of(sequences)?;
        self.passed.add(&count, 1);
        let mut claims = Vec::new();
        let mut places = Vec::new();
        while let Some((claim, place)) = self.claims.pop_if(|(claim, _)| *claim <= self.passed) {
            claims.push(claim.narrowed(&before, &count, 1));
            places.push(place);
        }
        if places.is_empty() {
            return Ok(steps);
        }
        let results = trace(sequences, &mut self.choices, &EdgeValues::default(), claims)?;
        for (&place, result) in places.iter().zip(results) {
            self.results[place] = result;
        }
        Ok(self.choices.steps() + places.len() * sequences.length())
    }
}

/// So many independent uniform results, or none if there is none. One pass counts the results, and a
/// second finds the sequences that hold some random ranks.
pub fn sample(
    problem: &Problem,
    wanted: usize,
    rng: &mut Rng,
    resources: &mut Resources,
) -> Result<Vec<Reading>, Halt> {
    let total = tally::<Counter>(problem, Per::Query, resources)?.total();
    if total.is_zero() {
        return Ok(Vec::new());
    }
    let mut claims: Vec<_> = (0..wanted).map(|place| (total.draw(rng), place)).collect();
    claims.sort_unstable_by(|a, b| b.cmp(a));
    let results = vec![Reading::default(); wanted];
    let sample = Sample {
        claims,
        results,
        passed: Natural::default(),
        counter: Counter::default(),
        choices: Choices::default(),
    };
    let members = visit_all(problem, vec![sample], false, resources)?;
    Ok(members.into_iter().flat_map(|member| member.visitor.results).collect())
}

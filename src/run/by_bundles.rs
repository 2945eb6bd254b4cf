//! Counts, tallies and picks for a query with times, from its sequences of vertices. Each stands
//! for all choices among its parallel edges, so the numbers can be of any size.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fastrand::Rng;
use rayon::prelude::*;

use crate::graph::Edge;
use crate::query::Query;
use crate::states::{Natural, Per, Resources};
use crate::temporal::Sequences;
use crate::work::{Step, Stopped, Trail, ensure_memory};

/// The steps of each thread between two looks at the watch.
const TURN: u64 = 1 << 21;
/// Threads take first edges in this many ranges each.
const RANGES_PER_THREAD: u32 = 256;

/// Goes through the sequences of some ranges of first edges.
struct Worker<T> {
    sequences: Sequences,
    trail: Trail,
    is_done: bool,
    answer: T,
}

/// Shows each sequence to `visit`, with the answer of its thread. That returns the steps that it
/// took.
/// Given `unseen`, some results may only be counted there, by the length of their trail.
fn for_each<T: Send + Default>(
    query: &Query,
    (threads, resources): (usize, &mut Resources),
    mut unseen: Option<&mut Vec<u64>>,
    visit: impl Fn(&Sequences, &mut T) -> usize + Sync,
) -> Result<Vec<T>, Stopped> {
    let (keys, shortest) = (query.first_edges().1, query.shortest_trail());
    let size = (keys.len() as u32).div_ceil(RANGES_PER_THREAD * threads as u32).max(64);
    let taken = AtomicU32::new(keys.start);
    let worker = |_| Worker {
        sequences: Sequences::new(query),
        trail: Trail::new(shortest),
        is_done: false,
        answer: T::default(),
    };
    let mut workers: Vec<Worker<T>> = (0..threads).map(worker).collect();
    workers.iter_mut().for_each(|worker| worker.trail.unseen = unseen.as_ref().map(|_| Vec::new()));
    let work = |Worker { sequences, trail, is_done, answer }: &mut Worker<T>| {
        let before = trail.steps;
        while !*is_done {
            match sequences.advance(trail) {
                Step::Found => trail.spend(visit(sequences, answer)),
                Step::Paused if trail.steps > before + TURN => break,
                Step::Paused => {}
                Step::Done => {
                    let start = taken.fetch_add(size, Relaxed);
                    *is_done = start >= keys.end;
                    sequences.take(start.min(keys.end)..keys.end.min(start + size));
                }
            }
        }
        trail.steps - before
    };
    while workers.iter().any(|worker| !worker.is_done) {
        let steps = if threads > 1 {
            workers.par_iter_mut().map(work).sum()
        } else {
            work(&mut workers[0])
        };
        resources.report(
            f64::from(taken.load(Relaxed) - keys.start) / (keys.len() as f64 + f64::from(size)),
        );
        (resources.poll)(steps)?;
    }
    for own in workers.iter().flat_map(|worker| &worker.trail.unseen) {
        if let Some(sums) = &mut unseen {
            sums.resize(sums.len().max(own.len()), 0);
            sums.iter_mut().zip(own).for_each(|(sum, count)| *sum += count);
        }
    }
    Ok(workers.into_iter().map(|worker| worker.answer).collect())
}

/// For each choice: the ways to take it or an earlier one of its level.
fn sums(sequences: &Sequences, sums: &mut Vec<Natural>) {
    sums.clear();
    sums.push(1.into());
    for pair in sequences.levels().windows(2) {
        let mut sum = Natural::default();
        for choice in &sequences.choices[pair[1].start as usize..pair[1].end as usize] {
            sum.add(&within(sums, pair[0].start, choice.before[0]..choice.before[1]), 1);
            sums.push(sum.clone());
        }
    }
}

/// The ways to take one of some choices, of a level that starts at `first`.
fn within(sums: &[Natural], first: u32, Range { start, end }: Range<u32>) -> Natural {
    let all = &sums[end as usize - 1];
    if start > first { all.minus(&sums[start as usize - 1]) } else { all.clone() }
}

/// The number of a sequence's results.
#[inline]
fn count(sequences: &Sequences, scratch: &mut Vec<Natural>) -> Natural {
    sequences.small_count().map_or_else(
        || {
            sums(sequences, scratch);
            within(scratch, sequences.levels()[sequences.length()].start, sequences.results.clone())
        },
        Natural::from,
    )
}

#[derive(Default)]
struct Counts {
    rows: Vec<Vec<Natural>>,
    has_failed: bool,
    sums: Vec<Natural>,
    /// For each choice: the ways on that start with it, and those that end with it.
    changes: Vec<[Natural; 2]>,
}

impl Counts {
    #[inline]
    fn note(&mut self, sequences: &Sequences, per: Per, entries: usize) -> usize {
        let (length, count) = (sequences.length(), count(sequences, &mut self.sums));
        let row = if per.plain() == per { 0 } else { length };
        if self.rows.get(row).is_none_or(Vec::is_empty) {
            self.has_failed |= ensure_memory(4 * entries * size_of::<Natural>()).is_err();
            if self.has_failed {
                return 0;
            }
            self.rows.resize(self.rows.len().max(row + 1), Vec::new());
            self.rows[row].resize(entries, Natural::default());
        }
        let counts = &mut self.rows[row];
        match per.plain() {
            Per::Query => counts[0].add(&count, 1),
            Per::Length => {
                counts.resize(counts.len().max(length + 1), Natural::default());
                counts[length].add(&count, 1);
            }
            Per::Node => {
                let is_closed = length > 0 && sequences.vertex(length) == sequences.root;
                (usize::from(is_closed)..=length)
                    .for_each(|level| counts[sequences.vertex(level)].add(&count, 1));
                return length;
            }
            _ => return self.credit_edges(sequences, &count, row),
        }
        usize::from(sequences.small_count().is_none()) * 16 * self.sums.len()
    }

    /// The results that use a choice are the ways to take it times the ways on from it.
    fn credit_edges(&mut self, sequences: &Sequences, count: &Natural, row: usize) -> usize {
        let (levels, counts) = (sequences.levels(), &mut self.rows[row]);
        let fixed = levels.partition_point(|level| level.is_fixed);
        levels[1..fixed]
            .iter()
            .for_each(|level| counts[sequences.dart(level.start).edge()].add(count, 1));
        if fixed == levels.len() {
            return fixed;
        }
        sums(sequences, &mut self.sums);
        self.changes.clear();
        self.changes.resize(self.sums.len(), Default::default());
        self.changes[sequences.results.start as usize][0] = 1.into();
        for level in levels[fixed..].iter().rev() {
            let mut onward = Natural::default();
            for choice in level.start..level.end {
                let ([up, down], [low, high]) = (
                    std::mem::take(&mut self.changes[choice as usize]),
                    sequences.choices[choice as usize].before,
                );
                onward.add(&up, 1);
                counts[sequences.dart(choice).edge()]
                    .add(&onward.times(&within(&self.sums, level.start, choice..choice + 1)), 1);
                self.changes[low as usize][0].add(&onward, 1);
                self.changes[high as usize - 1][1].add(&onward, 1);
                onward = onward.minus(&down);
            }
        }
        8 * self.sums.len()
    }
}

/// One row of counts, or one for each length. `None` if there is no memory for them.
pub fn tally(
    query: &Query,
    per: Per,
    resources: &mut Resources,
) -> Result<Option<Vec<Vec<Natural>>>, Stopped> {
    // One entry to spare keeps a row from being empty.
    let entries = match per.plain() {
        Per::Node => query.graph.vertex_count() + 1,
        Per::Edge => query.graph.edge_count() + 1,
        _ => 1,
    };
    let mut unseen = Vec::new();
    let all = for_each(
        query,
        (resources.threads, resources),
        matches!(per, Per::Query | Per::Length).then_some(&mut unseen),
        |sequences, counts: &mut Counts| counts.note(sequences, per, entries),
    )?;
    if all.iter().any(|counts| counts.has_failed) {
        return Ok(None);
    }
    let mut sums = vec![vec![Natural::default(); entries]; usize::from(per.plain() == per)];
    for (i, row) in all.into_iter().flat_map(|counts| counts.rows.into_iter().enumerate()) {
        sums.resize(sums.len().max(i + 1), Vec::new());
        let sum = &mut sums[i];
        sum.resize(sum.len().max(row.len()), Natural::default());
        sum.iter_mut().zip(&row).for_each(|(sum, count)| sum.add(count, 1));
    }
    for (length, &count) in unseen.iter().skip(1).enumerate() {
        let (row, place) = (&mut sums[0], if per == Per::Length { length } else { 0 });
        row.resize(row.len().max(place + 1), Natural::default());
        row[place].add(&count.into(), 1);
    }
    Ok(Some(sums))
}

/// The edges of one result, with those at the sink and the origin. `choose` picks each from a
/// level.
fn result(
    query: &Query,
    sequences: &Sequences,
    mut choose: impl FnMut(usize, Range<u32>) -> u32,
) -> Vec<Edge> {
    let to_sink = query.has_sink().then_some(Edge(query.graph.edge_count() as u32));
    let mut edges: Vec<Edge> =
        to_sink.into_iter().chain(query.edge_from_origin(sequences.root)).collect();
    let mut choices = sequences.results.clone();
    for level in (1..=sequences.length()).rev() {
        let choice = choose(level, choices);
        let [low, high] = sequences.choices[choice as usize].before;
        edges.push(sequences.dart(choice).edge());
        choices = low..high;
    }
    edges
}

/// A result of the most edges, if there is any.
pub fn longest(query: &Query, resources: &mut Resources) -> Result<Option<Vec<Edge>>, Stopped> {
    let best = for_each(query, (1, resources), None, |sequences, best: &mut Option<Vec<Edge>>| {
        if best
            .as_ref()
            .is_none_or(|best| best.len() < sequences.length() + query.added_length() as usize)
        {
            *best = Some(result(query, sequences, |_, choices| choices.start));
        }
        0
    })?;
    Ok(best.into_iter().next().flatten())
}

/// So many independent uniform results, or none if the query has none. One pass counts the results,
/// and a second finds the sequences that hold some random ranks.
pub fn sample(
    query: &Query,
    wanted: usize,
    seed: u64,
    resources: &mut Resources,
) -> Result<Vec<Vec<Edge>>, Stopped> {
    let total = Natural::sum(tally(query, Per::Query, resources)?.iter().flatten().flatten());
    let rng = &mut Rng::with_seed(seed);
    let mut ranks: Vec<_> = (0..wanted)
        .filter(|_| !total.is_zero())
        .map(|place| (total.draw_below(rng), place, rng.u64(..)))
        .collect();
    ranks.sort_unstable();
    let pick = |sequences: &Sequences,
                (passed, scratch, drawn): &mut (Natural, _, Vec<(usize, _)>)| {
        passed.add(&count(sequences, scratch), 1);
        let before = drawn.len();
        for &(_, place, seed) in ranks[before..].iter().take_while(|(rank, ..)| rank < passed) {
            if drawn.len() == before {
                sums(sequences, scratch);
            }
            let rng = &mut Rng::with_seed(seed);
            let choose = |level: usize, choices: Range<u32>| {
                let first = sequences.levels()[level].start;
                let rank = within(scratch, first, choices.clone()).draw_below(rng);
                let holds_it =
                    |&choice: &u32| rank < within(scratch, first, choices.start..choice + 1);
                choices.clone().find(holds_it).expect("a rank is below the sum")
            };
            drawn.push((place, result(query, sequences, choose)));
        }
        (drawn.len() - before) * scratch.len()
    };
    let mut drawn: Vec<_> = for_each(query, (1, resources), None, pick)?
        .into_iter()
        .flat_map(|answer| answer.2)
        .collect();
    drawn.sort_unstable_by_key(|&(place, _)| place);
    Ok(drawn.into_iter().map(|(_, edges)| edges).collect())
}

//! Counts and tallies from the states.
//!
//! The results that use an edge are, for each move along it, the ways into the move times the ways
//! on from it. One pass forward finds the first, and one pass back the second.

use rustc_hash::FxHashMap;

use crate::query::{Goal, Query};
use crate::states::core::Span;
use crate::states::reduction::factor::{self, Asked, Factor};
use crate::states::reduction::terms::{self, Halt, Needs, Term};
use crate::states::spaces::{ACCEPT, NO_EDGE};
use crate::states::sweep::trace::{self, Lengths};
use crate::states::sweep::{ByLength, Sweep};
use crate::states::{Natural, Resources};
use crate::work::{Stopped, Watch};

/// What a tally has a number for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Per {
    /// The whole query: one number.
    Query,
    /// Each length, from 0. There may be zeros at the end, or none.
    Length,
    /// Each vertex: the results that use it.
    Node,
    /// Each edge: the results that use it.
    Edge,
    /// Each vertex, for each length.
    NodeByLength,
    /// Each edge, for each length.
    EdgeByLength,
}

impl Per {
    /// The same without lengths.
    pub(crate) fn plain(self) -> Self {
        match self {
            Self::NodeByLength => Self::Node,
            Self::EdgeByLength => Self::Edge,
            per => per,
        }
    }
}

/// Adds the results that use a span to the counts of its edge, or twice to those of its ends. A
/// `mirrored` result stands for its opposite too. What the query has added has no count.
pub(super) fn credit(
    query: &Query,
    (per, is_mirrored): (Per, bool),
    span: &Span,
    count: &Natural,
    counts: &mut [Natural],
) {
    let opposite =
        query.opposites().filter(|_| is_mirrored).map(|opposites| opposites[span.edge].0);
    let (items, times) = match per.plain() {
        Per::Edge => ([Some(span.edge.0), opposite], 1),
        _ => (span.ends.map(|v| Some(v.0)), 1 + u32::from(is_mirrored)),
    };
    for item in items.into_iter().flatten() {
        counts.get_mut(item as usize).into_iter().for_each(|sum| sum.add(count, times));
    }
}

/// A result has two edges at each of its vertices, but for the ends of a path.
pub(super) fn halve(query: &Query, results: &Natural, counts: &mut [Natural]) {
    if let Goal::Paths(source, targets) = &query.goal {
        let ends = [source]
            .into_iter()
            .filter(|_| !query.has_origin())
            .chain(targets.iter().filter(|_| !query.has_sink()));
        ends.for_each(|&v| counts[v].add(results, 1));
    }
    counts.iter_mut().for_each(|twice| *twice = twice.over(&2.into()));
}

/// The tally, or `None` if it takes listing. It counts what the query hides too.
pub fn tally(
    query: &Query,
    per: Per,
    resources: &mut Resources,
) -> Result<Option<Vec<Natural>>, Stopped> {
    let entries = match per.plain() {
        Per::Node => query.graph.vertex_count(),
        Per::Edge => query.graph.edge_count(),
        _ => 0,
    };
    let (mut counts, mut total) = (vec![Natural::default(); entries], Natural::default());
    let outcome = terms::for_each(
        query,
        Needs { lengths: per == Per::Length, ..Needs::default() },
        resources,
        &mut |mut term, resources| {
            let asked =
                Asked { has_lengths: per == Per::Length || term.room.is_ruled, worth: None };
            let middle = if entries == 0 { 1.0 } else { 0.3 };
            let factors = resources.piece(0.0, middle, |resources| match entries {
                0 => term.for_each_factor(resources, |factor, resources| {
                    factor.count_only(query, asked, resources)
                }),
                _ => term.count(asked, resources),
            })?;
            let room = term.room;
            let product = ByLength::product(factors.clone(), room.end, resources.watch)?;
            let results: Natural = product.within(&room, 0);
            let copies = 1 + u32::from(term.is_mirrored);
            total.add(&results, copies);
            if per == Per::Length {
                for (length, count) in product.iter().filter(|(length, _)| room.contains(*length)) {
                    let length = room.length(length) - query.added_length() as usize;
                    counts.resize(counts.len().max(length + 1), Natural::default());
                    counts[length].add(count, copies);
                }
            } else if entries > 0 && !results.is_zero() {
                let how = (per, term.is_mirrored);
                let mut credit =
                    |span: &Span, count: &Natural| credit(query, how, span, count, &mut counts);
                term.fixed.iter().for_each(|span| credit(span, &results));
                resources.piece(middle, 1.0, |resources| {
                    credit_factors(&mut term, (&factors, &results), asked, credit, resources)
                })?;
            }
            Ok(())
        },
    );
    if per == Per::Node {
        halve(query, &total, &mut counts);
    }
    Halt::settle(outcome.map(|()| if per == Per::Query { vec![total] } else { counts }))
}

fn credit_factors(
    term: &mut Term,
    (factors, results): (&[ByLength<Natural>], &Natural),
    asked: Asked,
    mut credit: impl FnMut(&Span, &Natural),
    resources: &mut Resources,
) -> Result<(), Stopped> {
    let room = term.room;
    let mut later =
        if asked.has_lengths { suffixes(factors, room.end, resources.watch)? } else { Vec::new() };
    let (mut earlier, mut own) = (ByLength::one(), factors.iter());
    term.for_each_factor(resources, |factor, resources| {
        let own = own.next().expect("each factor has been counted");
        // For each length of this factor's cycle: the ways in which the others can go with it.
        let mut others = ByLength { shortest: own.shortest, entries: Default::default() };
        if let Some(later) = later.pop() {
            let both = earlier.join(&later, room.end, resources.watch)?;
            others.entries.extend(
                (own.shortest..).zip(&own.entries).map(|(length, _)| both.within(&room, length)),
            );
            earlier = earlier.join(own, room.end, resources.watch)?;
        } else {
            others.entries.push(results.over(&own.entries[0]));
        }
        for (spans, count) in factor.core.spans.iter().zip(uses(factor, &others, asked, resources)?)
        {
            spans.iter().for_each(|span| credit(span, &count));
        }
        Ok(())
    })?;
    Ok(())
}

/// The product of all factors after each one, the last factor's first.
pub fn suffixes<S: crate::states::sweep::Value>(
    factors: &[ByLength<S>],
    most: u32,
    watch: &Watch,
) -> Result<Vec<ByLength<S>>, Stopped> {
    let mut suffixes = vec![ByLength::one()];
    for factor in factors.iter().skip(1).rev() {
        suffixes.push(factor.join(&suffixes[suffixes.len() - 1], most, watch)?);
    }
    Ok(suffixes)
}

/// For each edge of a core: its cycles, each taken as many times as `others` says for its length.
fn uses(
    factor: &Factor,
    others: &ByLength<Natural>,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Vec<Natural>, Stopped> {
    let (space, mut edge_values, twins) = factor.best(asked);
    // One number can wait until the end, which keeps the others small.
    let (one, common) = (Natural::from(1), Some(&others.entries[0]).filter(|_| !asked.has_lengths));
    let at_end = |length: u32| match common {
        Some(_) => Some(&one),
        None => others.entries.get(length.checked_sub(others.shortest)? as usize),
    };
    let mut uses = vec![Natural::default(); factor.core.spans.len()];
    // The ways on from the states of each level, and how many moves into it are still to be read.
    let mut onward: FxHashMap<u32, Lengths<Natural>> = FxHashMap::default();
    let is_layered = twins.is_none();
    let is_read =
        trace::read_back(&*space, &edge_values, resources, |record: trace::Record<Natural>| {
            let mut ways = vec![Natural::default(); record.lengths.entries.len()];
            for made in &record.made {
                let (next, longer) = (onward.get(&made.by.level), edge_values.length(made.by.edge));
                for (length, i) in record.lengths.of(made.from) {
                    let rest = match next {
                        _ if made.by.level == ACCEPT => at_end(length.wrapping_add(longer)),
                        next => {
                            next.and_then(|next| next.get(made.to, length.wrapping_add(longer)))
                        }
                    };
                    if let Some(rest) = rest.filter(|rest| !rest.is_zero()) {
                        ways[i].add(rest, made.by.times);
                        if made.by.edge != NO_EDGE {
                            uses[made.by.edge as usize]
                                .add(&rest.times(&record.lengths.entries[i]), made.by.times);
                        }
                    }
                }
            }
            if is_layered {
                onward.clear();
            }
            onward.insert(record.level, record.lengths.with(ways));
            true
        })?;
    if !is_read {
        // With no room for the record: all cycles, less those that do without each edge in turn.
        let mut without = |banned| {
            edge_values.banned = banned;
            let mut sweep = Sweep::<Natural>::new(&*space, &edge_values, resources.threads);
            while !sweep.is_over() {
                factor::turn(&mut sweep, &*space, resources.bytes, resources)?;
            }
            let accepted = sweep.accepted();
            let weighted =
                accepted.iter().filter_map(|(length, count)| Some(count.times(at_end(length)?)));
            Ok(Natural::sum(&weighted.collect::<Vec<_>>()))
        };
        let all: Natural = without(None)?;
        for (edge, count) in (0..).zip(&mut uses) {
            *count = all.minus(&without(Some(edge))?);
        }
    }
    if let Some(twins) = twins {
        twins.even_out(&factor.core.graph, &mut uses);
    }
    let cover = Natural::from(u64::from(space.cover()));
    Ok(uses.iter().map(|count| count.over(&cover).times(common.unwrap_or(&one))).collect())
}

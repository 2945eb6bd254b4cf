//! Single results from the states: uniform samples, and the best one.
//!
//! Both start at a complete cycle and walk back through the record of a sweep. A sample is a rank
//! among the ways into a state, and goes back by the move whose ways hold that rank. The best
//! result goes back by a move that explains its worth.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::tallies::suffixes;
use crate::graph::Edge;
use crate::query::Query;
use crate::states::reduction::factor::{Asked, Factor};
use crate::states::reduction::terms::{self, Halt, Needs, Term};
use crate::states::spaces::{ACCEPT, NO_EDGE};
use crate::states::sweep::{Best, ByLength, Value, trace};
use crate::states::{Natural, Resources};
use crate::work::Stopped;

/// A result, as its edges in any order.
type Edges = Vec<Edge>;

/// A term, with the cycles of each of its factors.
struct Counted<S> {
    term: Term,
    factors: Vec<ByLength<S>>,
    asked_lengths: bool,
}

impl<S: Value> Counted<S> {
    /// With all its results.
    fn new(
        mut term: Term,
        worth: Option<&Query>,
        resources: &mut Resources,
    ) -> Result<(Self, S), Halt> {
        let (asked_lengths, room) = (term.room.is_ruled, term.room);
        let factors = term.count(Asked { has_lengths: asked_lengths, worth }, resources)?;
        let total = ByLength::product(factors.clone(), room.end, resources.watch)?.within(&room, 0);
        Ok((Self { term, factors, asked_lengths }, total))
    }

    /// Makes `count` results. For each factor in turn, `choose` picks the length of its cycle,
    /// given what each would leave of the results; `trace` then finds cycles of those lengths.
    fn results<C>(
        &self,
        count: usize,
        context: &mut C,
        choose: impl Fn(&mut C, &[(u32, S)]) -> u32,
        trace: impl Fn(
            &mut C,
            &Factor,
            &ByLength<S>,
            &[u32],
            &mut Resources,
        ) -> Result<Vec<Edges>, Halt>,
        resources: &mut Resources,
    ) -> Result<Vec<Edges>, Halt> {
        let room = self.term.room;
        let mut later = if self.asked_lengths {
            suffixes(&self.factors, room.end, resources.watch)?
        } else {
            Vec::new()
        };
        let mut results =
            vec![self.term.fixed.iter().map(|span| span.edge).collect::<Edges>(); count];
        let mut used = vec![0; count];
        for (factor, own) in self.term.factors.iter().zip(&self.factors) {
            let mut lengths = vec![0; count];
            if let Some(later) = later.pop() {
                let mut options: FxHashMap<u32, Vec<(u32, S)>> = FxHashMap::default();
                for (length, used) in lengths.iter_mut().zip(&mut used) {
                    let weigh = |(length, entry): (u32, &S)| {
                        (length, entry.join(&later.within(&room, *used + length)))
                    };
                    *length = choose(
                        context,
                        options.entry(*used).or_insert_with(|| own.iter().map(weigh).collect()),
                    );
                    *used += *length;
                }
            }
            for (result, cycle) in
                results.iter_mut().zip(trace(context, factor, own, &lengths, resources)?)
            {
                result.extend(
                    cycle.iter().flat_map(|&edge| &factor.core.spans[edge]).map(|span| span.edge),
                );
            }
        }
        Ok(results)
    }
}

/// `count` independent uniform results, none if the query has none, or `None` if it takes listing.
pub fn sample(
    query: &Query,
    count: usize,
    rng: &mut Rng,
    resources: &mut Resources,
) -> Result<Option<Vec<Edges>>, Stopped> {
    let (mut counted, mut ends, mut bytes) = (Vec::new(), vec![Natural::default()], 0);
    let outcome = terms::for_each(query, Needs::default(), resources, &mut |term, resources| {
        let (term, mut total) = Counted::<Natural>::new(term, None, resources)?;
        if !total.is_zero() {
            bytes += term
                .term
                .factors
                .iter()
                .map(|factor| 256 * factor.core.graph.size())
                .sum::<usize>();
            total.add(&total.clone(), term.term.is_mirrored.into());
            total.add(&ends[counted.len()], 1);
            ends.push(total);
            counted.push(term);
        }
        if counted.len() > 1 && bytes > resources.bytes / 8 { Err(Halt::Unfit) } else { Ok(()) }
    });
    Halt::settle(outcome.and_then(|()| {
        if counted.is_empty() {
            return Ok(Vec::new());
        }
        let mut places = vec![Vec::new(); counted.len()];
        for place in 0..count {
            let rank = ends[counted.len()].draw_below(rng);
            places[ends.partition_point(|end| *end <= rank) - 1].push(place);
        }
        let mut results = vec![Vec::new(); count];
        for (term, places) in counted.iter().zip(places).filter(|(_, places)| !places.is_empty()) {
            let asked = Asked { has_lengths: term.asked_lengths, worth: None };
            let trace = |rng: &mut Rng,
                         factor: &Factor,
                         own: &ByLength<Natural>,
                         lengths: &[u32],
                         resources: &mut Resources| {
                unrank(factor, own, lengths, asked, rng, resources)
            };
            let mut drawn = term.results(places.len(), rng, draw_length, trace, resources)?;
            if let Some(opposites) = query.opposites().filter(|_| term.term.is_mirrored) {
                drawn
                    .iter_mut()
                    .filter(|_| rng.bool())
                    .flatten()
                    .for_each(|arc| *arc = opposites[*arc]);
            }
            places.into_iter().zip(drawn).for_each(|(place, result)| results[place] = result);
        }
        Ok(results)
    }))
}

fn draw_length(rng: &mut Rng, options: &[(u32, Natural)]) -> u32 {
    let rank = Natural::sum(options.iter().map(|(_, count)| count)).draw_below(rng);
    let mut passed = Natural::default();
    let holds_it = |(_, count): &&(u32, Natural)| {
        passed.add(count, 1);
        rank < passed
    };
    options.iter().find(holds_it).expect("a rank is below the sum").0
}

/// The samples that stand at one state with one length.
#[derive(Default)]
struct Group {
    length: u32,
    /// Each one's rank and number. Once a move has been read, by falling rank.
    samples: Vec<(Natural, usize)>,
    /// The ways into the state by the moves read so far.
    passed: Option<Natural>,
}

/// A uniform cycle of the core for each of `lengths`.
fn unrank(
    factor: &Factor,
    own: &ByLength<Natural>,
    lengths: &[u32],
    asked: Asked,
    rng: &mut Rng,
    resources: &mut Resources,
) -> Result<Vec<Edges>, Halt> {
    let (space, edge_values, twins) = factor.best(asked);
    let mut groups: FxHashMap<(u32, u32), Vec<Group>> = FxHashMap::default();
    let put = |groups: &mut FxHashMap<_, Vec<Group>>, state, length, sample| {
        let here = groups.entry(state).or_default();
        match here.iter_mut().find(|group| group.length == length) {
            Some(group) => group.samples.push(sample),
            None => here.push(Group { length, samples: vec![sample], passed: None }),
        }
    };
    for (i, &length) in lengths.iter().enumerate() {
        let runs =
            own.entries[(length - own.shortest) as usize].times(&u64::from(space.cover()).into());
        put(&mut groups, (ACCEPT, 0), length, (runs.draw_below(rng), i));
    }
    let (mut cycles, mut moved) = (vec![Vec::new(); lengths.len()], Vec::new());
    let is_read =
        trace::read_back(&*space, &edge_values, resources, |record: trace::Record<Natural>| {
            for made in &record.made {
                let Some(here) = groups.get_mut(&(made.by.level, made.to)) else { continue };
                for Group { length, samples, passed } in here.iter_mut() {
                    let length = length.wrapping_sub(edge_values.length(made.by.edge));
                    let Some(ways) = record.lengths.get(made.from, length) else { continue };
                    let passed = passed.get_or_insert_with(|| {
                        samples.sort_unstable_by(|a, b| b.cmp(a));
                        Natural::default()
                    });
                    let before = passed.clone();
                    passed.add(ways, made.by.times);
                    while let Some((rank, i)) = samples.pop_if(|(rank, _)| rank < passed) {
                        cycles[i].extend((made.by.edge != NO_EDGE).then_some(Edge(made.by.edge)));
                        let rank = rank.minus(&before).over(&u64::from(made.by.times).into());
                        moved.push((made.from, length, (rank, i)));
                    }
                }
                here.retain(|group| !group.samples.is_empty());
                if here.is_empty() {
                    groups.remove(&(made.by.level, made.to));
                }
            }
            moved.drain(..).for_each(|(state, length, sample)| {
                put(&mut groups, (record.level, state), length, sample)
            });
            true
        })?;
    if let Some(twins) = twins {
        cycles.iter_mut().for_each(|cycle| twins.shuffle(&factor.core.graph, cycle, rng));
    }
    if is_read { Ok(cycles) } else { Err(Halt::Unfit) }
}

/// A result of the greatest worth if the query has any, or `None` if it takes listing.
pub fn longest(query: &Query, resources: &mut Resources) -> Result<Option<Option<Edges>>, Stopped> {
    let (mut best, mut most) = (None, Best::default());
    let outcome = terms::for_each(
        query,
        Needs { literal: query.is_weighted, ..Needs::default() },
        resources,
        &mut |term, resources| {
            let fixed: i128 = term.fixed.iter().map(|span| query.worth(span.edge)).sum();
            let (term, total) = Counted::<Best>::new(term, Some(query), resources)?;
            if total.join(&Best(fixed)) > most {
                (best, most) = (Some(term), total.join(&Best(fixed)));
            }
            Ok(())
        },
    );
    Halt::settle(outcome.and_then(|()| {
        let Some(term) = best else { return Ok(None) };
        let asked = Asked { has_lengths: term.asked_lengths, worth: Some(query) };
        let choose = |(): &mut (), options: &[(u32, Best)]| {
            options.iter().max_by_key(|(_, best)| *best).map_or(0, |&(length, _)| length)
        };
        let trace = |(): &mut (),
                     factor: &Factor,
                     own: &ByLength<Best>,
                     lengths: &[u32],
                     resources: &mut Resources| {
            Ok(vec![best_cycle(
                factor,
                lengths[0],
                own.entries[(lengths[0] - own.shortest) as usize],
                asked,
                resources,
            )?])
        };
        Ok(term.results(1, &mut (), choose, trace, resources)?.pop())
    }))
}

/// A cycle of the core with this length and worth.
fn best_cycle(
    factor: &Factor,
    mut length: u32,
    mut worth: Best,
    asked: Asked,
    resources: &mut Resources,
) -> Result<Edges, Halt> {
    let (space, edge_values, _) = factor.best(asked);
    let (mut state, mut cycle) = ((ACCEPT, 0), Vec::new());
    let is_read =
        trace::read_back(&*space, &edge_values, resources, |record: trace::Record<Best>| {
            for made in record.made.iter().filter(|made| (made.by.level, made.to) == state) {
                let shorter = length.wrapping_sub(edge_values.length(made.by.edge));
                let less = Best(worth.0 - edge_values.worth(made.by.edge));
                if record.lengths.get(made.from, shorter) == Some(&less) {
                    cycle.extend((made.by.edge != NO_EDGE).then_some(Edge(made.by.edge)));
                    (state, length, worth) = ((record.level, made.from), shorter, less);
                    break;
                }
            }
            true
        })?;
    if is_read { Ok(cycle) } else { Err(Halt::Unfit) }
}

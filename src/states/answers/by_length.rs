//! The tallies of nodes and edges for each length, in one pass forward and one back.
//!
//! It is the method of `tallies.rs`, with polynomials in the length in place of numbers.

use rustc_hash::FxHashMap;

use super::tallies::{credit, halve, suffixes};
use crate::query::Query;
use crate::states::core::Span;
use crate::states::reduction::factor::{Asked, Factor};
use crate::states::reduction::terms::{self, Halt, Needs};
use crate::states::spaces::{ACCEPT, NO_EDGE};
use crate::states::sweep::{ByLength, trace};
use crate::states::{Natural, Per, Resources};
use crate::work::Stopped;

const ASKED: Asked = Asked { has_lengths: true, worth: None };

/// A row of counts for each length, which is empty if no result has that length. `None` if it takes
/// listing. It counts what the query hides too.
pub fn tally_by_length(
    query: &Query,
    per: Per,
    resources: &mut Resources,
) -> Result<Option<Vec<Vec<Natural>>>, Stopped> {
    // One entry to spare keeps a row from being empty.
    let entries = 1 + if per == Per::NodeByLength {
        query.graph.vertex_count()
    } else {
        query.graph.edge_count()
    };
    let (mut rows, mut bytes) = (Vec::<(Natural, Vec<Natural>)>::new(), 0);
    let outcome = terms::for_each(
        query,
        Needs { plain: true, ..Needs::default() },
        resources,
        &mut |mut term, resources| {
            let factors = resources.piece(0.0, 0.3, |resources| {
                term.for_each_factor(resources, |factor, resources| {
                    factor.count_if_it_fits::<Natural>(ASKED, resources)
                })
            })?;
            let factors: Vec<_> = factors.into_iter().collect::<Option<_>>().ok_or(Halt::Unfit)?;
            let (room, watch, how) = (term.room, resources.watch, (per, term.is_mirrored));
            let row_of =
                |length: u32| length as usize + term.fixed.len() - query.added_length() as usize;
            let all = ByLength::product(factors.clone(), room.end, watch)?;
            for (length, count) in all.iter().filter(|(length, _)| room.contains(*length)) {
                rows.resize(rows.len().max(row_of(length) + 1), Default::default());
                let (results, row) = &mut rows[row_of(length)];
                bytes += (entries - row.len()) * size_of::<Natural>();
                if bytes > resources.bytes {
                    resources.has_run_out = true;
                    return Err(Halt::Unfit);
                }
                row.resize(entries, Natural::default());
                results.add(count, 1 + u32::from(term.is_mirrored));
            }
            let mut credit = |spans: &[Span], counts: &ByLength<Natural>| {
                for (length, count) in counts.iter().filter(|(length, _)| room.contains(*length)) {
                    spans.iter().for_each(|span| {
                        credit(query, how, span, count, &mut rows[row_of(length)].1)
                    });
                }
            };
            credit(&term.fixed, &all);
            let (mut earlier, mut later) = (ByLength::one(), suffixes(&factors, room.end, watch)?);
            for (factor, own) in term.factors.iter().zip(&factors) {
                let others = earlier.join(&later.pop().unwrap_or_default(), room.end, watch)?;
                for (spans, uses) in
                    factor.core.spans.iter().zip(uses(factor, room.end, resources)?)
                {
                    credit(spans, &uses.join(&others, room.end, watch)?);
                }
                earlier = earlier.join(own, room.end, watch)?;
            }
            Ok(())
        },
    );
    for (results, row) in
        rows.iter_mut().filter(|(_, row)| per == Per::NodeByLength && !row.is_empty())
    {
        halve(query, results, row);
    }
    Halt::settle(outcome.map(|()| rows.into_iter().map(|(_, row)| row).collect()))
}

/// For each edge of a core: its cycles of each length up to `most`.
fn uses(
    factor: &Factor,
    most: u32,
    resources: &mut Resources,
) -> Result<Vec<ByLength<Natural>>, Halt> {
    let (space, edge_values, twins) = factor.best(ASKED);
    let mut uses = vec![ByLength::<Natural>::default(); factor.core.spans.len()];
    let (end, shift, watch, cap) =
        (ByLength::one(), edge_values.shift, resources.watch, resources.bytes / 4);
    // The ways on from the states of each level.
    let (mut onward, mut bytes) = (FxHashMap::<u32, Vec<ByLength<Natural>>>::default(), 0);
    let is_read =
        trace::read_back(&*space, &edge_values, resources, |record: trace::Record<Natural>| {
            let (mut ways, mut grown) = (vec![ByLength::default(); record.lengths.len()], 0);
            for made in &record.made {
                let rest = if made.by.level == ACCEPT {
                    &end
                } else {
                    &onward[&made.by.level][made.to as usize]
                };
                let longer = edge_values.length(made.by.edge);
                let Some((shortest, _)) = record.lengths.of(made.from).next() else { continue };
                let Some(spare) =
                    most.checked_sub(shortest + longer).filter(|_| !rest.entries.is_empty())
                else {
                    continue;
                };
                grown +=
                    ways[made.from as usize].merge(rest, (spare, longer, shift), made.by.times, 0);
                if made.by.edge != NO_EDGE {
                    let before = record.lengths.entries_of(made.from);
                    uses[made.by.edge as usize].add_product(
                        (shortest + longer, before),
                        rest,
                        made.by.times,
                        (most, shift),
                    );
                }
                if made.from % 1024 == 0 && watch.check().is_err() {
                    return false;
                }
            }
            if twins.is_none() {
                onward.clear();
                bytes = 0;
            }
            bytes += grown + size_of_val(&*ways);
            onward.insert(record.level, ways);
            bytes <= cap
        })?;
    watch.check()?;
    if !is_read {
        resources.has_run_out = true;
        return Err(Halt::Unfit);
    }
    let longest = uses
        .iter()
        .map(|own| own.shortest as usize + (own.entries.len() << shift))
        .max()
        .unwrap_or(0);
    let mut rows = vec![Vec::new(); longest];
    for (edge, own) in uses.iter().enumerate() {
        for (i, count) in own.entries.iter().enumerate() {
            let row = &mut rows[own.shortest as usize + (i << shift)];
            row.resize(uses.len(), Natural::default());
            row[edge] = count.clone();
        }
    }
    let shortest = rows.iter().take_while(|row| row.is_empty()).count();
    for row in rows.iter_mut().filter(|row| !row.is_empty()) {
        twins.into_iter().for_each(|twins| twins.even_out(&factor.core.graph, row));
    }
    let cover = Natural::from(u64::from(space.cover()));
    let of_edge = |edge: usize| ByLength {
        shortest: shortest as u32,
        entries: rows[shortest..]
            .iter()
            .map(|row| row.get(edge).map(|count| count.over(&cover)).unwrap_or_default())
            .collect(),
    };
    Ok((0..uses.len()).map(of_edge).collect())
}

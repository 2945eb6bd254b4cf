//! Counting without listing, for queries on which no `max_length` binds.
//!
//! Counts add over blocks and multiply along a bead string (`terms`). Within a block (`core`),
//! partial results that can be finished in the same ways are merged into one *state* (`sweep`).
//! There are two kinds of state: `frontier` suits thin blocks, and `dense` suits small ones.

mod core;
mod dense;
mod factor;
mod frontier;
mod order;
mod sum;
mod sweep;
mod terms;
mod ways;

use self::sum::Sum;
use crate::count::{Natural, Per};
use crate::query::Query;
use crate::work::{Stopped, Watch};

/// About how many results can be listed in the time that it takes to expand one state.
const RESULTS_PER_STATE: f64 = 2.0;

pub struct Resources<'a> {
    /// The cap on memory for each thread.
    pub table_bytes: usize,
    /// Whether a tally may be left to listing when that looks faster.
    pub may_decline: bool,
    /// To be called every few thousand states.
    pub poll: &'a (dyn Fn() -> Result<(), Stopped> + Sync),
    pub watch: &'a Watch,
}

/// The tally, or `None` if it takes listing, or listing looks faster.
pub fn tally(
    query: &Query,
    per: Per,
    resources: &Resources,
) -> Result<Option<Vec<Natural>>, Stopped> {
    let by_item = matches!(per, Per::Node | Per::Edge);
    if query.graph.is_directed() || query.via().is_some() || (by_item && query.min_length > 0) {
        return Ok(None);
    }
    let Some(terms) = terms::of(query, resources.watch)? else { return Ok(None) };
    let is_plain = per == Per::Query && query.min_length == 0;
    let sum = Sum::new(query, terms, resources, is_plain)?;
    let total = Natural::sum(&sum.totals);
    if is_plain {
        return Ok(Some(vec![total]));
    }

    // What is left takes a sweep for each edge, or one sweep with a count for each length.
    let states =
        sum.states(|core| if by_item { core.graph.edge_count() } else { 1 + core.length() / 16 });
    let is_few =
        matches!(total, Natural::Small(results) if (results as f64) < RESULTS_PER_STATE * states);
    if is_few && resources.may_decline {
        return Ok(None);
    }
    Ok(Some(match per {
        Per::Query => vec![Natural::sum(&sum.by_length()?)],
        Per::Length => sum.by_length()?,
        Per::Node => sum.by_vertex()?,
        Per::Edge => sum.by_edge()?,
    }))
}

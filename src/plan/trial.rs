//! How the states and listing share the time of a count or a pick.
//!
//! The cost of listing can be estimated, and that of the states cannot. So the states lead for a
//! *trial*, which is a fraction of that estimate, and listing leads from then on.

use super::{Ask, Method, Plan, Planner};
use crate::graph::is_acyclic_without;
use crate::query::Query;
use crate::split::{Results, estimate};
use crate::work::{QUANTUM, Race, Stopped, Watch};

/// States merge most where results can be longer than this, in a graph of at most that size.
const SHORT: u32 = 8;
const SMALL: usize = 1 << 12;
/// The steps of the first estimate, beyond some passes over the graph, and the most of a second.
const FIRST_EFFORT: usize = 3 << 17;
const MOST_EFFORT: u64 = 1 << 24;
/// A trial of more steps than this need not be any longer.
const ENDLESS: u64 = 1 << 36;

/// The terms of a trial.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The steps that listing gets first. They tell what a result costs it.
    pub head_start: u64,
    /// A step of the states counts as so many of listing.
    pub price: u64,
    /// The part of the estimate that the trial lasts.
    fraction: f64,
}

impl Planner {
    /// The race that the states lead against listing. A search for the longest result, or for what
    /// is used, often ends early, so it gets a larger share.
    pub(crate) fn race_with_states(&self, query: &Query, plan: &Plan) -> Race {
        match plan.ask {
            // What a range saves the listing is not in any estimate, and neither is what stops save
            // it in time.
            _ if query.tests_each_edge() => Race::at_odds(2),
            Ask::Longest => Race::at_odds(3),
            Ask::Used(_) => Race::fall_back(8),
            _ => Race::at_odds(24),
        }
        .in_turns_of(QUANTUM)
    }

    /// `None` if the states lead to the end. In an acyclic graph, or an undirected one without a
    /// bound, they nearly always win. Other queries are often meant to be listed.
    pub(crate) fn trial(&self, query: &Query, plan: &Plan) -> Option<Trial> {
        let setup = query.setup_cost() as u64;
        let is_acyclic = query.graph.is_directed()
            && 8 * setup >= query.graph.size() as u64
            && is_acyclic_without(&query.graph, query.anchor());
        let is_in_doubt = query.max_length.is_some()
            || query.weight_limits() != [None; 2]
            || (query.graph.is_directed() && !query.is_two_way);
        if is_acyclic
            || !is_in_doubt
            || plan.method != Method::States
            || matches!(plan.ask, Ask::Used(_))
        {
            return None;
        }
        // The distances from one start prune the states as they do the listing. With many starts
        // they prune only the listing, and its first results are its dearest.
        let has_one_start =
            query.sources().len() == 1 || (query.anchor().is_some() && !query.has_apex);
        let favors_states = has_one_start
            && query.longest() > SHORT
            && query.setup_cost() <= SMALL
            && !query.tests_each_edge()
            && plan.ask != Ask::Longest;
        if favors_states {
            return Some(Trial { head_start: 4 * setup, price: 1, fraction: 0.25 });
        }
        // Here the states are slow to set up, or many, and their steps miss the cache.
        Some(Trial { head_start: 4 * setup + (1 << 22).min(2048 * setup), price: 3, fraction: 0.1 })
    }
}

impl Trial {
    /// How long it lasts, after listing has taken `steps` for its first `results`.
    pub fn length(
        &self,
        query: &Query,
        steps: u64,
        results: u64,
        watch: &Watch,
    ) -> Result<u64, Stopped> {
        // Listing finds what is too short too.
        let mut listed = query.clone();
        listed.min_length = query.plain_min_length();
        let each = (steps as f64 / results.max(1) as f64).min(100.0);
        let length_for = |results: f64| (self.fraction * each * results) as u64;
        let least = match estimate(&listed, FIRST_EFFORT, watch)? {
            Results::About(results) => return Ok(length_for(results)),
            Results::AtLeast(results) => length_for(results),
        };
        // Long results may be a million times as many as the prefixes that were reached.
        let effort = (least / 2).min(MOST_EFFORT) as usize;
        if effort <= FIRST_EFFORT || least > ENDLESS {
            return Ok(least);
        }
        let (Results::About(results) | Results::AtLeast(results)) =
            estimate(&listed, effort, watch)?;
        Ok(length_for(results))
    }
}

/// Whether the answer needs every result, and they would take weeks to list.
pub fn is_beyond_listing(query: &Query, plan: &Plan, watch: &Watch) -> Result<bool, Stopped> {
    // The estimate does not know all that a condition saves.
    if !matches!(plan.ask, Ask::Tally(_) | Ask::Sample) || !query.is_simple() {
        return Ok(false);
    }
    let (Results::About(results) | Results::AtLeast(results)) =
        estimate(query, MOST_EFFORT as usize, watch)?;
    Ok(results > 1e15)
}

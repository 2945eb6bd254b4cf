//! The one interface to both ways of ordering.

use super::bands::Bands;
use super::deviations::Deviations;
use crate::query::Query;
use crate::work::{Step, Trail};

enum Method {
    Waiting,
    Deviations(Box<Deviations>),
    Bands(Box<Bands>),
}

/// Lists the results of a query, the lightest first. No weight may be negative.
pub struct ShortestFirst {
    query: Query,
    method: Method,
    /// Only its steps and pauses are used.
    clock: Trail,
    result: Vec<u32>,
}

impl ShortestFirst {
    /// All work is left to `advance`.
    pub fn new(query: Query) -> Self {
        Self { query, method: Method::Waiting, clock: Trail::new(0), result: Vec::new() }
    }

    /// As [`Search::advance`].
    pub fn advance(&mut self) -> Step {
        let Self { query, clock, result, .. } = self;
        match &mut self.method {
            Method::Deviations(method) => method.advance(query, clock, result),
            Method::Bands(method) => method.advance(query, clock, result),
            Method::Waiting if clock.pause_before(query.setup_cost()) => Step::Paused,
            Method::Waiting => {
                let is_plain =
                    query.max_length.is_none() && !query.has_min_length() && query.is_simple();
                self.method = if is_plain && query.has_weights() {
                    Method::Deviations(Box::new(Deviations::new(query, clock)))
                } else {
                    Method::Bands(Box::new(Bands::new(query)))
                };
                clock.end_stretch();
                self.advance()
            }
        }
    }

    /// The result that `advance` has just found.
    pub fn result(&self) -> &[u32] {
        &self.result
    }

    /// The work done so far.
    pub fn steps(&self) -> u64 {
        self.clock.steps
    }

    /// After a pause: about how many steps the next `advance` may take.
    pub fn stretch(&self) -> u64 {
        self.clock.stretch()
    }

    /// After a pause: about how much more memory may be taken before the next.
    pub fn bytes_wanted(&self) -> usize {
        match &self.method {
            Method::Waiting => self.query.search_bytes(),
            Method::Deviations(method) => method.bytes(),
            Method::Bands(method) => method.bytes(),
        }
    }
}

//! How a listing is cut up for several threads.

use super::Planner;
use crate::query::{Goal, Query};
use crate::split::{Parts, split_by_degree, split_with};
use crate::work::{Stopped, Watch};

/// One thread counts by listing for this many steps before the query is split.
pub const WORTH_SPLITTING: u64 = 1 << 22;
const PARTS_PER_THREAD: usize = 16;
const PARTS_FOR_PROGRESS: usize = 500;
/// Threads take parts as they come free, so a rough estimate is enough.
const POPULATION_PER_PART: usize = 4;
/// With so many vertices for each edge of a cycle, no root is likely to have most of the work.
const MANY_ROOTS: usize = 64;

impl Planner {
    /// For a progress bar the parts are small.
    pub(crate) fn parts(
        &self,
        query: &Query,
        threads: usize,
        progress: bool,
        watch: &Watch,
    ) -> Result<Parts, Stopped> {
        let n = (PARTS_PER_THREAD * threads).max(if progress { PARTS_FOR_PROGRESS } else { 0 });
        let has_many_roots =
            |max: u32| max <= 4 || query.graph.vertex_count() > MANY_ROOTS * max as usize;
        if query.goal == Goal::Cycles
            && !query.is_rings()
            && query.readings.is_none()
            && query.max_length.is_some_and(has_many_roots)
        {
            Ok(split_by_degree(query, n))
        } else {
            split_with(query, n, POPULATION_PER_PART * n, watch)
        }
    }
}

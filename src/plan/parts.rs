//! How a listing is cut up for several threads.

use super::planner::Planner;
use crate::query::Goal;
use crate::reduce::Problem;
use crate::split::{Parts, split_by_degree, split_evenly, split_with};
use crate::work::{Stopped, Watch};

const PARTS_PER_THREAD: usize = 16;
const FIRST_EDGE_PARTS_PER_THREAD: usize = 64;
const PARTS_FOR_PROGRESS: usize = 500;
/// Threads take parts as they come free, so a rough estimate is enough.
const POPULATION_PER_PART: usize = 4;
/// With so many vertices for each edge of a cycle, no root is likely to have most of the work.
const MANY_ROOTS: usize = 64;

impl Planner {
    /// One thread counts by listing for so many steps before the query is split.
    pub(crate) fn steps_before_split(&self, problem: &Problem) -> u64 {
        self.split_after + self.split_after.min(problem.graph.size() as u64)
    }

    /// For batches, one thread holds back at most so many items while another splits the query.
    pub(crate) fn most_held_while_splitting(&self) -> usize {
        2 * self.split_after as usize
    }

    /// For a progress bar the parts are small.
    pub(crate) fn parts(
        &self,
        problem: &Problem,
        threads: usize,
        progress: bool,
        watch: &Watch,
    ) -> Result<Parts, Stopped> {
        let n = (PARTS_PER_THREAD * threads).max(if progress { PARTS_FOR_PROGRESS } else { 0 });
        let has_many_roots =
            |max: u32| max <= 4 || problem.graph.vertex_count() > MANY_ROOTS * max as usize;
        // A guess at the results of a first edge costs about as much as to search it.
        if problem.goes_by_first_edge() && problem.goal.sources().len() != 1 {
            Ok(split_evenly(problem, n.max(FIRST_EDGE_PARTS_PER_THREAD * threads)))
        } else if problem.goal == Goal::Cycles
            && !problem.conditions.is_rings()
            && problem.readings.is_none()
            && problem.max_length.is_some_and(has_many_roots)
        {
            Ok(split_by_degree(problem, n))
        } else {
            split_with(problem, n, POPULATION_PER_PART * n, watch)
        }
    }
}

//! A loop over many small and independent pieces of work, on all threads.

use std::ops::Range;

use super::halt::{GaveUp, Halt};
use super::part_queue::{PartQueue, Worker};
use super::resources::Resources;
use super::watch::Watch;

/// Threads take about so many ranges each. The first are shorter, since their pieces may be dearer.
const RANGES_PER_THREAD: usize = 64;

/// Is given the state of a thread and an index, and returns the steps that it took.
pub type Piece<'a, S> = dyn Fn(&mut S, usize) -> Result<usize, Halt> + Sync + 'a;

/// Does the piece of each index below `count`, and returns the states of the threads that took part.
/// It gives up if there is room for no thread.
pub fn for_each_index<S: Send>(
    count: usize,
    most_threads: usize,
    resources: &mut Resources,
    new_state: &(dyn Fn() -> S + Sync),
    piece: &Piece<S>,
) -> Result<Vec<S>, Halt> {
    let threads = resources.threads.min(most_threads).min(count.max(1));
    if threads == 0 {
        return Err(GaveUp::NoRoom.into());
    }
    let longest = count / (RANGES_PER_THREAD * threads);
    let mut ranges = Vec::new();
    let mut start = 0;
    while start < count {
        let end = count.min(start + (start / (4 * threads)).min(longest).max(1));
        ranges.push(start..end);
        start = end;
    }
    let worker = |_| Indices { state: None, new_state, piece, left: 0..0, steps: 0, halt: None };
    let mut workers: Vec<_> = (0..threads).map(worker).collect();
    PartQueue::new(ranges).serve_to_end(&mut workers, resources)?;
    Ok(workers.into_iter().filter_map(|worker| worker.state).collect())
}

/// No two of these share a line of the cache. For the same reason, each thread makes its own state.
#[repr(align(128))]
struct Indices<'a, S> {
    state: Option<S>,
    new_state: &'a (dyn Fn() -> S + Sync),
    piece: &'a Piece<'a, S>,
    left: Range<usize>,
    steps: u64,
    halt: Option<Halt>,
}

impl<S: Send> Worker<Range<usize>> for Indices<'_, S> {
    fn work(&mut self, _: &Watch) -> bool {
        let Some(index) = self.left.next().filter(|_| self.halt.is_none()) else { return true };
        match (self.piece)(self.state.get_or_insert_with(self.new_state), index) {
            Ok(steps) => self.steps += steps as u64,
            Err(halt) => self.halt = Some(halt),
        }
        false
    }

    fn start(&mut self, range: &Range<usize>) {
        self.left = range.clone();
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn halt(&self) -> Option<Halt> {
        self.halt
    }
}

//! Shows each sequence of a problem to one of several threads.

use std::ops::Range;

use crate::list::Sequences;
use crate::reduce::Problem;
use crate::work::{Bulk, Halt, Outcome, PartQueue, Resources, Trail, Watch, Worker};

/// Threads take first edges in this many ranges each.
const RANGES_PER_THREAD: u32 = 256;

/// Is shown sequences, and keeps what it learns of them.
pub trait Visitor: Send {
    /// Returns the steps that it took.
    fn visit(&mut self, sequences: &Sequences) -> Result<usize, Halt>;
}

pub struct Member<V> {
    sequences: Sequences,
    pub trail: Trail,
    pub visitor: V,
    halt: Option<Halt>,
}

impl<V: Visitor> Worker<Range<u32>> for Member<V> {
    fn work(&mut self, _: &Watch) -> bool {
        loop {
            match self.sequences.advance(&mut self.trail) {
                Outcome::Found => match self.visitor.visit(&self.sequences) {
                    Ok(steps) => {
                        self.trail.spend(steps);
                        self.sequences.unchanged = self.sequences.levels().len();
                    }
                    Err(halt) => {
                        self.halt = Some(halt);
                        return false;
                    }
                },
                outcome => return outcome == Outcome::Done,
            }
        }
    }

    fn start(&mut self, keys: &Range<u32>) {
        self.sequences.take(keys.clone());
    }

    fn steps(&self) -> u64 {
        self.trail.steps
    }

    fn halt(&self) -> Option<Halt> {
        self.halt
    }
}

/// There is a thread for each visitor. With `in_bulk`, some results may only be counted on the trails.
pub fn visit_all<V: Visitor>(
    problem: &Problem,
    visitors: Vec<V>,
    in_bulk: bool,
    resources: &mut Resources,
) -> Result<Vec<Member<V>>, Halt> {
    let keys = problem.first_edges();
    let size = (keys.len() as u32).div_ceil(RANGES_PER_THREAD * visitors.len() as u32).max(64);
    let ranges = keys.clone().step_by(size as usize).map(|start| start..keys.end.min(start + size));
    let queue = PartQueue::new(ranges.collect());
    let join = |visitor| {
        let mut trail = Trail::new(1 + problem.min_length as usize);
        trail.bulk = if in_bulk { Bulk::Counts } else { Bulk::Nothing };
        Member { sequences: Sequences::new(problem), trail, visitor, halt: None }
    };
    let mut members: Vec<_> = visitors.into_iter().map(join).collect();
    queue.serve_to_end(&mut members, resources)?;
    Ok(members)
}

//! Goes through the states of a space level by level, merging equal ones, within a cap on memory.
//!
//! When the tables are full, the states that are left of this level wait on a stack, and the sweep
//! goes on with what it has. Results add, so the answer is the same; only the merging between the
//! two groups is lost. With no room at all this is a depth-first search.
//!
//! Each thread has a `Shard` of the states.

use smallvec::SmallVec;

use super::shard::{Moved, Pending, Shard, Stage};
use super::table::Table;
use crate::count::by_length::{ByLength, Extension};
use crate::count::passes::{EdgeValues, RecordedMove};
use crate::count::semiring::Semiring;
use crate::count::states::spaces::StateSpace;
use crate::work::{Resources, Stopped, in_parallel};

/// The most states that a thread expands in a turn, if it is alone and if it is not.
const TURN: usize = 1 << 10;
const SHARED_TURN: usize = 1 << 15;
/// Fewer states are not worth waking another thread.
const LEAST_TO_SHARE: usize = 1 << 10;

/// A level that is done.
pub struct Done<S> {
    pub number: u32,
    /// The ways into each of its states, and the moves from them.
    pub ways_in: Vec<ByLength<S>>,
    pub moves: Vec<RecordedMove>,
}

pub struct Sweep<'a, S: Semiring> {
    space: &'a dyn StateSpace,
    edge_values: &'a EdgeValues<S>,
    shards: Vec<Shard<S>>,
    /// The level in hand, and below it those that wait. Each has a table for each shard.
    stack: Vec<Vec<Pending<S>>>,
    waiting: usize,
    held_bytes: usize,
    moved: Vec<Moved>,
    pub level: u32,
    pub steps: u64,
}

impl<'a, S: Semiring> Sweep<'a, S> {
    pub fn new(space: &'a dyn StateSpace, edge_values: &'a EdgeValues<S>, threads: usize) -> Self {
        let mut first = vec![Pending { level: 0, table: Table::default(), done: 0 }; threads];
        first[0].table.keys = vec![0; space.width()];
        first[0].table.values = vec![ByLength { shortest: edge_values.bias, ..ByLength::one() }];
        Self {
            space,
            edge_values,
            shards: (0..threads).map(Shard::new).collect(),
            held_bytes: first[0].table.bytes(),
            stack: vec![first],
            waiting: 0,
            moved: (0..threads).map(|_| Moved::new(threads)).collect(),
            level: 0,
            steps: 0,
        }
    }

    /// A sweep on one thread that records its moves.
    pub fn recording(space: &'a dyn StateSpace, edge_values: &'a EdgeValues<S>) -> Self {
        let mut sweep = Self::new(space, edge_values, 1);
        sweep.shards[0].made = Some(Vec::new());
        sweep
    }

    /// Between two levels: a sweep that will go on just as this one does.
    pub fn fork(&self) -> Self {
        Self {
            shards: self.shards.iter().map(Shard::fork).collect(),
            stack: self.stack.clone(),
            moved: self.moved.iter().map(|_| Moved::new(self.shards.len())).collect(),
            ..*self
        }
    }

    pub fn is_over(&self) -> bool {
        self.stack.is_empty() && self.shards.iter().all(|shard| shard.tables.is_empty())
    }

    /// Whether some states wait because the tables are full.
    pub fn is_spilling(&self) -> bool {
        self.waiting > 0
    }

    pub fn bytes(&self) -> usize {
        self.held_bytes + self.shards.iter().map(Shard::bytes).sum::<usize>()
    }

    /// How many states there are in the level in hand.
    pub fn breadth(&self) -> usize {
        let tables = self.stack[self.waiting.min(self.stack.len())..].iter().flatten();
        tables.map(|pending| pending.table.values.len()).sum()
    }

    /// All complete cycles so far, with an entry for every length, and as often as they were built.
    pub fn accepted(&self) -> ByLength<S> {
        let mut sum = ByLength::default();
        for shard in &self.shards {
            for (i, entry) in (0..).zip(&shard.accepted.entries) {
                let one = ByLength {
                    shortest: shard.accepted.shortest + (i << self.edge_values.shift),
                    entries: [entry.clone()].into(),
                };
                sum.merge(&one, Extension::none());
            }
        }
        sum
    }

    /// Once it is over: the same with each cycle once.
    pub fn results(&self) -> ByLength<S> {
        let mut all = self.accepted();
        for entry in &mut all.entries {
            *entry = entry.divided(self.space.cover().into());
        }
        all
    }

    /// Expands some states, and tells of that. Returns the steps taken.
    pub fn take_turn(&mut self, cap: usize, resources: &mut Resources) -> Result<u64, Stopped> {
        let before = self.steps;
        self.advance(cap);
        resources.report(self.space.progress(self.level));
        (resources.poll)(self.steps - before)?;
        Ok(self.steps - before)
    }

    /// Expands some states. If moves are recorded, returns each level as it is done.
    pub fn advance(&mut self, cap: usize) -> Option<Done<S>> {
        if self.stack.len() == self.waiting {
            self.next_level();
        }
        // Half of what is free, since a table may double. A state may have hundreds of moves.
        let room = cap.saturating_sub(self.held_bytes) / 2;
        let mut tables = self.stack.pop()?;
        self.level = tables[0].level;
        self.expand(&mut tables, (room >> 13) / self.shards.len());
        let mut done = None;
        if tables.iter().any(|pending| pending.left() > 0) {
            self.stack.push(tables);
        } else {
            for (shard, Pending { level, table, .. }) in self.shards.iter_mut().zip(tables) {
                self.held_bytes -= table.bytes();
                match &mut shard.made {
                    Some(made) => {
                        let moves = std::mem::take(made);
                        done = Some(Done { number: level, ways_in: table.values, moves });
                    }
                    None if self.waiting == 0 => shard.recycle(table),
                    None => {}
                }
            }
        }
        if self.shards[0].made.is_none()
            && self.shards.iter().map(Shard::bytes).sum::<usize>() > room
        {
            self.waiting = self.stack.len();
        }
        done
    }

    /// Takes up the earliest level that has states, or else the last one that waits.
    fn next_level(&mut self) {
        let firsts = self.shards.iter().filter_map(|shard| shard.tables.keys().next().copied());
        let Some(level) = firsts.min() else {
            self.waiting = self.waiting.saturating_sub(1);
            return;
        };
        let tables: Vec<_> = self.shards.iter_mut().map(|shard| shard.take_level(level)).collect();
        self.held_bytes += tables.iter().map(|pending| pending.table.bytes()).sum::<usize>();
        self.stack.push(tables);
    }

    /// Each shard expands up to `most` of its own states, and then takes what the others made for
    /// it.
    fn expand(&mut self, tables: &mut [Pending<S>], most: usize) {
        let Self { space, edge_values, shards, moved, .. } = self;
        let is_shared =
            shards.len() > 1 && tables.iter().map(Pending::left).sum::<usize>() >= LEAST_TO_SHARE;
        let most = most.clamp(1, if is_shared { SHARED_TURN } else { TURN });
        let stage = Stage { space: *space, values: edge_values };
        let mut jobs: SmallVec<[_; 4]> =
            shards.iter_mut().zip(&mut *tables).zip(&mut *moved).collect();
        self.steps += for_all(&mut jobs, is_shared, &|((shard, pending), moved)| {
            shard.expand(stage, pending, most, moved)
        });
        drop(jobs);
        if moved.iter().any(Moved::has_arrivals) {
            for_all(shards, is_shared, &|shard| {
                for (moved, pending) in moved.iter().zip(&*tables) {
                    shard.receive(stage, moved, pending);
                }
                0
            });
        }
    }
}

fn for_all<T: Send>(
    items: &mut [T],
    is_shared: bool,
    work: &(dyn Fn(&mut T) -> u64 + Sync),
) -> u64 {
    if is_shared { in_parallel(items, work) } else { items.iter_mut().map(work).sum() }
}

//! Goes through the states of a space level by level, merging equal ones, within a cap on memory.
//!
//! When the tables are full, the states that are left of this level wait on a stack, and the sweep
//! goes on with what it has. Results add, so the answer is the same; only the merging between the
//! two groups is lost. With no room at all this is a depth-first search.
//!
//! Each table is cut into shards by hash. Threads first expand different states, and then fill
//! different shards.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::table::{Table, hash};
use super::values::{ByLength, Value};
use crate::states::spaces::{ACCEPT, Move, Moves, NO_EDGE, StateSpace};

/// The states that a thread expands at a time. Several threads take more, to wait less often.
const CHUNK: usize = 1024;
const SHARED_CHUNK: usize = 8192;

/// What the edges of a core add to a partial result.
#[derive(Clone, Default)]
pub struct EdgeValues {
    /// All 0 where lengths do not matter.
    pub lengths: Vec<u32>,
    pub worth: Vec<i128>,
    /// 1 if the lengths at a state are all odd or all even, and else 0.
    pub shift: u32,
    /// An edge to do without.
    pub banned: Option<u32>,
}

impl EdgeValues {
    #[inline]
    pub fn length(&self, edge: u32) -> u32 {
        self.lengths.get(edge as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn worth(&self, edge: u32) -> i128 {
        self.worth.get(edge as usize).copied().unwrap_or(0)
    }
}

/// The states with one kind of hash that are still to come.
#[derive(Clone, Default)]
struct Shard<S> {
    tables: BTreeMap<u32, Table<S>>,
    /// An emptied table, whose memory is warm.
    spare: Option<Table<S>>,
    bytes: usize,
    accepted: ByLength<S>,
    /// Where the moves in hand lead.
    places: Vec<u32>,
}

/// A table that is being expanded, up to `done`.
#[derive(Clone)]
struct Pending<S> {
    level: u32,
    table: Table<S>,
    done: usize,
}

/// The moves from a chunk of states, with the state that each comes from.
#[derive(Default)]
struct Batch {
    moves: Moves,
    /// For each shard, the moves that lead to it.
    arrivals: Vec<Vec<Arrival>>,
}

#[derive(Clone, Copy)]
struct Arrival {
    /// Its place in the batch, and its level.
    place: u32,
    level: u32,
    /// The state that it comes from, and the most edges that a partial result may have there.
    from: u32,
    most: u32,
    code: u64,
}

/// A move as it was made: between two states, each given by its place in its level.
#[derive(Clone, Copy)]
pub struct RecordedMove {
    pub from: u32,
    pub to: u32,
    pub by: Move,
}

/// A level that is done: its states, and the moves from them.
pub type Done<S> = (u32, Vec<ByLength<S>>, Vec<RecordedMove>);

pub struct Sweep<'a, S> {
    space: &'a dyn StateSpace,
    edge_values: &'a EdgeValues,
    shards: Vec<Shard<S>>,
    /// The tables of the level in hand, and below them those that wait.
    stack: Vec<Pending<S>>,
    waiting: usize,
    held_bytes: usize,
    batches: Vec<Batch>,
    /// If moves are recorded: those of the level in hand. There is one shard then.
    made: Option<Vec<RecordedMove>>,
    pub level: u32,
    pub steps: u64,
}

impl<'a, S: Value> Sweep<'a, S> {
    pub fn new(
        space: &'a dyn StateSpace,
        edge_values: &'a EdgeValues,
        threads: usize,
        records: bool,
    ) -> Self {
        let mut table = Table::default();
        (table.keys, table.values) = (vec![0; space.width()], vec![ByLength::one()]);
        Self {
            space,
            edge_values,
            shards: vec![Shard::default(); if records { 1 } else { threads }],
            held_bytes: table.bytes(),
            stack: vec![Pending { level: 0, table, done: 0 }],
            waiting: 0,
            batches: (0..threads).map(|_| Batch::default()).collect(),
            made: records.then(Vec::new),
            level: 0,
            steps: 0,
        }
    }

    /// Between two levels: a sweep that will go on just as this one does.
    pub fn fork(&self) -> Self {
        let shards = self.shards.iter().map(|shard| Shard {
            spare: None,
            places: Vec::new(),
            tables: shard.tables.clone(),
            accepted: shard.accepted.clone(),
            ..*shard
        });
        let batches = self.batches.iter().map(|_| Batch::default()).collect();
        Self {
            shards: shards.collect(),
            stack: self.stack.clone(),
            batches,
            made: self.made.clone(),
            ..*self
        }
    }

    pub fn is_over(&self) -> bool {
        self.stack.is_empty() && self.shards.iter().all(|shard| shard.tables.is_empty())
    }

    pub fn bytes(&self) -> usize {
        let made = self.made.as_ref().map_or(0, |made| made.capacity() * size_of::<RecordedMove>());
        self.held_bytes + made + self.shards.iter().map(|shard| shard.bytes).sum::<usize>()
    }

    /// How many states there are in the level in hand.
    pub fn breadth(&self) -> usize {
        self.stack[self.waiting.min(self.stack.len())..]
            .iter()
            .map(|pending| pending.table.values.len())
            .sum()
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
                sum.merge(&one, (u32::MAX - 1, 0, 0), 1, 0);
            }
        }
        sum
    }

    /// Expands some states. If moves are recorded, returns each level as it is done.
    pub fn advance(&mut self, cap: usize) -> Option<Done<S>> {
        if self.stack.len() == self.waiting {
            self.next_level();
        }
        // Half of what is free, since a table may double. A state may have hundreds of moves.
        let room = cap.saturating_sub(self.held_bytes) / 2;
        let chunk =
            (room >> 13).clamp(1, if self.batches.len() > 1 { SHARED_CHUNK } else { CHUNK });
        let mut pending = self.stack.pop()?;
        let count = (pending.table.values.len() - pending.done).min(chunk * self.batches.len());
        self.expand(&pending, count);
        (self.level, pending.done) = (pending.level, pending.done + count);

        let mut done = None;
        if pending.done < pending.table.values.len() {
            self.stack.push(pending);
        } else {
            self.held_bytes -= pending.table.bytes();
            match &mut self.made {
                Some(made) => {
                    done = Some((pending.level, pending.table.values, std::mem::take(made)))
                }
                None => self.recycle(pending.table),
            }
        }
        if self.made.is_none() && self.shards.iter().map(|shard| shard.bytes).sum::<usize>() > room
        {
            self.waiting = self.stack.len();
        }
        done
    }

    /// Takes up the earliest level that has states, or else the last table that waits.
    fn next_level(&mut self) {
        let firsts = self.shards.iter().filter_map(|shard| shard.tables.keys().next().copied());
        let Some(level) = firsts.min() else {
            return self.waiting = self.waiting.saturating_sub(1);
        };
        for shard in &mut self.shards {
            if let Some(table) = shard.tables.remove(&level) {
                shard.bytes -= table.bytes();
                self.held_bytes += table.bytes();
                self.stack.push(Pending { level, table, done: 0 });
            }
        }
    }

    fn recycle(&mut self, mut table: Table<S>) {
        let shard = self.shards.iter_mut().find(|shard| shard.spare.is_none());
        if let Some(shard) = shard.filter(|_| self.waiting == 0 && table.clear()) {
            shard.bytes += table.bytes();
            shard.spare = Some(table);
        }
    }

    fn expand(&mut self, pending: &Pending<S>, count: usize) {
        let Self { space, edge_values, shards, batches, made, .. } = self;
        let (width, shard_count) = (space.width(), shards.len());
        let is_shared = batches.len() > 1 && count >= SHARED_CHUNK;
        let share = if is_shared { count.div_ceil(batches.len()) } else { count };
        let batches = &mut batches[..count.div_ceil(share)];
        let fill = |(i, batch): (usize, &mut Batch)| {
            let states = pending.done + i * share..pending.done + count.min((i + 1) * share);
            batch.arrivals.resize_with(shard_count, Vec::new);
            match width {
                2 => batch.fill(*space, (pending, states), edge_values, 2),
                _ => batch.fill(*space, (pending, states), edge_values, width),
            }
        };
        if is_shared {
            batches.par_iter_mut().enumerate().for_each(fill)
        } else {
            fill((0, &mut batches[0]))
        }
        self.steps += batches.iter().map(|batch| batch.moves.steps).sum::<u64>();

        let pour = |i: usize, shard: &mut Shard<S>, mut made: Option<&mut Vec<RecordedMove>>| {
            for Batch { moves, arrivals } in &*batches {
                for run in arrivals[i].chunk_by(|a, b| a.level == b.level) {
                    let (sources, made) = (&pending.table.values[..], made.as_deref_mut());
                    match width {
                        2 => shard.take(run, (moves, sources), (edge_values, 2), made),
                        _ => shard.take(run, (moves, sources), (edge_values, width), made),
                    }
                }
            }
        };
        if is_shared && shard_count > 1 {
            shards.par_iter_mut().enumerate().for_each(|(i, shard)| pour(i, shard, None));
        } else {
            shards.iter_mut().enumerate().for_each(|(i, shard)| pour(i, shard, made.as_mut()));
        }
    }
}

impl Batch {
    /// Like `Shard::take`, this is compiled once more for the usual `width`.
    #[inline(always)]
    fn fill<S: Value>(
        &mut self,
        space: &dyn StateSpace,
        (pending, states): (&Pending<S>, Range<usize>),
        edge_values: &EdgeValues,
        width: usize,
    ) {
        let Self { moves, arrivals } = self;
        moves.moves.clear();
        moves.keys.clear();
        moves.steps = 0;
        arrivals.iter_mut().for_each(Vec::clear);
        for from in states {
            let (value, first) = (&pending.table.values[from], moves.moves.len());
            let most =
                space.expand(pending.level, pending.table.key(from, width), value.shortest, moves);
            moves.steps += ((moves.moves.len() - first) * (8 + value.entries.len())) as u64;
            for (place, by) in (first..).zip(&moves.moves[first..]) {
                let code = hash(&moves.keys[place * width..][..width]);
                if by.edge == NO_EDGE || edge_values.banned != Some(by.edge) {
                    let shard = ((code >> 48) as usize * arrivals.len()) >> 16;
                    let (place, from) = (place as u32, from as u32);
                    arrivals[shard].push(Arrival { place, level: by.level, from, most, code });
                }
            }
        }
    }
}

impl<S: Value> Shard<S> {
    /// Makes some moves to one level: adds the results of each source to the state that it leads to.
    #[inline(always)]
    fn take(
        &mut self,
        run: &[Arrival],
        (moves, sources): (&Moves, &[ByLength<S>]),
        (edge_values, width): (&EdgeValues, usize),
        made: Option<&mut Vec<RecordedMove>>,
    ) {
        let Self { tables, spare, places, accepted, bytes } = self;
        let level = run[0].level;
        let mut table = (level != ACCEPT)
            .then(|| tables.entry(level).or_insert_with(|| spare.take().unwrap_or_default()));
        let before = table.as_ref().map_or(0, |table| table.bytes());
        let sums = if let Some(table) = &mut table {
            let key = |arrival: &Arrival| {
                (&moves.keys[arrival.place as usize * width..][..width], arrival.code)
            };
            table.place_all(width, run.iter().map(key), places);
            &mut table.values[..]
        } else {
            places.clear();
            places.resize(run.len(), 0);
            std::slice::from_mut(accepted)
        };
        let (mut grown, made_by) = (0, |arrival: &Arrival| moves.moves[arrival.place as usize]);
        for (arrival, &to) in run.iter().zip(&*places) {
            let (by, source) = (made_by(arrival), &sources[arrival.from as usize]);
            let lengths = (arrival.most, edge_values.length(by.edge), edge_values.shift);
            grown += sums[to as usize].merge(source, lengths, by.times, edge_values.worth(by.edge));
        }
        if let Some(made) = made {
            made.extend(run.iter().zip(&*places).map(|(arrival, &to)| RecordedMove {
                from: arrival.from,
                to,
                by: made_by(arrival),
            }));
        }
        if let Some(table) = table {
            table.heap_bytes += grown;
            *bytes += table.bytes() - before;
        }
    }
}

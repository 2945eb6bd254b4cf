//! Goes through the states of a machine level by level, merging equal ones, within a cap on memory.
//!
//! When the tables are full, the states that are left of this level wait on a stack, and the sweep
//! goes on with what it has. Results add, so the answer is the same; only the merging between the
//! two lots is lost. With no room at all this is a depth-first search.
//!
//! Each table is cut into shards by hash. Threads first expand different states, and then fill
//! different shards.

use std::collections::BTreeMap;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rayon::prelude::*;

use super::machine::{ACCEPT, Machine, Move, Moves, NO_EDGE};
use super::slots::{ByLength, Slot};

/// The states that a thread expands at a time.
const CHUNK: usize = 2048;

/// What the edges of a core add to a partial result.
#[derive(Clone, Default)]
pub struct Scale {
    /// All 0 where lengths do not matter.
    pub lengths: Vec<u32>,
    pub worth: Vec<i128>,
    /// 1 if the lengths at a state are all odd or all even, and else 0.
    pub shift: u32,
    /// An edge to do without.
    pub banned: Option<u32>,
}

impl Scale {
    #[inline]
    pub fn length(&self, edge: u32) -> u32 {
        self.lengths.get(edge as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn worth(&self, edge: u32) -> i128 {
        self.worth.get(edge as usize).copied().unwrap_or(0)
    }
}

/// Some states of one level, in the order in which they were met.
#[derive(Clone, Default)]
pub struct Table<S> {
    index: HashTable<u32>,
    keys: Vec<u64>,
    pub values: Vec<ByLength<S>>,
    heap_bytes: usize,
}

impl<S: Slot> Table<S> {
    #[inline]
    fn place(&mut self, key: &[u64], code: u64) -> usize {
        let Self { index, keys, values, .. } = self;
        let key_of = |&i: &u32| &keys[i as usize * key.len()..][..key.len()];
        let is_it = |i: &u32| key_of(i).iter().zip(key).all(|(a, b)| a == b);
        match index.entry(code, is_it, |i| hash(key_of(i))) {
            Entry::Occupied(entry) => *entry.get() as usize,
            Entry::Vacant(entry) => {
                entry.insert(values.len() as u32);
                keys.extend(key.iter().copied());
                values.push(ByLength::default());
                values.len() - 1
            }
        }
    }

    fn bytes(&self) -> usize {
        let values = self.values.capacity() * size_of::<ByLength<S>>();
        6 * self.index.capacity() + 8 * self.keys.capacity() + values + self.heap_bytes
    }
}

#[inline]
fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |code: u64, &word| {
        let product = u128::from(code ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// The states with one kind of hash that are still to come.
#[derive(Clone, Default)]
struct Shard<S> {
    tables: BTreeMap<u32, Table<S>>,
    /// An emptied table, whose memory is warm.
    spare: Option<Table<S>>,
    bytes: usize,
    accepted: ByLength<S>,
}

/// A table that is being expanded, up to `done`.
#[derive(Clone)]
struct Lot<S> {
    level: u32,
    table: Table<S>,
    done: usize,
}

/// The moves from a chunk of states, with the state that each comes from.
#[derive(Default)]
struct Batch {
    moves: Moves,
    /// For each move: its state, the most edges that a partial result may have there, and the hash.
    origins: Vec<(u32, u32, u64)>,
}

/// A move as it was made: between two states, each given by its place in its level.
#[derive(Clone, Copy)]
pub struct Made {
    pub from: u32,
    pub to: u32,
    pub by: Move,
}

/// A level that is done: its states, and the moves from them.
pub type Done<S> = (u32, Vec<ByLength<S>>, Vec<Made>);

pub struct Sweep<'a, S> {
    machine: &'a dyn Machine,
    scale: &'a Scale,
    shards: Vec<Shard<S>>,
    /// The lots of the level in hand, and below them those that wait.
    lots: Vec<Lot<S>>,
    waiting: usize,
    held_bytes: usize,
    batches: Vec<Batch>,
    /// If moves are recorded: those of the level in hand. There is one shard then.
    made: Option<Vec<Made>>,
    pub level: u32,
    pub steps: u64,
}

impl<'a, S: Slot> Sweep<'a, S> {
    pub fn new(machine: &'a dyn Machine, scale: &'a Scale, threads: usize, records: bool) -> Self {
        let mut table = Table::default();
        table.place(&vec![0; machine.width()], 0);
        table.values[0] = ByLength::one();
        Self {
            machine,
            scale,
            shards: vec![Shard::default(); if records { 1 } else { threads }],
            held_bytes: table.bytes(),
            lots: vec![Lot { level: 0, table, done: 0 }],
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
            tables: shard.tables.clone(),
            accepted: shard.accepted.clone(),
            ..*shard
        });
        let batches = self.batches.iter().map(|_| Batch::default()).collect();
        Self {
            shards: shards.collect(),
            lots: self.lots.clone(),
            batches,
            made: self.made.clone(),
            ..*self
        }
    }

    pub fn is_over(&self) -> bool {
        self.lots.is_empty() && self.shards.iter().all(|shard| shard.tables.is_empty())
    }

    pub fn bytes(&self) -> usize {
        let made = self.made.as_ref().map_or(0, |made| made.capacity() * size_of::<Made>());
        self.held_bytes + made + self.shards.iter().map(|shard| shard.bytes).sum::<usize>()
    }

    /// How many states there are in the level in hand.
    pub fn breadth(&self) -> usize {
        self.lots[self.waiting.min(self.lots.len())..]
            .iter()
            .map(|lot| lot.table.values.len())
            .sum()
    }

    /// All complete cycles so far, with a slot for every length, and as often as they were built.
    pub fn accepted(&self) -> ByLength<S> {
        let mut sum = ByLength::default();
        for shard in &self.shards {
            for (i, slot) in (0..).zip(&shard.accepted.slots) {
                let one = ByLength {
                    shortest: shard.accepted.shortest + (i << self.scale.shift),
                    slots: [slot.clone()].into(),
                };
                sum.merge(&one, (u32::MAX - 1, 0, 0), 1, 0);
            }
        }
        sum
    }

    /// Expands some states. If moves are recorded, returns each level as it is done.
    pub fn advance(&mut self, cap: usize) -> Option<Done<S>> {
        if self.lots.len() == self.waiting {
            self.next_level();
        }
        // Half of what is free, since a table may double. A state may have hundreds of moves.
        let room = cap.saturating_sub(self.held_bytes) / 2;
        let chunk = (room >> 13).clamp(1, CHUNK);
        let mut lot = self.lots.pop()?;
        let count = (lot.table.values.len() - lot.done).min(chunk * self.batches.len());
        self.expand(&lot, count);
        (self.level, lot.done) = (lot.level, lot.done + count);

        let mut done = None;
        if lot.done < lot.table.values.len() {
            self.lots.push(lot);
        } else {
            self.held_bytes -= lot.table.bytes();
            match &mut self.made {
                Some(made) => done = Some((lot.level, lot.table.values, std::mem::take(made))),
                None => self.recycle(lot.table),
            }
        }
        if self.made.is_none() && self.shards.iter().map(|shard| shard.bytes).sum::<usize>() > room
        {
            self.waiting = self.lots.len();
        }
        done
    }

    /// Takes up the earliest level that has states, or else the last lot that waits.
    fn next_level(&mut self) {
        let firsts = self.shards.iter().filter_map(|shard| shard.tables.keys().next().copied());
        let Some(level) = firsts.min() else {
            return self.waiting = self.waiting.saturating_sub(1);
        };
        for shard in &mut self.shards {
            if let Some(table) = shard.tables.remove(&level) {
                shard.bytes -= table.bytes();
                self.held_bytes += table.bytes();
                self.lots.push(Lot { level, table, done: 0 });
            }
        }
    }

    fn recycle(&mut self, mut table: Table<S>) {
        let shard = self.shards.iter_mut().find(|shard| shard.spare.is_none());
        if let Some(shard) =
            shard.filter(|_| self.waiting == 0 && 8 * table.values.len() >= table.index.capacity())
        {
            table.index.clear();
            table.keys.clear();
            table.values.clear();
            table.heap_bytes = 0;
            shard.bytes += table.bytes();
            shard.spare = Some(table);
        }
    }

    fn expand(&mut self, lot: &Lot<S>, count: usize) {
        let Self { machine, scale, shards, batches, made, .. } = self;
        let (width, shard_count) = (machine.width(), shards.len());
        let is_shared = batches.len() > 1 && count >= 256;
        let share = if is_shared { count.div_ceil(batches.len()) } else { count };
        let batches = &mut batches[..count.div_ceil(share)];
        let fill = |(i, Batch { moves, origins }): (usize, &mut Batch)| {
            moves.moves.clear();
            moves.keys.clear();
            moves.steps = 0;
            origins.clear();
            for from in lot.done + i * share..lot.done + count.min((i + 1) * share) {
                let (key, value) =
                    (&lot.table.keys[from * width..][..width], &lot.table.values[from]);
                let most = machine.expand(lot.level, key, value.shortest, moves);
                let new = moves.keys[origins.len() * width..].chunks_exact(width);
                moves.steps += (new.len() * (8 + value.slots.len())) as u64;
                origins.extend(new.map(|key| (from as u32, most, hash(key))));
            }
        };
        if is_shared {
            batches.par_iter_mut().enumerate().for_each(fill)
        } else {
            fill((0, &mut batches[0]))
        }
        self.steps += batches.iter().map(|batch| batch.moves.steps).sum::<u64>();

        let pour = |i: usize, shard: &mut Shard<S>, mut made: Option<&mut Vec<Made>>| {
            let all = batches.iter().flat_map(|Batch { moves, origins }| {
                moves.moves.iter().zip(origins).zip(moves.keys.chunks_exact(width))
            });
            for ((&by, &(from, most, code)), key) in all {
                let is_ours = (((code >> 32) as u16 as usize) * shard_count) >> 16 == i;
                if is_ours && (by.edge == NO_EDGE || scale.banned != Some(by.edge)) {
                    let to =
                        shard.take(&lot.table.values[from as usize], most, by, (key, code), scale);
                    made.iter_mut().for_each(|made| made.push(Made { from, to, by }));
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

impl<S: Slot> Shard<S> {
    /// Adds `value` to the state that a move leads to, and returns the place of that state.
    #[inline]
    fn take(
        &mut self,
        value: &ByLength<S>,
        most: u32,
        by: Move,
        (key, code): (&[u64], u64),
        scale: &Scale,
    ) -> u32 {
        let (lengths, worth) = ((most, scale.length(by.edge), scale.shift), scale.worth(by.edge));
        if by.level == ACCEPT {
            self.accepted.merge(value, lengths, by.times, worth);
            return 0;
        }
        let table = match self.tables.get_mut(&by.level) {
            Some(table) => table,
            None => self.tables.entry(by.level).or_insert(self.spare.take().unwrap_or_default()),
        };
        let before = table.bytes();
        let to = table.place(key, code);
        table.heap_bytes += table.values[to].merge(value, lengths, by.times, worth);
        self.bytes += table.bytes() - before;
        to as u32
    }
}

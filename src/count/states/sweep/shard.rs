//! One thread's share of the states of a sweep.
//!
//! A state's shard follows from its key. Passing a state to another thread costs more than making
//! it. So a space may name a part of the key that the next moves leave alone, and most moves then
//! stay in their shard.

use std::collections::BTreeMap;
use std::ops::Range;

use super::table::{Table, hash};
use crate::count::by_length::ByLength;
use crate::count::passes::{ACCEPT, EdgeValues, NO_EDGE, RecordedMove};
use crate::count::semiring::Semiring;
use crate::count::states::spaces::{Moves, StateSpace};

/// The states that are expanded at a time: so few that their moves stay in the cache; or, if those
/// go to other shards, so many that the threads seldom wait for each other.
const CHUNK: usize = 1 << 10;
const CROSSING_CHUNK: usize = 1 << 13;

/// The states of one shard that are still to come. Each has cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
pub struct Shard<S> {
    number: usize,
    pub tables: BTreeMap<u32, Table<S>>,
    /// A table that is done with, and an emptied one. Their memory is warm.
    used: Option<Table<S>>,
    spare: Option<Table<S>>,
    bytes: usize,
    pub accepted: ByLength<S>,
    /// Where the moves in hand lead.
    places: Vec<u32>,
    /// If moves are recorded: those of the level in hand.
    pub made: Option<Vec<RecordedMove>>,
}

/// A table that is being expanded, up to `done`.
#[derive(Clone)]
pub struct Pending<S> {
    pub level: u32,
    pub table: Table<S>,
    pub done: usize,
}

/// The moves from a chunk of states.
#[repr(align(128))]
pub struct Moved {
    moves: Moves,
    /// For each shard, the moves that lead to it and that it has yet to take.
    arrivals: Vec<Vec<Arrival>>,
}

#[derive(Clone, Copy)]
struct Arrival {
    /// Its place among the moves, and its level.
    place: u32,
    level: u32,
    /// The state that it comes from, and the most edges that a partial result may have there.
    from: u32,
    most: u32,
    code: u64,
}

/// A space, and what its edges do.
pub struct Stage<'a, S: Semiring> {
    pub space: &'a dyn StateSpace,
    pub values: &'a EdgeValues<S>,
}

impl<S: Semiring> Clone for Stage<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Semiring> Copy for Stage<'_, S> {}

impl<S> Pending<S> {
    pub fn left(&self) -> usize {
        self.table.values.len() - self.done
    }
}

impl Moved {
    pub fn new(shards: usize) -> Self {
        Self { moves: Moves::default(), arrivals: vec![Vec::new(); shards] }
    }

    pub fn has_arrivals(&self) -> bool {
        self.arrivals.iter().any(|arrivals| !arrivals.is_empty())
    }

    /// Like `Shard::take`, this is compiled once more for the usual `width`.
    #[inline(always)]
    fn fill<S: Semiring>(
        &mut self,
        Stage { space, values: edge_values }: Stage<S>,
        pending: &Pending<S>,
        states: Range<usize>,
        home: usize,
        width: usize,
    ) {
        let Self { moves, arrivals } = self;
        moves.moves.clear();
        moves.keys.clear();
        let shards = arrivals.len();
        let mut staying = std::mem::take(&mut arrivals[home]);
        let stays_until = if shards == 1 { ACCEPT } else { space.same_shard_until(pending.level) };
        for from in states {
            let value = &pending.table.values[from];
            let first = moves.moves.len();
            let cap = edge_values.most.unwrap_or(u32::MAX);
            if value.shortest > cap {
                continue;
            }
            let most = space
                .expand(pending.level, pending.table.key(from, width), value.shortest, moves)
                .min(cap);
            moves.steps += ((moves.moves.len() - first) * (8 + value.entries.len())) as u64;
            for (place, by) in (first..).zip(&moves.moves[first..]) {
                if by.edge != NO_EDGE && edge_values.banned == Some(by.edge) {
                    continue;
                }
                let key = &moves.keys[place * width..][..width];
                let place = place as u32;
                let from = from as u32;
                let code = hash(key);
                let shard = match by.level {
                    level if level < stays_until || level == ACCEPT => home,
                    level => space.shard_code(level, key, code) as usize % shards,
                };
                let list = if shard == home { &mut staying } else { &mut arrivals[shard] };
                list.push(Arrival { place, level: by.level, from, most, code });
            }
        }
        arrivals[home] = staying;
    }
}

impl<S: Semiring> Shard<S> {
    pub fn new(number: usize) -> Self {
        Self { number, ..Self::default() }
    }

    pub fn fork(&self) -> Self {
        let tables = self.tables.clone();
        let accepted = self.accepted.clone();
        let made = self.made.clone();
        Self { tables, accepted, made, bytes: self.bytes, ..Self::new(self.number) }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
            + self.made.as_ref().map_or(0, |made| made.capacity() * size_of::<RecordedMove>())
    }

    pub fn take_level(&mut self, level: u32) -> Pending<S> {
        let table = self.tables.remove(&level).unwrap_or_default();
        self.bytes -= table.bytes();
        Pending { level, table, done: 0 }
    }

    /// Keeps a table for a later level. Its own thread empties it.
    pub fn recycle(&mut self, table: Table<S>) {
        self.used = Some(table);
    }

    /// Expands up to `most` states, but stops once it has moves for other shards. Returns the steps
    /// taken.
    pub fn expand(
        &mut self,
        stage: Stage<S>,
        pending: &mut Pending<S>,
        most: usize,
        moved: &mut Moved,
    ) -> u64 {
        if let Some(mut table) = self.used.take()
            && self.spare.is_none()
            && table.clear()
        {
            self.bytes += table.bytes();
            self.spare = Some(table);
        }
        let end = pending.done + pending.left().min(most);
        let width = stage.space.width();
        let chunk = if moved.has_arrivals() { CROSSING_CHUNK } else { CHUNK };
        moved.arrivals.iter_mut().for_each(Vec::clear);
        while pending.done < end && !moved.has_arrivals() {
            let states = pending.done..end.min(pending.done + chunk);
            pending.done = states.end;
            match width {
                2 => moved.fill(stage, pending, states, self.number, 2),
                _ => moved.fill(stage, pending, states, self.number, width),
            }
            self.receive(stage, moved, pending);
            moved.arrivals[self.number].clear();
        }
        std::mem::take(&mut moved.moves.steps)
    }

    /// Makes those moves from the states of `pending` that lead to this shard.
    pub fn receive(&mut self, stage: Stage<S>, moved: &Moved, pending: &Pending<S>) {
        let width = stage.space.width();
        for run in moved.arrivals[self.number].chunk_by(|a, b| a.level == b.level) {
            let sources = &pending.table.values[..];
            match width {
                2 => self.take(run, &moved.moves, sources, stage.values, 2),
                _ => self.take(run, &moved.moves, sources, stage.values, width),
            }
        }
    }

    /// Makes some moves to one level: adds the results of each source to the state that it leads
    /// to.
    #[inline(always)]
    fn take(
        &mut self,
        run: &[Arrival],
        moves: &Moves,
        sources: &[ByLength<S>],
        edge_values: &EdgeValues<S>,
        width: usize,
    ) {
        let Self { tables, spare, places, accepted, bytes, made, .. } = self;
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
        let mut grown = 0;
        let made_by = |arrival: &Arrival| moves.moves[arrival.place as usize];
        for (arrival, &to) in run.iter().zip(&*places) {
            let by = made_by(arrival);
            let source = &sources[arrival.from as usize];
            grown += sums[to as usize].merge(source, edge_values.extension(by, arrival.most));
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

//! One thread's share of the states of a sweep.
//!
//! A state's shard follows from its key. Passing a state to another thread costs more than making
//! it. So a space may name a part of the key that the next moves leave alone, and most moves then
//! stay in their shard.

use std::collections::BTreeMap;
use std::ops::Range;

use super::EdgeValues;
use super::table::{Table, hash};
use super::values::{ByLength, Value};
use crate::states::spaces::{ACCEPT, Move, Moves, NO_EDGE, StateSpace};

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

/// A move as it was made: between two states, each given by its place in its level.
#[derive(Clone, Copy)]
pub struct RecordedMove {
    pub from: u32,
    pub to: u32,
    pub by: Move,
}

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
    fn fill<S: Value>(
        &mut self,
        (space, edge_values): (&dyn StateSpace, &EdgeValues),
        (pending, states): (&Pending<S>, Range<usize>),
        (own, width): (usize, usize),
    ) {
        let Self { moves, arrivals } = self;
        moves.moves.clear();
        moves.keys.clear();
        let (shards, mut staying) = (arrivals.len(), std::mem::take(&mut arrivals[own]));
        let stays_until = if shards == 1 { ACCEPT } else { space.same_shard_until(pending.level) };
        for from in states {
            let (value, first) = (&pending.table.values[from], moves.moves.len());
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
                let (place, from, code) = (place as u32, from as u32, hash(key));
                let shard = match by.level {
                    level if level < stays_until || level == ACCEPT => own,
                    level => space.shard_code(level, key, code) as usize % shards,
                };
                let list = if shard == own { &mut staying } else { &mut arrivals[shard] };
                list.push(Arrival { place, level: by.level, from, most, code });
            }
        }
        arrivals[own] = staying;
    }
}

impl<S: Value> Shard<S> {
    pub fn new(number: usize) -> Self {
        Self { number, ..Self::default() }
    }

    pub fn fork(&self) -> Self {
        let (tables, accepted, made) =
            (self.tables.clone(), self.accepted.clone(), self.made.clone());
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
        (space, edge_values): (&dyn StateSpace, &EdgeValues),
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
        let (end, width) = (pending.done + pending.left().min(most), space.width());
        let chunk = if moved.has_arrivals() { CROSSING_CHUNK } else { CHUNK };
        moved.arrivals.iter_mut().for_each(Vec::clear);
        while pending.done < end && !moved.has_arrivals() {
            let states = pending.done..end.min(pending.done + chunk);
            pending.done = states.end;
            match width {
                2 => moved.fill((space, edge_values), (pending, states), (self.number, 2)),
                _ => moved.fill((space, edge_values), (pending, states), (self.number, width)),
            }
            self.receive(moved, pending, (edge_values, width));
            moved.arrivals[self.number].clear();
        }
        std::mem::take(&mut moved.moves.steps)
    }

    /// Makes those moves from the states of `pending` that lead to this shard.
    pub fn receive(
        &mut self,
        moved: &Moved,
        pending: &Pending<S>,
        (edge_values, width): (&EdgeValues, usize),
    ) {
        for run in moved.arrivals[self.number].chunk_by(|a, b| a.level == b.level) {
            let sources = (&moved.moves, &pending.table.values[..]);
            match width {
                2 => self.take(run, sources, (edge_values, 2)),
                _ => self.take(run, sources, (edge_values, width)),
            }
        }
    }

    /// Makes some moves to one level: adds the results of each source to the state that it leads
    /// to.
    #[inline(always)]
    fn take(
        &mut self,
        run: &[Arrival],
        (moves, sources): (&Moves, &[ByLength<S>]),
        (edge_values, width): (&EdgeValues, usize),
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

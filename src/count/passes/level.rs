//! What a pass forward leaves for a pass back.

use crate::count::by_length::{ByLength, Extension};
use crate::count::semiring::Semiring;
use crate::work::Stopped;

/// The level of a move that completes a result.
pub const ACCEPT: u32 = u32::MAX;
/// The edge of a move that takes none.
pub const NO_EDGE: u32 = u32::MAX;

/// Is told of steps, and may end the work.
pub type Poll<'a> = dyn FnMut(u64) -> Result<(), Stopped> + 'a;

/// A way on from a state.
#[derive(Clone, Copy)]
pub struct Move {
    /// The level of the state that it leads to.
    pub level: u32,
    /// The edge that it takes, and how many alike moves it stands for.
    pub edge: u32,
    pub times: u32,
}

/// A move as it was made: between two states, each given by its place in its level.
#[derive(Clone, Copy)]
pub struct RecordedMove {
    pub from: u32,
    pub to: u32,
    pub by: Move,
}

/// What the edges of a source do to a partial result.
#[derive(Clone, Default)]
pub struct EdgeValues<S: Semiring> {
    /// Empty where lengths do not matter. They are added with wrapping, since a measure may be
    /// negative.
    pub lengths: Vec<u32>,
    pub factors: Vec<S::Factor>,
    /// The length that results start with, and beyond which they are dropped.
    pub bias: u32,
    pub most: Option<u32>,
    /// 1 if the lengths at a state are all odd or all even, and else 0.
    pub shift: u32,
    /// An edge to do without.
    pub banned: Option<u32>,
}

impl<S: Semiring> EdgeValues<S> {
    /// How a move takes on the partial results of at most `most` edges.
    #[inline(always)]
    pub fn extension(&self, by: Move, most: u32) -> Extension<S> {
        Extension {
            most,
            longer: self.lengths.get(by.edge as usize).copied().unwrap_or(0),
            times: by.times,
            factor: self.factors.get(by.edge as usize).copied().unwrap_or_default(),
            shift: self.shift,
        }
    }
}

/// Some states, and the moves from them.
pub struct Level<S> {
    pub number: u32,
    /// A move into a state of this same level comes after all moves from that state.
    pub moves: Vec<RecordedMove>,
    pub ways_in: Lengths<S>,
    /// True if no move passes over this level.
    pub is_cut: bool,
}

impl<S: Semiring> Level<S> {
    pub fn bytes(&self) -> usize {
        let Lengths { states, entries, .. } = &self.ways_in;
        let heap: usize = entries.iter().map(S::heap_bytes).sum();
        128 + size_of_val(&*self.moves) + size_of_val(&**states) + size_of_val(&**entries) + heap
    }
}

/// The length that a state's first entry is for, and where its entries are.
#[derive(Clone, Copy)]
struct Entries {
    shortest: u32,
    start: u32,
    end: u32,
}

/// A value for each length of each state of a level, end to end.
pub struct Lengths<S> {
    states: Vec<Entries>,
    pub entries: Vec<S>,
    shift: u32,
}

impl<S: Semiring> Lengths<S> {
    pub fn new(values: Vec<ByLength<S>>, shift: u32) -> Self {
        let mut entries = Vec::with_capacity(values.iter().map(|value| value.entries.len()).sum());
        let mut states = Vec::with_capacity(values.len());
        for value in values {
            let start = entries.len() as u32;
            entries.extend(value.entries);
            states.push(Entries { shortest: value.shortest, start, end: entries.len() as u32 });
        }
        Self { states, entries, shift }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The same states, with other values in their entries.
    pub fn with(self, entries: Vec<S>) -> Self {
        Self { entries, ..self }
    }

    /// The lengths that a state has entries for, each with its place in `entries`.
    #[inline]
    pub fn of(&self, state: u32) -> impl ExactSizeIterator<Item = (u32, usize)> + use<S> {
        let Entries { shortest, start, end } = self.states[state as usize];
        let shift = self.shift;
        (start..end).map(move |i| (shortest + ((i - start) << shift), i as usize))
    }

    #[inline]
    pub fn entries_of(&self, state: u32) -> &[S] {
        let Entries { start, end, .. } = self.states[state as usize];
        &self.entries[start as usize..end as usize]
    }

    #[inline]
    pub fn place(&self, state: u32, length: u32) -> Option<usize> {
        let Entries { shortest, start, end } = self.states[state as usize];
        let place = start.checked_add(length.checked_sub(shortest)? >> self.shift)?;
        (place < end).then_some(place as usize)
    }

    #[inline]
    pub fn get(&self, state: u32, length: u32) -> Option<&S> {
        self.place(state, length).map(|place| &self.entries[place])
    }
}

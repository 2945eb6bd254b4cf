//! A record of a sweep, to be read from its last level to its first.
//!
//! When the record outgrows its share of memory, it is dropped, and the sweep is forked at that
//! point. Reading then sweeps each stretch again from its fork.

use super::levels::{EdgeValues, Sweep};
use super::shard::RecordedMove;
use super::values::{ByLength, Value};
use crate::states::Resources;
use crate::states::spaces::StateSpace;
use crate::work::Stopped;

/// A level of a sweep.
pub struct Record<S> {
    pub level: u32,
    pub made: Vec<RecordedMove>,
    pub lengths: Lengths<S>,
}

/// The entries of all states of a level, end to end.
pub struct Lengths<S> {
    /// For each state: the length that its first entry is for, and where its entries start and end.
    spans: Vec<[u32; 3]>,
    pub entries: Vec<S>,
    shift: u32,
}

impl<S: Value> Lengths<S> {
    fn new(values: Vec<ByLength<S>>, shift: u32) -> Self {
        let mut entries = Vec::with_capacity(values.iter().map(|value| value.entries.len()).sum());
        let mut spans = Vec::with_capacity(values.len());
        for value in values {
            let start = entries.len() as u32;
            entries.extend(value.entries);
            spans.push([value.shortest, start, entries.len() as u32]);
        }
        Self { spans, entries, shift }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The same states, with other values in their entries.
    pub fn with(self, entries: Vec<S>) -> Self {
        Self { entries, ..self }
    }

    /// The lengths that a state has entries for, each with its place in `entries`.
    #[inline]
    pub fn of(&self, state: u32) -> impl Iterator<Item = (u32, usize)> + use<S> {
        let ([shortest, start, end], shift) = (self.spans[state as usize], self.shift);
        (start..end).map(move |i| (shortest + ((i - start) << shift), i as usize))
    }

    #[inline]
    pub fn entries_of(&self, state: u32) -> &[S] {
        let [_, start, end] = self.spans[state as usize];
        &self.entries[start as usize..end as usize]
    }

    #[inline]
    pub fn get(&self, state: u32, length: u32) -> Option<&S> {
        let [shortest, start, end] = self.spans[state as usize];
        let i = start.checked_add(length.checked_sub(shortest)? >> self.shift)?;
        (i < end).then(|| &self.entries[i as usize])
    }

    fn bytes(&self) -> usize {
        let heap: usize = self.entries.iter().map(Value::heap_bytes).sum();
        size_of_val(&*self.spans) + size_of_val(&*self.entries) + heap
    }
}

/// Gives `read` the levels of a sweep, the last first. Returns false if that takes more memory than
/// there is, before any is read. `read` may hold on to as much as two levels take.
pub fn read_back<S: Value>(
    space: &dyn StateSpace,
    edge_values: &EdgeValues,
    resources: &mut Resources,
    mut read: impl FnMut(Record<S>) -> bool,
) -> Result<bool, Stopped> {
    let mut sweep = Sweep::recording(space, edge_values);
    // Each fork, with the number of levels that its stretch has.
    let mut forks = vec![(sweep.fork(), 0)];
    let (mut records, mut trace_bytes, mut fork_bytes) = (Vec::new(), 0, 0);
    while !sweep.is_over() {
        if trace_bytes > resources.bytes / 3 {
            fork_bytes += sweep.bytes();
            forks.push((sweep.fork(), 0));
            (records, trace_bytes) = (Vec::new(), 0);
        }
        let room = (resources.bytes / 2).saturating_sub(fork_bytes) / 2;
        let Some(record) = next_record(&mut sweep, edge_values, room, resources)? else {
            resources.has_run_out = true;
            return Ok(false);
        };
        resources.report(0.7 * space.progress(record.level));
        trace_bytes += 128 + size_of_val(&*record.made) + record.lengths.bytes();
        records.push(record);
        forks.last_mut().into_iter().for_each(|(_, levels)| *levels += 1);
    }
    drop(sweep);
    while let Some((mut sweep, levels)) = forks.pop() {
        while records.len() < levels {
            records.extend(next_record(&mut sweep, edge_values, usize::MAX, resources)?);
        }
        for record in records.drain(..).rev() {
            resources.spend(4 * record.made.len() + 2 * record.lengths.entries.len())?;
            resources.report(1.0 - 0.3 * space.progress(record.level));
            if !read(record) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn next_record<S: Value>(
    sweep: &mut Sweep<S>,
    edge_values: &EdgeValues,
    room: usize,
    resources: &mut Resources,
) -> Result<Option<Record<S>>, Stopped> {
    while sweep.bytes() <= room {
        let before = sweep.steps;
        let done = sweep.advance(usize::MAX);
        (resources.poll)(sweep.steps - before)?;
        if let Some((level, values, mut made)) = done {
            made.shrink_to_fit();
            return Ok(Some(Record {
                level,
                made,
                lengths: Lengths::new(values, edge_values.shift),
            }));
        }
    }
    Ok(None)
}

//! A record of a sweep, to be read from its last level to its first.
//!
//! When the record outgrows its share of memory, it is dropped, and the sweep is forked at that
//! point. Reading then sweeps each stretch again from its fork.

use super::Means;
use super::machine::Machine;
use super::slots::{ByLength, Slot};
use super::sweep::{Made, Scale, Sweep};
use crate::work::Stopped;

/// A level of a sweep.
pub struct Record<S> {
    pub level: u32,
    pub made: Vec<Made>,
    pub lengths: Lengths<S>,
}

/// The slots of all states of a level, end to end.
pub struct Lengths<S> {
    /// For each state: the length that its first slot is for, and where its slots start and end.
    spans: Vec<[u32; 3]>,
    pub slots: Vec<S>,
    shift: u32,
}

impl<S: Slot> Lengths<S> {
    fn new(values: Vec<ByLength<S>>, shift: u32) -> Self {
        let mut slots = Vec::with_capacity(values.iter().map(|value| value.slots.len()).sum());
        let mut spans = Vec::with_capacity(values.len());
        for value in values {
            let start = slots.len() as u32;
            slots.extend(value.slots);
            spans.push([value.shortest, start, slots.len() as u32]);
        }
        Self { spans, slots, shift }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// The same states, with other values in their slots.
    pub fn with(self, slots: Vec<S>) -> Self {
        Self { slots, ..self }
    }

    /// The lengths that a state has slots for, each with its place in `slots`.
    #[inline]
    pub fn of(&self, state: u32) -> impl Iterator<Item = (u32, usize)> + use<S> {
        let ([shortest, start, end], shift) = (self.spans[state as usize], self.shift);
        (start..end).map(move |i| (shortest + ((i - start) << shift), i as usize))
    }

    #[inline]
    pub fn get(&self, state: u32, length: u32) -> Option<&S> {
        let [shortest, start, end] = self.spans[state as usize];
        let i = start + (length.checked_sub(shortest)? >> self.shift);
        (i < end).then(|| &self.slots[i as usize])
    }

    fn bytes(&self) -> usize {
        let heap: usize = self.slots.iter().map(Slot::heap_bytes).sum();
        size_of_val(&*self.spans) + size_of_val(&*self.slots) + heap
    }
}

/// Gives `read` the levels of a sweep, the last first. Returns false if that takes more memory than
/// there is, before any is read. `read` may hold on to as much as two levels take.
pub fn read_back<S: Slot>(
    machine: &dyn Machine,
    scale: &Scale,
    means: &mut Means,
    mut read: impl FnMut(Record<S>) -> bool,
) -> Result<bool, Stopped> {
    let mut sweep = Sweep::new(machine, scale, means.threads, true);
    // Each fork, with the number of levels that its stretch has.
    let mut forks = vec![(sweep.fork(), 0)];
    let (mut records, mut tape_bytes, mut fork_bytes) = (Vec::new(), 0, 0);
    while !sweep.is_over() {
        if tape_bytes > means.bytes / 3 {
            fork_bytes += sweep.bytes();
            forks.push((sweep.fork(), 0));
            (records, tape_bytes) = (Vec::new(), 0);
        }
        let room = (means.bytes / 2).saturating_sub(fork_bytes) / 2;
        let Some(record) = next_record(&mut sweep, scale, room, means)? else { return Ok(false) };
        means.report(0.7 * machine.progress(record.level));
        tape_bytes += 128 + size_of_val(&*record.made) + record.lengths.bytes();
        records.push(record);
        forks.last_mut().into_iter().for_each(|(_, levels)| *levels += 1);
    }
    drop(sweep);
    while let Some((mut sweep, levels)) = forks.pop() {
        while records.len() < levels {
            records.extend(next_record(&mut sweep, scale, usize::MAX, means)?);
        }
        for record in records.drain(..).rev() {
            means.spend(4 * record.made.len() + 2 * record.lengths.slots.len())?;
            means.report(1.0 - 0.3 * machine.progress(record.level));
            if !read(record) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn next_record<S: Slot>(
    sweep: &mut Sweep<S>,
    scale: &Scale,
    room: usize,
    means: &mut Means,
) -> Result<Option<Record<S>>, Stopped> {
    while sweep.bytes() <= room {
        let before = sweep.steps;
        let done = sweep.advance(usize::MAX);
        (means.poll)(sweep.steps - before)?;
        if let Some((level, values, mut made)) = done {
            made.shrink_to_fit();
            return Ok(Some(Record { level, made, lengths: Lengths::new(values, scale.shift) }));
        }
    }
    Ok(None)
}

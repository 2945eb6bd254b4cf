//! The memory, threads and time that work without listing may use.

use super::halt::Stopped;
use super::memory::allowance;
use super::watch::Watch;

/// What one piece of such work may use.
pub struct Resources<'a> {
    /// The cap on memory.
    pub bytes: usize,
    /// How many threads the current pool has.
    pub threads: usize,
    /// Told of all steps taken, every millisecond or so. It may use the time, or end the work.
    pub poll: &'a mut (dyn FnMut(u64) -> Result<(), Stopped> + Send),
    pub watch: &'a Watch,
    /// The fractions of the whole job at which the work in hand starts and ends.
    span: (f64, f64),
}

impl<'a> Resources<'a> {
    /// For a whole job, whose tables may take up to `most_bytes` if the machine has them.
    pub fn new(
        most_bytes: usize,
        threads: usize,
        watch: &'a Watch,
        poll: &'a mut (dyn FnMut(u64) -> Result<(), Stopped> + Send),
    ) -> Self {
        Self { bytes: allowance(most_bytes), threads, poll, watch, span: (0.0, 1.0) }
    }
    pub fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        (self.poll)(steps as u64)
    }

    /// Does `work` as the piece of the work in hand between two fractions of it.
    pub fn piece<T>(&mut self, from: f64, to: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (start, end) = self.span;
        self.span = (start + from * (end - start), start + to * (end - start));
        let result = work(self);
        self.span = (start, end);
        result
    }

    /// The same for one of so many equal pieces.
    pub fn share<T>(&mut self, place: usize, count: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.piece(place as f64 / count as f64, (place + 1) as f64 / count as f64, work)
    }

    /// Tells the watch that this fraction of the work in hand is done.
    pub fn report(&self, fraction: f64) {
        self.watch.reach(self.span.0 + fraction * (self.span.1 - self.span.0));
    }
}

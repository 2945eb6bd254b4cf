//! Batches from several threads, which take parts of the query as they come free.

use std::collections::TryReserveError;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Batch, Batches, Search};
use crate::plan::{BRIEF, Planner};
use crate::query::{Part, Query};
use crate::work::{OutOfMemory, Step, Stopped, Watch, ensure_memory};

/// The threads run ahead of the caller by a batch each, and end when this is dropped.
pub struct ParallelBatches {
    batches: Receiver<Result<Batch, OutOfMemory>>,
    shared: Arc<Shared>,
    /// Once it has failed, it must not seem to have ended.
    has_failed: bool,
}

struct Shared {
    query: Query,
    planner: Planner,
    size: usize,
    prepare: fn(&Vec<i32>),
    watch: Watch,
    /// Empty batches that have room.
    spares: Mutex<Vec<Batch>>,
}

type Sender = SyncSender<Result<Batch, OutOfMemory>>;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl ParallelBatches {
    /// Batches of `size` results, but for the last. `prepare` is shown the room of their values.
    pub fn start(
        (query, planner): (Query, Planner),
        (size, threads): (usize, usize),
        prepare: fn(&Vec<i32>),
    ) -> std::io::Result<Self> {
        let (watch, spares) = Default::default();
        let shared = Arc::new(Shared { query, planner, size, prepare, watch, spares });
        let ((sender, batches), own) = (sync_channel(1), Arc::clone(&shared));
        std::thread::Builder::new().name("beadstring".to_owned()).spawn(move || {
            // If nobody waits for batches any more, there is nothing left to do.
            if let Err(error) = own.run(threads, &sender) {
                drop(sender.send(Err(error)));
            }
        })?;
        Ok(Self { batches, shared, has_failed: false })
    }

    /// Waits for a batch. `None` if the time was not enough, and `Ok(None)` after the last.
    pub fn wait(&mut self, time: Duration) -> Option<Result<Option<Batch>, OutOfMemory>> {
        match self.batches.recv_timeout(time) {
            Ok(Ok(batch)) if !self.has_failed => Some(Ok(Some(batch))),
            Err(RecvTimeoutError::Timeout) if !self.has_failed => None,
            Err(RecvTimeoutError::Disconnected) if !self.has_failed => Some(Ok(None)),
            _ => {
                self.has_failed = true;
                Some(Err(OutOfMemory))
            }
        }
    }

    /// Has a later batch made in the room of an empty one.
    pub fn reuse(&self, empty: Batch) {
        if let Ok(mut spares) = self.shared.spares.try_lock() {
            spares.extend((empty.values.capacity() > 0).then_some(empty));
        }
    }
}

impl Drop for ParallelBatches {
    fn drop(&mut self) {
        self.shared.watch.stop();
    }
}

impl Shared {
    fn run(&self, threads: usize, sender: &Sender) -> Result<(), OutOfMemory> {
        ensure_memory((threads + 1).saturating_mul(self.query.search_bytes()))?;
        let Ok(parts) = self.parts(threads) else { return Ok(()) };
        let taken = AtomicUsize::new(0);
        let work = || {
            let rest = self.work(|| parts.get(taken.fetch_add(1, Relaxed)), sender);
            rest.inspect_err(|_| self.watch.stop())
        };
        let rests = std::thread::scope(|scope| {
            // A thread that cannot be started leaves its parts to the others.
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..threads.min(parts.len())).filter_map(start).collect();
            let own = work();
            let others = others.into_iter().map(|thread| thread.join().unwrap_or(Err(OutOfMemory)));
            others.chain([own]).collect::<Result<Vec<_>, _>>()
        })?;
        self.send_joined(rests, sender)
    }

    /// The whole query, if a short try lists it all.
    fn parts(&self, threads: usize) -> Result<Vec<Part>, Stopped> {
        let mut search = Search::planned(self.query.clone(), self.planner);
        while self.planner.lists_first() && search.steps() + search.stretch() < 4 * BRIEF {
            if search.advance() == Step::Done {
                return Ok(vec![self.query.part.clone()]);
            }
        }
        let parts = self.planner.parts(&self.query, threads, false, &self.watch)?;
        Ok(parts.into_iter().map(|(part, _)| part).collect())
    }

    /// Sends full batches, and returns the results that are left over.
    fn work<'a>(
        &self,
        next_part: impl Fn() -> Option<&'a Part>,
        sender: &Sender,
    ) -> Result<Batch, OutOfMemory> {
        let search =
            |part: &Part| Search::planned(self.query.clone().within(part.clone()), self.planner);
        let Some(first) = next_part() else { return Ok(Batch::default()) };
        let mut batches = Batches::new(search(first), self.size);
        batches.prepare = self.prepare;
        while self.watch.check().is_ok() {
            batches.reuse(|| {
                self.spares.lock().ok().and_then(|mut spares| spares.pop()).unwrap_or_default()
            });
            match batches.fill()? {
                Step::Found => drop(sender.send(Ok(batches.take()))),
                Step::Paused => ensure_memory(batches.search().bytes_wanted())?,
                Step::Done => match next_part() {
                    Some(part) => batches.go_on_with(search(part)),
                    None => break,
                },
            }
        }
        Ok(batches.take())
    }

    /// Sends the results of several short batches as full ones, and one last.
    fn send_joined(&self, mut rests: Vec<Batch>, sender: &Sender) -> Result<(), OutOfMemory> {
        rests.retain(|rest| rest.offsets.len() > 1);
        rests.sort_by_key(|rest| rest.values.len());
        let Some(mut batch) = rests.pop() else { return Ok(()) };
        for rest in &rests {
            for ends in rest.offsets.windows(2) {
                if batch.offsets.len() > self.size {
                    let next = Batch { values: Vec::new(), offsets: vec![0] };
                    drop(sender.send(Ok(std::mem::replace(&mut batch, next))));
                }
                batch.values.try_reserve((ends[1] - ends[0]) as usize)?;
                batch.offsets.try_reserve(1)?;
                batch.values.extend(&rest.values[ends[0] as usize..ends[1] as usize]);
                batch.offsets.push(batch.values.len() as i64);
            }
        }
        drop(sender.send(Ok(batch)));
        Ok(())
    }
}

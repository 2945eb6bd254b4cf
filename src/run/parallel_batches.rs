//! Batches from several threads, which take parts of the query as they come free.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::ScopedJoinHandle;
use std::time::Duration;

use super::{Batch, Batches, Search};
use crate::plan::Planner;
use crate::query::{Part, Query};
use crate::split::Parts;
use crate::work::{Failure, Received, Receiver, Step, Watch, channel, ensure_memory};

/// One thread holds back at most so many items while another splits the query.
const MOST_HELD: usize = 1 << 23;

/// The threads run ahead of the caller by a batch each, and end when this is dropped.
pub struct ParallelBatches {
    batches: Receiver<Result<Batch, Failure>>,
    shared: Arc<Shared>,
    /// Once it has failed, it must not seem to have ended.
    failure: Option<Failure>,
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

type Sender = crate::work::Sender<Result<Batch, Failure>>;

impl ParallelBatches {
    /// Batches of `size` results, but for the last. `prepare` is shown the room of their values,
    /// and the first are made in the room of the `spares`.
    pub fn start(
        (query, planner): (Query, Planner),
        (size, threads): (usize, usize),
        (prepare, spares): (fn(&Vec<i32>), Vec<Batch>),
    ) -> std::io::Result<Self> {
        let (watch, spares) = (Watch::default(), Mutex::new(spares));
        let shared = Arc::new(Shared { query, planner, size, prepare, watch, spares });
        let ((sender, batches), own) = (channel(), Arc::clone(&shared));
        std::thread::Builder::new().name("beadstring".to_owned()).spawn(move || {
            if let Err(failure) = Failure::catch(|| own.run(threads, &sender)) {
                sender.send(Err(failure));
            }
        })?;
        Ok(Self { batches, shared, failure: None })
    }

    /// Waits for a batch. `None` if the time was not enough, and `Ok(None)` after the last.
    pub fn wait(&mut self, time: Duration) -> Option<Result<Option<Batch>, Failure>> {
        if let Some(failure) = &self.failure {
            return Some(Err(failure.clone()));
        }
        match self.batches.receive(time) {
            Received::Item(Ok(batch)) => Some(Ok(Some(batch))),
            Received::Item(Err(failure)) => Some(Err(self.failure.insert(failure).clone())),
            Received::NothingYet => None,
            Received::Closed => Some(Ok(None)),
        }
    }

    /// Has a later batch made in the room of an empty one.
    pub fn reuse(&self, empty: Batch) {
        self.shared.reuse(empty);
    }
}

impl Drop for ParallelBatches {
    fn drop(&mut self) {
        self.shared.watch.stop();
    }
}

impl Shared {
    fn run(&self, threads: usize, sender: &Sender) -> Result<(), Failure> {
        ensure_memory((threads + 1).saturating_mul(self.query.search_bytes()))?;
        let parts = self.list_or_split(threads, sender)?;
        let taken = AtomicUsize::new(0);
        let work = || {
            let next_part = || parts.get(taken.fetch_add(1, Relaxed));
            let Some(first) = next_part() else { return Ok(Batch::default()) };
            let rest = Failure::catch(|| self.work(self.batches(first), next_part, sender));
            rest.inspect_err(|_| self.watch.stop())
        };
        let rests = std::thread::scope(|scope| {
            // A thread that cannot be started leaves its parts to the others.
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..threads.min(parts.len())).filter_map(start).collect();
            let own = work();
            let others = others.into_iter().map(joined);
            others.chain([own]).collect::<Result<Vec<_>, _>>()
        })?;
        self.send_joined(rests, sender)
    }

    /// Lists the whole query while another thread splits it, so that a small one loses no time. If
    /// it is far from the end when the parts are ready, it drops its results and returns those.
    fn list_or_split(&self, threads: usize, sender: &Sender) -> Result<Vec<Part>, Failure> {
        let (mut batches, mut held, mut items) = (self.batches(&self.query.part), Vec::new(), 0);
        let (watch, mut step) = (Watch::default(), Ok(Step::Paused));
        let parts = std::thread::scope(|scope| {
            let split = || self.planner.parts(&self.query, threads, false, &watch);
            let splitting = std::thread::Builder::new().spawn_scoped(scope, split).ok()?;
            while !splitting.is_finished() {
                if !matches!(step, Ok(Step::Found | Step::Paused)) || self.watch.check().is_err() {
                    watch.stop();
                    break;
                } else if items > MOST_HELD || !self.planner.lists_first() {
                    std::thread::sleep(Duration::from_millis(1));
                } else {
                    step = Failure::catch(|| self.fill(&mut batches));
                    held.extend(
                        (step == Ok(Step::Found))
                            .then(|| batches.take())
                            .inspect(|batch| items += batch.values.len() + batch.offsets.len()),
                    );
                }
            }
            joined(splitting).ok()
        });
        let step = step?;
        let listed = (held.len().saturating_mul(self.size) + batches.len()) as f64;
        let is_far = |parts: &Parts| parts.results.is_none_or(|all| 4.0 * listed < all);
        if let Some(parts) = parts.filter(|parts| step != Step::Done && is_far(parts)) {
            for mut batch in held.into_iter().chain([batches.take()]).take(2 * threads) {
                batch.values.clear();
                batch.offsets.clear();
                self.reuse(batch);
            }
            return Ok(parts.list.into_iter().map(|(part, _)| part).collect());
        }
        held.into_iter().for_each(|batch| sender.send(Ok(batch)));
        let rest = self.work(batches, || None, sender)?;
        self.send_joined(vec![rest], sender).map(|()| Vec::new())
    }

    fn search(&self, part: &Part) -> Search {
        Search::planned(self.query.clone().within(part.clone()), self.planner)
    }

    fn batches(&self, part: &Part) -> Batches {
        let mut batches = Batches::new(self.search(part), self.size);
        batches.prepare = self.prepare;
        batches
    }

    fn fill(&self, batches: &mut Batches) -> Result<Step, Failure> {
        batches.reuse(|| {
            self.spares.lock().ok().and_then(|mut spares| spares.pop()).unwrap_or_default()
        });
        let step = batches.fill()?;
        ensure_memory(if step == Step::Paused { batches.search().bytes_wanted() } else { 0 })?;
        Ok(step)
    }

    fn reuse(&self, empty: Batch) {
        if let Ok(mut spares) = self.spares.try_lock() {
            spares.extend((empty.values.capacity() > 0).then_some(empty));
        }
    }

    /// Sends full batches, and returns the results that are left over.
    fn work<'a>(
        &self,
        mut batches: Batches,
        next_part: impl Fn() -> Option<&'a Part>,
        sender: &Sender,
    ) -> Result<Batch, Failure> {
        while self.watch.check().is_ok() {
            match self.fill(&mut batches)? {
                Step::Found => sender.send(Ok(batches.take())),
                Step::Paused => {}
                Step::Done => match next_part() {
                    Some(part) => batches.go_on_with(self.search(part)),
                    None => break,
                },
            }
        }
        Ok(batches.take())
    }

    /// Sends the results of several short batches as full ones, and one last.
    fn send_joined(&self, mut rests: Vec<Batch>, sender: &Sender) -> Result<(), Failure> {
        rests.retain(|rest| rest.offsets.len() > 1);
        rests.sort_by_key(|rest| rest.values.len());
        let Some(mut batch) = rests.pop() else { return Ok(()) };
        for rest in &rests {
            for ends in rest.offsets.windows(2) {
                if batch.offsets.len() > self.size {
                    let next = Batch { values: Vec::new(), offsets: vec![0] };
                    sender.send(Ok(std::mem::replace(&mut batch, next)));
                }
                batch.values.try_reserve((ends[1] - ends[0]) as usize)?;
                batch.offsets.try_reserve(1)?;
                batch.values.extend(&rest.values[ends[0] as usize..ends[1] as usize]);
                batch.offsets.push(batch.values.len() as i64);
            }
        }
        sender.send(Ok(batch));
        Ok(())
    }
}

/// The answer of a thread. Its panic goes on in this one.
fn joined<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Graph, Vertex};
    use crate::plan::Method;
    use crate::query::Goal;

    fn outcome(planner: Planner, prepare: fn(&Vec<i32>)) -> Result<(), Failure> {
        let pairs = (0..12).flat_map(|u| (0..u).map(move |v| [u, v].map(Vertex)));
        let query = Query::new(Graph::new(12, pairs.collect()).unwrap().into(), Goal::Cycles);
        let mut batches =
            ParallelBatches::start((query.unwrap(), planner), (1 << 16, 2), (prepare, Vec::new()))
                .unwrap();
        loop {
            match batches.wait(Duration::from_secs(1)) {
                Some(Ok(None)) => return Ok(()),
                Some(Err(failure)) => {
                    assert!(matches!(batches.wait(Duration::ZERO), Some(Err(_))));
                    return Err(failure);
                }
                Some(Ok(Some(_))) | None => {}
            }
        }
    }

    #[test]
    fn a_panic_on_any_thread_is_told() {
        // Only the thread that coordinates has a name.
        let on_that = |_: &Vec<i32>| assert!(std::thread::current().name().is_none(), "planted");
        let on_another = |_: &Vec<i32>| assert!(std::thread::current().name().is_some(), "planted");
        let splits_at_once = Planner::default().forcing(&[Method::Optimal]);
        let planted = Err(Failure::Panic("planted".to_owned()));
        assert_eq!(outcome(Planner::default(), on_that), planted);
        assert_eq!(outcome(splits_at_once, on_that), planted);
        assert_eq!(outcome(splits_at_once, on_another), planted);
    }
}

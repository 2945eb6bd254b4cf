//! The parts of a job, which threads take as they come free.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::halt::{Halt, Stopped};
use super::resources::Resources;
use super::watch::Watch;

/// Does one part after another.
pub trait Worker<P>: Send {
    /// Works until a pause, and says whether its part is done. So it is if it has none.
    fn work(&mut self, watch: &Watch) -> bool;

    fn start(&mut self, part: &P);

    /// All the steps that it has taken.
    fn steps(&self) -> u64;

    /// Why the whole job must end, if it must.
    fn halt(&self) -> Option<Halt> {
        None
    }
}

pub struct PartQueue<P> {
    parts: Vec<P>,
    taken: AtomicUsize,
}

impl<P: Sync> PartQueue<P> {
    pub fn new(parts: Vec<P>) -> Self {
        Self { parts, taken: AtomicUsize::new(0) }
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    pub fn fraction_taken(&self) -> f64 {
        self.taken.load(Relaxed).min(self.len()) as f64 / (self.len() + 1) as f64
    }

    /// Keeps a worker busy for about so many steps. Says whether there is nothing left for it.
    pub fn serve(
        &self,
        worker: &mut dyn Worker<P>,
        steps: u64,
        watch: &Watch,
    ) -> Result<bool, Stopped> {
        let end = worker.steps().saturating_add(steps);
        while worker.steps() < end {
            watch.check()?;
            if worker.work(watch) {
                match self.parts.get(self.taken.fetch_add(1, Relaxed)) {
                    Some(part) => worker.start(part),
                    None => return Ok(true),
                }
            }
        }
        Ok(false)
    }

    /// The same for several workers, on the threads of the current pool.
    pub fn serve_all(
        &self,
        workers: &mut [impl Worker<P>],
        steps: u64,
        watch: &Watch,
    ) -> Result<bool, Stopped> {
        let busy =
            in_parallel(workers, &|worker| (self.serve(worker, steps, watch) != Ok(true)).into());
        if busy == 0 { Ok(true) } else { watch.check().map(|()| false) }
    }

    /// Serves them until all parts are done, and tells of their steps now and then.
    pub fn serve_to_end(
        &self,
        workers: &mut [impl Worker<P>],
        resources: &mut Resources,
    ) -> Result<(), Halt> {
        /// The steps of each thread between two polls.
        const TURN: u64 = 1 << 21;
        let mut told = 0;
        loop {
            let is_done = self.serve_all(workers, TURN, resources.watch)?;
            if let Some(halt) = workers.iter().find_map(Worker::halt) {
                return Err(halt);
            }
            let steps: u64 = workers.iter().map(Worker::steps).sum();
            resources.report(self.fraction_taken());
            (resources.poll)(steps - told)?;
            told = steps;
            if is_done {
                return Ok(());
            }
        }
    }
}

/// Does `work` on each item, on the threads of the current pool, and adds up what that returns. One
/// item needs no pool.
pub fn in_parallel<T: Send>(items: &mut [T], work: &(dyn Fn(&mut T) -> u64 + Sync)) -> u64 {
    if items.len() <= 1 {
        return items.iter_mut().map(work).sum();
    }
    let (first, second) = items.split_at_mut(items.len() / 2);
    both(&mut || in_parallel(first, work), &mut || in_parallel(second, work))
}

/// This is not generic, so that the thread pool's code is compiled once.
fn both(first: &mut (dyn FnMut() -> u64 + Send), second: &mut (dyn FnMut() -> u64 + Send)) -> u64 {
    let (first, second) = rayon::join(first, second);
    first + second
}

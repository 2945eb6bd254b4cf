//! A channel that holds one item, with a receiver that waits for a limited time.
//!
//! Those of the standard library park the thread. On macOS that takes a semaphore of libdispatch,
//! which traps in a forked child (rust-lang/rust#102773). A condition variable does not.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

struct Channel<T> {
    slot: Mutex<Slot<T>>,
    changed: Condvar,
}

struct Slot<T> {
    item: Option<T>,
    /// False once either side has been dropped.
    is_open: bool,
}

/// Threads share the one sender by reference.
pub struct Sender<T>(Arc<Channel<T>>);

pub struct Receiver<T> {
    channel: Arc<Channel<T>>,
    process: u32,
}

pub enum Received<T> {
    Item(T),
    NothingYet,
    /// The sender has been dropped, and all its items were taken.
    Closed,
}

pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let slot = Mutex::new(Slot { item: None, is_open: true });
    let channel = Arc::new(Channel { slot, changed: Condvar::new() });
    (Sender(Arc::clone(&channel)), Receiver { channel, process: std::process::id() })
}

impl<T> Channel<T> {
    fn lock(&self) -> MutexGuard<'_, Slot<T>> {
        self.slot.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close(&self) {
        self.lock().is_open = false;
        self.changed.notify_all();
    }
}

impl<T> Sender<T> {
    /// Waits for room. If the receiver is gone, the item is dropped.
    pub fn send(&self, item: T) {
        let is_full = |slot: &mut Slot<T>| slot.is_open && slot.item.is_some();
        let waited = self.0.changed.wait_while(self.0.lock(), is_full);
        waited.unwrap_or_else(PoisonError::into_inner).item = Some(item);
        self.0.changed.notify_all();
    }
}

impl<T> Receiver<T> {
    pub fn receive(&self, patience: Duration) -> Received<T> {
        let is_empty = |slot: &mut Slot<T>| slot.is_open && slot.item.is_none();
        let waited =
            self.channel.changed.wait_timeout_while(self.channel.lock(), patience, is_empty);
        let (mut slot, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let received = match slot.item.take() {
            Some(item) => Received::Item(item),
            None if slot.is_open => Received::NothingYet,
            None => Received::Closed,
        };
        drop(slot);
        self.channel.changed.notify_all();
        received
    }

    /// Whether this is a forked child of the process that made it. The sender is not there, and may
    /// have left the lock held.
    pub fn is_forked(&self) -> bool {
        self.process != std::process::id()
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        if !self.is_forked() {
            self.channel.close();
        }
    }
}

//! Arrays that earlier searches of a graph have used, so that a local query need not make its own.

use std::sync::Mutex;

use super::ids::Vertex;

#[derive(Debug, Default)]
pub struct Buffers {
    pub by_edges: Pool<[u32; 2]>,
    /// These two are all 0 between uses.
    pub by_weight: Pool<u64>,
    pub places: Pool<u32>,
    /// These are written before they are read, and need not be blank.
    pub numbers: Pool<Vertex>,
}

#[derive(Debug, Default)]
pub struct Pool<T>(Mutex<Vec<Vec<T>>>);

impl<T: Clone> Pool<T> {
    /// Never waits: the lock may be held by a thread that a `fork` left behind.
    pub fn take(&self, len: usize, blank: T) -> Vec<T> {
        self.0.try_lock().ok().and_then(|mut pool| pool.pop()).unwrap_or_else(|| vec![blank; len])
    }

    pub fn put(&self, buffer: Vec<T>) {
        if let Ok(mut pool) = self.0.try_lock() {
            pool.push(buffer);
        }
    }
}

impl Clone for Buffers {
    fn clone(&self) -> Self {
        Self::default()
    }
}

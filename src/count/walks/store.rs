//! Keeps the values that have been found, while there is room. The others are found again.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::work::GaveUp;

pub struct Store<K, V> {
    /// Each with its memory.
    values: FxHashMap<K, (Arc<V>, usize)>,
    bytes: usize,
    most_bytes: usize,
}

impl<K: Eq + Hash, V> Store<K, V> {
    pub fn new(most_bytes: usize) -> Self {
        Self { values: FxHashMap::default(), bytes: 0, most_bytes }
    }

    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        self.values.get(key).map(|(value, _)| Arc::clone(value))
    }

    /// If need be, it forgets all that nothing else holds.
    pub fn make_room(&mut self, bytes: usize) -> Result<(), GaveUp> {
        if self.bytes.saturating_add(bytes) > self.most_bytes {
            self.values.retain(|_, (value, _)| Arc::strong_count(value) > 1);
            self.bytes = self.values.values().map(|&(_, bytes)| bytes).sum();
        }
        let fits = self.bytes.saturating_add(bytes) <= self.most_bytes;
        if fits { Ok(()) } else { Err(GaveUp::NoRoom) }
    }

    pub fn put(&mut self, key: K, value: V, bytes: usize) -> Result<Arc<V>, GaveUp> {
        self.make_room(bytes)?;
        let value = Arc::new(value);
        self.values.insert(key, (Arc::clone(&value), bytes));
        self.bytes += bytes;
        Ok(value)
    }
}

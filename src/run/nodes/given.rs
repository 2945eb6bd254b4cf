//! The results that a race has given, so that none is given twice.

use rustc_hash::FxHashSet;

use crate::query::Reading;

/// About the memory that it takes to remember some results, with so many items in all.
pub fn bytes_to_remember(results: u64, items: u64) -> usize {
    (96 * results + 4 * items) as usize
}

/// If results come in order, only those of the last weight are kept. Else all have one weight.
pub struct Given {
    weight: i128,
    results: FxHashSet<Box<[u32]>>,
    /// The start and the darts of the last result. Plain numbers are hashed many at a time.
    key: Vec<u32>,
    pub bytes: usize,
    /// Once one runner goes on alone, results are only taken out.
    pub is_closed: bool,
}

impl Given {
    pub fn new() -> Self {
        Self {
            weight: i128::MIN,
            results: FxHashSet::default(),
            key: Vec::new(),
            bytes: 0,
            is_closed: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.results.is_empty()
    }

    /// Notes a result, and says whether it has yet to be given.
    pub fn admits(&mut self, result: &Reading, weight: i128) -> bool {
        if weight > self.weight {
            self.weight = weight;
            self.results.clear();
            self.bytes = 0;
        }
        if weight < self.weight {
            return false;
        }
        self.key.clear();
        self.key.push(result.start.0);
        self.key.extend(result.darts.iter().map(|dart| dart.0));
        let key = &self.key[..];
        if self.is_closed {
            !self.results.remove(key)
        } else if self.results.contains(key) {
            false
        } else {
            self.bytes += bytes_to_remember(1, result.darts.len() as u64);
            self.results.insert(key.into())
        }
    }
}

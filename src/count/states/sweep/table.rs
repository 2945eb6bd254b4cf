//! The states of one level, and the hash index that finds a state by its key.
//!
//! A sweep spends most of its time here, waiting for memory. The index is not a library's because
//! it must be asked for many places ahead of their use, so that they arrive together.

use crate::count::by_length::ByLength;
use crate::count::semiring::Semiring;

/// Some states of one level, in the order in which they were met.
#[derive(Clone, Default)]
pub struct Table<S> {
    /// Probed linearly, and at most half full. Its size is a power of two. An entry is 0, or has 1
    /// more than a state's place in the bits below that size, and bits of its hash above them.
    index: Vec<u32>,
    pub keys: Vec<u64>,
    pub values: Vec<ByLength<S>>,
    pub heap_bytes: usize,
}

impl<S: Semiring> Table<S> {
    /// Finds the place of the state with each of these keys, which come with their hashes. A new
    /// state has no results yet.
    #[inline(always)]
    pub fn place_all<'k>(
        &mut self,
        width: usize,
        keys: impl ExactSizeIterator<Item = (&'k [u64], u64)> + Clone,
        places: &mut Vec<u32>,
    ) {
        let size = 2 * (self.values.len() + keys.len());
        if self.index.len() < size {
            self.reindex(width, size.next_power_of_two());
        }
        let index = &mut self.index[..];
        let known = &mut self.keys;
        let mask = index.len() - 1;
        let mut count = self.values.len() as u32;
        std::hint::black_box(
            keys.clone().fold(0, |sum, (_, code)| sum | index[code as usize & mask]),
        );
        places.clear();
        for (key, code) in keys {
            let tag = code as u32 & !(mask as u32);
            let mut i = code as usize & mask;
            places.push(loop {
                if index[i] == 0 {
                    known.extend_from_slice(key);
                    count += 1;
                    index[i] = tag | count;
                    break count - 1;
                }
                let place = (index[i] ^ tag).wrapping_sub(1) as usize;
                if place < mask && (0..width).all(|word| known[place * width + word] == key[word]) {
                    break place as u32;
                }
                i = (i + 1) & mask;
            });
        }
        self.values.resize_with(count as usize, ByLength::default);
    }

    #[cold]
    fn reindex(&mut self, width: usize, size: usize) {
        self.index = vec![0; size];
        for (key, entry) in self.keys.chunks_exact(width).zip(1..) {
            let code = hash(key);
            let mask = size - 1;
            let mut i = code as usize & mask;
            while self.index[i] != 0 {
                i = (i + 1) & mask;
            }
            self.index[i] = code as u32 & !(mask as u32) | entry;
        }
    }

    #[inline(always)]
    pub fn key(&self, place: usize, width: usize) -> &[u64] {
        &self.keys[place * width..][..width]
    }

    /// Drops all states, and says whether they were enough to be worth the memory, which it keeps.
    pub fn clear(&mut self) -> bool {
        let was_used = 16 * self.values.len() >= self.index.len();
        self.index.fill(0);
        self.keys.clear();
        self.values.clear();
        self.heap_bytes = 0;
        was_used
    }

    pub fn bytes(&self) -> usize {
        let values = self.values.capacity() * size_of::<ByLength<S>>();
        4 * self.index.len() + 8 * self.keys.capacity() + values + self.heap_bytes
    }
}

#[inline(always)]
pub fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |code: u64, &word| {
        let product = u128::from(code ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

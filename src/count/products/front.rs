//! A sparse vector that is added to in any order, and read from its lowest node up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What is known of the paths to a node. The default is that there are none.
pub trait Entry: Clone + Default + Send + Sync {
    /// How many numbers it has. With none, its paths have all become too long.
    fn size(&self) -> usize;
}

/// Its time follows the nodes that are touched, and not those that there are.
pub struct Front<E> {
    entries: Vec<E>,
    /// A bit for each node that has been touched, and the words that have one.
    words: Vec<u64>,
    waiting: BinaryHeap<Reverse<u32>>,
}

impl<E: Entry> Front<E> {
    pub fn new(node_count: usize) -> Self {
        Self {
            entries: vec![E::default(); node_count],
            words: vec![0; node_count.div_ceil(64)],
            waiting: BinaryHeap::new(),
        }
    }

    /// Adds some paths as they go on by each of some links. Returns by how much its memory grew.
    #[inline(always)]
    pub fn add<F>(&mut self, paths: &E, links: &[(u32, F)]) -> usize
    where
        E: Times<F>,
    {
        let entries = &mut self.entries[..];
        let words = &mut self.words[..];
        let mut bytes = 0;
        for (node, factor) in links {
            let entry = &mut entries[*node as usize];
            let word = &mut words[*node as usize / 64];
            if *word == 0 {
                self.waiting.push(Reverse(node / 64));
            }
            *word |= 1 << (node % 64);
            bytes += entry.add_times(paths, factor);
        }
        bytes
    }

    /// Takes out the lowest node.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(u32, E)> {
        let &Reverse(place) = self.waiting.peek()?;
        let word = &mut self.words[place as usize];
        let node = 64 * place + word.trailing_zeros();
        *word &= *word - 1;
        if *word == 0 {
            self.waiting.pop();
        }
        Some((node, std::mem::take(&mut self.entries[node as usize])))
    }
}

/// An entry that links with a factor of the type `F` take on.
pub trait Times<F>: Entry {
    /// Adds the paths of `other` as they go on. Returns by how much its memory grew.
    fn add_times(&mut self, other: &Self, factor: &F) -> usize;
}

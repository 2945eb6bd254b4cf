//! A sparse vector that is added to in any order, and read from its lowest node up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Its time follows the nodes that are touched, and not those that there are.
pub struct Front<E> {
    entries: Vec<E>,
    /// A bit for each node that has been touched, and the words that have one.
    words: Vec<u64>,
    waiting: BinaryHeap<Reverse<u32>>,
}

impl<E: Clone + Default> Front<E> {
    pub fn new(node_count: usize) -> Self {
        Self {
            entries: vec![E::default(); node_count],
            words: vec![0; node_count.div_ceil(64)],
            waiting: BinaryHeap::new(),
        }
    }

    #[inline(always)]
    pub fn touch(&mut self, node: u32) -> &mut E {
        let word = &mut self.words[node as usize / 64];
        if *word == 0 {
            self.waiting.push(Reverse(node / 64));
        }
        *word |= 1 << (node % 64);
        &mut self.entries[node as usize]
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

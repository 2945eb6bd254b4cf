//! A sparse vector that is added to in any order, and read from its lowest node up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Its time follows the nodes that are touched, and not those that there are.
pub struct Front<V> {
    values: Vec<V>,
    /// A bit for each node that has been touched, and the words that have one.
    words: Vec<u64>,
    waiting: BinaryHeap<Reverse<u32>>,
}

impl<V: Clone + Default> Front<V> {
    pub fn new(node_count: usize) -> Self {
        Self {
            values: vec![V::default(); node_count],
            words: vec![0; node_count.div_ceil(64)],
            waiting: BinaryHeap::new(),
        }
    }

    #[inline]
    pub fn at(&mut self, node: u32) -> &mut V {
        let word = &mut self.words[node as usize / 64];
        if *word == 0 {
            self.waiting.push(Reverse(node / 64));
        }
        *word |= 1 << (node % 64);
        &mut self.values[node as usize]
    }

    /// Takes out the lowest node.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, V)> {
        let &Reverse(place) = self.waiting.peek()?;
        let word = &mut self.words[place as usize];
        let node = 64 * place + word.trailing_zeros();
        *word &= *word - 1;
        if *word == 0 {
            self.waiting.pop();
        }
        Some((node, std::mem::take(&mut self.values[node as usize])))
    }
}

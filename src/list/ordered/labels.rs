//! The labels of a search for the lightest way within some limits (Joksch, 1966).
//!
//! A *label* is a way to a spot, with its weight and what it leaves of each limit. Labels are taken
//! in order of weight, so one is *dominated* if an earlier one at its spot has left as much of each.
//! A way that comes back to a spot is dominated by its own start, so no way that is found does that.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::Dart;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Label {
    spot: u32,
    /// The label that it goes on from, and by which dart.
    before: u32,
    dart: Dart,
    /// Once it is taken: the next label of its spot's front.
    next_in_front: u32,
}

#[derive(Default)]
pub struct Labels {
    all: Vec<Label>,
    /// For each label, a number for each limit.
    left: Vec<u64>,
    limit_count: usize,
    /// Among equal keys the latest goes first, which heads straight for the target.
    heap: BinaryHeap<(Reverse<i128>, u32)>,
    /// For each spot: one more than the first label of its *front*, which has the labels that were
    /// taken, but for those that leave no more of any limit than a later one.
    fronts: Vec<u32>,
    /// The labels that were compared since this was last taken.
    pub steps: usize,
}

impl Labels {
    /// Starts afresh with one label.
    pub fn restart(&mut self, spot_count: usize, spot: u32, key: i128, left: &[u64]) {
        for label in self.all.drain(..) {
            self.fronts[label.spot as usize] = 0;
        }
        if self.fronts.is_empty() {
            self.fronts = vec![0; spot_count];
        }
        self.left.clear();
        self.heap.clear();
        self.limit_count = left.len();
        self.offer(NONE, Dart(0), spot, key, left);
    }

    #[inline]
    pub fn left(&self, label: u32) -> &[u64] {
        &self.left[label as usize * self.limit_count..][..self.limit_count]
    }

    /// Adds the label that goes on from another by a dart, unless it is dominated.
    #[inline]
    pub fn offer(&mut self, before: u32, dart: Dart, spot: u32, key: i128, left: &[u64]) {
        let (is_dominated, steps) = self.is_dominated(spot, left);
        self.steps += steps;
        if !is_dominated {
            self.heap.push((Reverse(key), self.all.len() as u32));
            self.all.push(Label { spot, before, dart, next_in_front: NONE });
            self.left.extend(left);
        }
    }

    /// The label of the least key that is not dominated, with its spot and that key.
    #[inline]
    pub fn take(&mut self) -> Option<(u32, u32, i128)> {
        loop {
            let (Reverse(key), label) = self.heap.pop()?;
            let spot = self.all[label as usize].spot;
            let (is_dominated, steps) = self.is_dominated(spot, self.left(label));
            self.steps += 4 + steps;
            if !is_dominated {
                self.add_to_front(spot, label);
                return Some((label, spot, key));
            }
        }
    }

    /// Adds the darts of a label's way.
    pub fn append_way(&self, mut label: u32, darts: &mut Vec<Dart>) {
        let known = darts.len();
        while self.all[label as usize].before != NONE {
            darts.push(self.all[label as usize].dart);
            label = self.all[label as usize].before;
        }
        darts[known..].reverse();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.all) + size_of_val(&*self.left) + 32 * self.heap.len()
    }

    /// Returns the steps taken too.
    #[inline]
    fn is_dominated(&self, spot: u32, left: &[u64]) -> (bool, usize) {
        let mut rival = self.fronts[spot as usize].wrapping_sub(1);
        let mut steps = 0;
        while rival != NONE && !covers(self.left(rival), left) {
            rival = self.all[rival as usize].next_in_front;
            steps += 1;
        }
        (rival != NONE, steps)
    }

    #[inline]
    fn add_to_front(&mut self, spot: u32, label: u32) {
        let first = std::mem::replace(&mut self.fronts[spot as usize], label + 1);
        let mut last = label;
        let mut other = first.wrapping_sub(1);
        while other != NONE {
            if !covers(self.left(label), self.left(other)) {
                self.all[last as usize].next_in_front = other;
                last = other;
            }
            other = self.all[other as usize].next_in_front;
        }
        self.all[last as usize].next_in_front = NONE;
    }
}

#[inline]
fn covers(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one >= other)
}

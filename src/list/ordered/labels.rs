//! The labels of a search for the lightest way within some limits (Joksch, 1966).
//!
//! A *label* is a way to a spot, with its weight and what it leaves of each limit. It is
//! *dominated* if one that was taken earlier at its spot is as light, and has left as much of each.
//! A way that comes back to a spot is dominated by its own start, so no way that is found does
//! that.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::Dart;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Label {
    pub spot: u32,
    pub weight: i128,
    /// The label that it goes on from, and by which dart.
    pub before: u32,
    pub dart: Dart,
}

impl Label {
    pub fn first(spot: u32) -> Self {
        Self { spot, weight: 0, before: NONE, dart: Dart(0) }
    }
}

/// The labels that were taken at a spot, but for those that a later one makes needless.
#[derive(Default)]
struct Front {
    weights: Vec<i128>,
    left: Vec<u64>,
}

impl Front {
    /// Whether one of them is as light as this, and leaves as much.
    #[inline]
    fn dominates(&self, weight: i128, left: &[u64]) -> bool {
        let mut all = self.left.chunks_exact(left.len()).zip(&self.weights).rev();
        all.any(|(own_left, &own_weight)| covers(own_left, left) & (own_weight <= weight))
    }

    /// Adds one in the place of the latest ones that it dominates.
    #[inline]
    fn add(&mut self, weight: i128, left: &[u64]) {
        while self.weights.last().is_some_and(|&last| weight <= last)
            && covers(left, &self.left[self.left.len() - left.len()..])
        {
            self.weights.pop();
            self.left.truncate(self.left.len() - left.len());
        }
        self.weights.push(weight);
        self.left.extend(left);
    }
}

#[inline]
fn covers(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).fold(true, |all, (one, other)| all & (one >= other))
}

#[derive(Default)]
pub struct Labels {
    all: Vec<Label>,
    /// For each label, a number for each limit.
    left: Vec<u64>,
    limit_count: usize,
    /// Among equal keys the latest goes first, which heads straight for the target.
    heap: BinaryHeap<(Reverse<i128>, u32)>,
    /// The first front is empty. Each spot has the number of its own, or else 0.
    fronts: Vec<Front>,
    front_of: Vec<u32>,
    /// True if the labels of a spot are taken in order of weight, which then need not be compared.
    come_by_weight: bool,
    /// The labels that were compared since this was last taken.
    pub steps: usize,
}

impl Labels {
    /// Starts afresh.
    pub fn restart(&mut self, spot_count: usize, come_by_weight: bool) {
        for label in self.all.drain(..) {
            self.front_of[label.spot as usize] = 0;
        }
        if self.front_of.is_empty() {
            self.front_of = vec![0; spot_count];
        }
        self.fronts = vec![Front::default()];
        self.left.clear();
        self.heap.clear();
        self.come_by_weight = come_by_weight;
    }

    #[inline]
    pub fn get(&self, label: u32) -> Label {
        self.all[label as usize]
    }

    #[inline]
    pub fn left(&self, label: u32) -> &[u64] {
        &self.left[label as usize * self.limit_count..][..self.limit_count]
    }

    /// Adds a label unless it is dominated. No way that goes on from it weighs less than its key.
    #[inline]
    pub fn offer(&mut self, label: Label, key: i128, left: &[u64]) {
        self.limit_count = left.len();
        let (is_dominated, steps) = self.is_dominated(label, left);
        self.steps += steps;
        if !is_dominated {
            self.heap.push((Reverse(key), self.all.len() as u32));
            self.all.push(label);
            self.left.extend(left);
        }
    }

    /// The label of the least key that is not dominated, and that key.
    #[inline]
    pub fn take(&mut self) -> Option<(u32, i128)> {
        loop {
            let (Reverse(key), label) = self.heap.pop()?;
            let (is_dominated, steps) = self.is_dominated(self.get(label), self.left(label));
            self.steps += 4 + steps;
            if !is_dominated {
                self.add_to_front(label);
                return Some((label, key));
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
        2 * (size_of_val(&*self.all) + size_of_val(&*self.left)) + 32 * self.heap.len()
    }

    /// Returns the steps taken too.
    #[inline]
    fn is_dominated(&self, label: Label, left: &[u64]) -> (bool, usize) {
        let front = &self.fronts[self.front_of[label.spot as usize] as usize];
        (front.dominates(self.weight_to_compare(label), left), front.weights.len() / 4)
    }

    #[inline]
    fn weight_to_compare(&self, label: Label) -> i128 {
        if self.come_by_weight { 0 } else { label.weight }
    }

    #[inline]
    fn add_to_front(&mut self, label: u32) {
        let weight = self.weight_to_compare(self.get(label));
        let number = &mut self.front_of[self.all[label as usize].spot as usize];
        if *number == 0 {
            *number = self.fronts.len() as u32;
            self.fronts.push(Front::default());
        }
        let left = &self.left[label as usize * self.limit_count..][..self.limit_count];
        self.fronts[*number as usize].add(weight, left);
    }
}

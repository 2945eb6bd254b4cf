//! What makes a metric: a type of distance, and a queue that gives the nearest vertex first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::BitXor;

/// The distance in edges of a vertex that cannot be reached. Two of them can be added.
pub const UNREACHED: u32 = 1 << 30;

/// An integer that measures a way.
pub trait Distance: Copy + Ord + Default + BitXor<Output = Self> {
    /// The distance of what cannot be reached.
    const FAR: Self;
}

/// Edges.
impl Distance for u32 {
    const FAR: Self = UNREACHED;
}

/// The costs of a budget.
impl Distance for u64 {
    const FAR: Self = u64::MAX;
}

/// Times.
impl Distance for i64 {
    const FAR: Self = i64::MAX;
}

/// Exact sums of a column.
impl Distance for i128 {
    const FAR: Self = i128::MAX / 2;
}

pub trait Queue<D>: Default {
    fn push(&mut self, distance: D, v: u32);
    fn pop(&mut self) -> Option<(D, u32)>;
}

/// The queue for a metric in which all edges are equally long. The search is then breadth-first.
#[derive(Default)]
pub struct Fifo<D>(VecDeque<(D, u32)>);

impl<D: Default> Queue<D> for Fifo<D> {
    #[inline]
    fn push(&mut self, distance: D, v: u32) {
        self.0.push_back((distance, v));
    }

    #[inline]
    fn pop(&mut self) -> Option<(D, u32)> {
        self.0.pop_front()
    }
}

/// Which of several vertices at one distance goes first.
#[derive(Clone, Copy, Default)]
pub enum Ties {
    #[default]
    Lowest,
    Earliest,
    Latest,
}

/// The queue for any metric.
#[derive(Default)]
pub struct Heap<D: Ord> {
    /// The second number has the rank among ties in its high half, and the vertex in its low half.
    entries: BinaryHeap<Reverse<(D, u64)>>,
    ties: Ties,
    pushed: u32,
}

impl<D: Distance> Heap<D> {
    pub fn breaking(ties: Ties) -> Self {
        Self { ties, ..Self::default() }
    }

    /// No vertex in it is nearer than this.
    #[inline]
    pub fn least(&self) -> D {
        self.entries.peek().map_or(D::FAR, |&Reverse((distance, _))| distance)
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.pushed = 0;
    }
}

impl<D: Distance> Queue<D> for Heap<D> {
    #[inline]
    fn push(&mut self, distance: D, v: u32) {
        self.pushed = self.pushed.wrapping_add(1);
        let rank = match self.ties {
            Ties::Lowest => 0,
            Ties::Earliest => self.pushed,
            Ties::Latest => !self.pushed,
        };
        self.entries.push(Reverse((distance, u64::from(rank) << 32 | u64::from(v))));
    }

    #[inline]
    fn pop(&mut self) -> Option<(D, u32)> {
        self.entries.pop().map(|Reverse((distance, entry))| (distance, entry as u32))
    }
}

//! For each vertex of a small graph with times: the latest time at which a walk can leave it and
//! still get to an end, around the vertices that are blocked.

use std::collections::BinaryHeap;

use super::Time;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Arc {
    ends: [u32; 2],
    time: Time,
    /// The next arc out of its tail, and into its head.
    next: [u32; 2],
}

#[derive(Default)]
pub struct Departures {
    arcs: Vec<Arc>,
    first: Vec<[u32; 2]>,
    latest: Vec<Time>,
    heap: BinaryHeap<(Time, u32)>,
    /// 1 if each edge must be later than the one before, and else 0.
    gap: Time,
}

impl Departures {
    /// Starts afresh, with no arcs, and no bound on any time.
    pub fn reset(&mut self, vertex_count: usize, gap: Time) {
        self.arcs.clear();
        self.first.clear();
        self.latest.clear();
        self.latest.resize(vertex_count, Time::MAX);
        self.gap = gap;
    }

    pub fn has_arcs(&self) -> bool {
        !self.arcs.is_empty()
    }

    pub fn add(&mut self, ends: [u32; 2], time: Time) {
        self.first.resize(self.latest.len(), [NONE; 2]);
        let place = self.arcs.len() as u32;
        let next =
            [0, 1].map(|side| std::mem::replace(&mut self.first[ends[side] as usize][side], place));
        self.arcs.push(Arc { ends, time, next });
    }

    #[inline]
    pub fn latest(&self, v: u32) -> Time {
        self.latest[v as usize]
    }

    /// Makes all times exact. Returns the steps taken.
    pub fn measure(
        &mut self,
        is_end: impl Fn(u32) -> bool,
        is_blocked: impl Fn(u32) -> bool,
    ) -> usize {
        self.latest.fill(Time::MIN);
        for v in (0..self.latest.len() as u32).filter(|&v| !is_blocked(v) && is_end(v)) {
            self.raise(v, Time::MAX);
        }
        self.latest.len() + self.spread(is_blocked)
    }

    /// Repairs the times now that `v` is free again.
    pub fn repair(&mut self, v: u32, is_end: bool, is_blocked: impl Fn(u32) -> bool) -> usize {
        let (mut place, mut steps) = (self.first.get(v as usize).map_or(NONE, |first| first[0]), 0);
        let mut latest = if is_end { Time::MAX } else { Time::MIN };
        while let Some(&Arc { ends: [_, head], time, next }) = self.arcs.get(place as usize) {
            if time.saturating_add(self.gap) <= self.latest(head) && !is_blocked(head) {
                latest = latest.max(time);
            }
            (place, steps) = (next[0], steps + 1);
        }
        self.raise(v, latest);
        steps + self.spread(is_blocked)
    }

    fn raise(&mut self, v: u32, time: Time) {
        if time > self.latest(v) {
            self.latest[v as usize] = time;
            self.heap.push((time, v));
        }
    }

    fn spread(&mut self, is_blocked: impl Fn(u32) -> bool) -> usize {
        let mut steps = 0;
        while let Some((latest, v)) = self.heap.pop() {
            let first = self.first.get(v as usize).filter(|_| latest == self.latest(v));
            let mut place = first.map_or(NONE, |first| first[1]);
            while let Some(&Arc { ends: [tail, _], time, next }) = self.arcs.get(place as usize) {
                if time.saturating_add(self.gap) <= latest && !is_blocked(tail) {
                    self.raise(tail, time);
                }
                (place, steps) = (next[1], steps + 1);
            }
        }
        steps
    }
}

//! For each vertex of a small graph with times: the latest time at which a walk can leave it and
//! still get to an end, around the vertices that are blocked.

use super::dijkstra::Dijkstra;
use crate::graph::{Csr, Time};

#[derive(Clone, Copy, Default)]
pub struct TimedArc {
    pub tail: u32,
    pub head: u32,
    pub time: Time,
}

#[derive(Default)]
pub struct Departures {
    by_tail: Csr<TimedArc>,
    by_head: Csr<TimedArc>,
    /// Its distances are the complements of the times, so that the latest is the nearest.
    search: Dijkstra<Vec<Time>>,
    /// 1 if each edge must be later than the one before, and else 0.
    gap: Time,
}

impl Departures {
    /// Starts afresh, with no arcs, and no bound on any time.
    pub fn reset(&mut self, vertex_count: usize, gap: Time) {
        self.by_tail.clear();
        self.search.labels.clear();
        self.search.labels.resize(vertex_count, !Time::MAX);
        self.gap = gap;
    }

    pub fn has_arcs(&self) -> bool {
        self.by_tail.row_count() > 0
    }

    /// This comes before any measuring.
    pub fn load(&mut self, arcs: &[TimedArc]) {
        let vertex_count = self.search.labels.len();
        self.by_tail.group(vertex_count, arcs.iter().map(|&arc| (arc.tail, arc)));
        self.by_head.group(vertex_count, arcs.iter().map(|&arc| (arc.head, arc)));
    }

    #[inline]
    pub fn latest(&self, v: u32) -> Time {
        !self.search.distance(v)
    }

    /// Makes all times exact. Returns the steps taken.
    pub fn measure(
        &mut self,
        is_end: impl Fn(u32) -> bool,
        is_blocked: impl Fn(u32) -> bool,
    ) -> usize {
        let vertex_count = self.search.labels.len();
        self.search.labels.fill(!Time::MIN);
        for v in (0..vertex_count as u32).filter(|&v| !is_blocked(v) && is_end(v)) {
            self.search.reach(v, !Time::MAX);
        }
        vertex_count + self.spread(is_blocked)
    }

    /// Repairs the times now that `v` is free again.
    pub fn repair(&mut self, v: u32, is_end: bool, is_blocked: impl Fn(u32) -> bool) -> usize {
        let mut latest = if is_end { Time::MAX } else { Time::MIN };
        for arc in self.by_tail.row(v) {
            if arc.time.saturating_add(self.gap) <= self.latest(arc.head) && !is_blocked(arc.head) {
                latest = latest.max(arc.time);
            }
        }
        self.search.reach(v, !latest);
        self.by_tail.row(v).len() + self.spread(is_blocked)
    }

    fn spread(&mut self, is_blocked: impl Fn(u32) -> bool) -> usize {
        let mut steps = 0;
        while let Some((v, distance)) = self.search.settle() {
            for arc in self.by_head.row(v) {
                if arc.time.saturating_add(self.gap) <= !distance && !is_blocked(arc.tail) {
                    self.search.reach(arc.tail, !arc.time);
                }
            }
            steps += self.by_head.row(v).len();
        }
        steps
    }
}

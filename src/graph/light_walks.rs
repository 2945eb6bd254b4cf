//! The edges that light walks between two places can use. This is `short_walks.rs` for weights.
//!
//! Dijkstra's search grows from each end, until their radii add up to more than the limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Graph, Hop, Neighbor, Vertex};

const UNSEEN: u64 = u64::MAX;

#[derive(Default)]
struct Side {
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
    /// The hops that were looked along, as seen from this side, with their costs.
    hops: Vec<(Hop, u64)>,
    steps: usize,
}

impl Side {
    /// No vertex that is not settled is nearer than this.
    fn radius(&self) -> u64 {
        self.heap.peek().map_or(UNSEEN, |&Reverse((distance, _))| distance)
    }
}

pub struct LightWalks {
    /// For each vertex and side: twice its distance, and one more until that is settled.
    distances: Vec<[u64; 2]>,
    seen: Vec<Vertex>,
    sides: [Side; 2],
    pub hops: Vec<Hop>,
}

impl LightWalks {
    pub fn new(graph: &Graph) -> Self {
        let distances = graph.buffers.by_weight.take(graph.vertex_count(), [UNSEEN; 2]);
        Self { distances, seen: Vec::new(), sides: Default::default(), hops: Vec::new() }
    }

    /// Leaves the array of distances with `graph`, for the next search.
    pub fn retire(self, graph: &Graph) {
        graph.buffers.by_weight.put(self.distances);
    }

    /// Finds the hops that can be on a walk from a source to a target whose costs add up to at most
    /// `limit`. A step to a neighbor that has no `cost` is not taken.
    ///
    /// Returns the steps taken, or gives up once they pass `patience`.
    pub fn find(
        &mut self,
        graph: &Graph,
        (sources, targets): (&[Vertex], &[Vertex]),
        (limit, patience): (u64, usize),
        cost: impl Fn(Neighbor) -> Option<u64>,
    ) -> Option<usize> {
        sources.iter().for_each(|&source| self.reach(0, source, 0));
        targets.iter().for_each(|&target| self.reach(1, target, 0));
        self.sides[1].steps = targets.len();
        let is_whole = loop {
            let [forward, backward] = &self.sides;
            let is_whole = forward.radius().saturating_add(backward.radius()) > limit;
            if is_whole || forward.steps + backward.steps > patience {
                break is_whole;
            }
            let side = usize::from(backward.steps < forward.steps);
            let Some(Reverse((distance, from))) = self.sides[side].heap.pop() else { continue };
            if self.distances[from][side] != 2 * distance + 1 {
                continue;
            }
            self.distances[from][side] -= 1;
            self.sides[side].steps += 2 * (1 + graph.onward(side, from).len());
            for &next in graph.onward(side, from) {
                if let Some(cost) =
                    cost(next).filter(|&cost| cost <= limit - distance && next.vertex != from)
                {
                    self.sides[side].hops.push((Hop { from, next }, cost));
                    self.reach(side, next.vertex, distance + cost);
                }
            }
        };
        self.hops.clear();
        if is_whole {
            self.collect(limit);
        }
        self.seen.drain(..).for_each(|v| self.distances[v] = [UNSEEN; 2]);
        let steps = self.sides.iter_mut().map(|side| {
            side.heap.clear();
            side.hops.clear();
            std::mem::take(&mut side.steps)
        });
        Some(steps.sum()).filter(|_| is_whole)
    }

    #[inline]
    fn reach(&mut self, side: usize, v: Vertex, distance: u64) {
        if self.distances[v] == [UNSEEN; 2] {
            self.seen.push(v);
        }
        // The greatest distance is noted just as none is.
        let known = self.distances[v][side];
        if known == UNSEEN || 2 * distance + 1 < known {
            self.distances[v][side] = 2 * distance + 1;
            self.sides[side].heap.push(Reverse((distance, v)));
        }
    }

    fn collect(&mut self, limit: u64) {
        let [forward, backward] = &self.sides;
        let radius = [forward.radius(), backward.radius()];
        let is_settled = |v: Vertex, side: usize| self.distances[v][side].is_multiple_of(2);
        let distance = |v: Vertex, side: usize| {
            if is_settled(v, side) { self.distances[v][side] / 2 } else { radius[side] }
        };
        let turned = backward.hops.iter().map(|&(hop, cost)| (hop.turned(), cost));
        let new = forward.hops.iter().copied().filter(|(hop, _)| !is_settled(hop.next.vertex, 1));
        let fits = |&(hop, cost): &(Hop, u64)| {
            distance(hop.from, 0).saturating_add(cost).saturating_add(distance(hop.next.vertex, 1))
                <= limit
        };
        self.hops.extend(turned.chain(new).filter(fits).map(|(hop, _)| hop));
    }
}

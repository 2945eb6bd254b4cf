//! The edges that light walks between two places can use. This is `short_walks.rs` for weights.
//!
//! Dijkstra's search grows from each end, until their radii add up to more than the limit.

use super::dijkstra::{Dijkstra, SparseLabels};
use super::short_walks::Ends;
use crate::graph::{Direction, Graph, Hop, In, Neighbor, Out, Vertex};

struct Side {
    search: Dijkstra<SparseLabels<u64>>,
    /// The hops that were looked along, as seen from this side, with their costs.
    hops: Vec<(Hop, u64)>,
    steps: usize,
}

impl Side {
    fn new(graph: &Graph) -> Self {
        let labels = SparseLabels::new(graph.buffers.by_weight.take(graph.vertex_count(), 0));
        Self { search: Dijkstra::new(labels), hops: Vec::new(), steps: 0 }
    }
}

pub struct LightWalks {
    sides: [Side; 2],
    /// For each vertex: 1 if the search from the targets has looked from it, and else 0.
    is_settled: Vec<u32>,
    pub hops: Vec<Hop>,
}

impl LightWalks {
    pub fn new(graph: &Graph) -> Self {
        Self {
            sides: [Side::new(graph), Side::new(graph)],
            is_settled: graph.buffers.places.take(graph.vertex_count(), 0),
            hops: Vec::new(),
        }
    }

    /// Leaves its arrays with `graph`, for the next search.
    pub fn retire(self, graph: &Graph) {
        graph.buffers.places.put(self.is_settled);
        for side in self.sides {
            graph.buffers.by_weight.put(side.search.labels.into_zeros());
        }
    }

    /// Finds the hops that can be on a walk from a source to a target whose costs add up to at most
    /// `limit`. A step to a neighbor that has no `cost` is not taken.
    ///
    /// Returns the steps taken, or gives up once they pass `patience`.
    pub fn find(
        &mut self,
        graph: &Graph,
        ends: Ends,
        limit: u64,
        patience: usize,
        cost: impl Fn(Neighbor) -> Option<u64>,
    ) -> Option<usize> {
        for direction in Direction::BOTH {
            for v in ends.start_of(direction) {
                self.sides[direction].search.reach(v.0, 0);
            }
        }
        self.sides[In].steps = ends.targets.len();
        let is_whole = loop {
            let [forward, backward] = &self.sides;
            let is_whole = forward.search.radius().saturating_add(backward.search.radius()) > limit;
            if is_whole || forward.steps + backward.steps > patience {
                break is_whole;
            }
            let direction = if backward.steps < forward.steps { In } else { Out };
            let side = &mut self.sides[direction];
            let Some((from, distance)) = side.search.settle() else { continue };
            let from = Vertex(from);
            if direction == In {
                self.is_settled[from] = 1;
            }
            side.steps += 2 * (1 + graph.onward(direction, from).len());
            for &next in graph.onward(direction, from) {
                if let Some(cost) = cost(next)
                    && cost <= limit - distance
                    && next.vertex != from
                {
                    side.hops.push((Hop { from, next }, cost));
                    side.search.reach(next.vertex.0, distance + cost);
                }
            }
        };
        self.hops.clear();
        if is_whole {
            self.collect(limit);
        }
        let steps = self.restart();
        is_whole.then_some(steps)
    }

    /// Returns the steps of the last search.
    fn restart(&mut self) -> usize {
        for &v in self.sides[In].search.labels.reached() {
            self.is_settled[v as usize] = 0;
        }
        let mut steps = 0;
        for side in &mut self.sides {
            side.search.restart();
            side.hops.clear();
            steps += std::mem::take(&mut side.steps);
        }
        steps
    }

    fn collect(&mut self, limit: u64) {
        let [forward, backward] = &self.sides;
        let radii = [forward.search.radius(), backward.search.radius()];
        let fits = |&(hop, cost): &(Hop, u64)| {
            let before = forward.search.distance(hop.from.0).min(radii[Out]);
            let after = backward.search.distance(hop.next.vertex.0).min(radii[In]);
            before.saturating_add(cost).saturating_add(after) <= limit
        };
        let turned = backward.hops.iter().map(|&(hop, cost)| (hop.turned(), cost));
        let new = forward.hops.iter().filter(|(hop, _)| self.is_settled[hop.next.vertex] == 0);
        self.hops.extend(turned.chain(new.copied()).filter(fits).map(|(hop, _)| hop));
    }
}

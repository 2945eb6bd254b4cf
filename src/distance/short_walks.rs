//! The edges that short walks between two places can use, found by meeting in the middle.
//!
//! A breadth-first search grows from each end, the cheaper one first, until their radii add up to
//! the bound. Every edge of a short walk has then been seen by one of them. The time goes with the
//! two neighborhoods, and not with the graph.

use crate::graph::{Direction, Graph, Hop, In, Neighbor, Out, Vertex};

const UNSEEN: u32 = u32::MAX;

/// Where walks may start and end. The targets are sorted.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    pub sources: &'a [Vertex],
    pub targets: &'a [Vertex],
}

impl<'a> Ends<'a> {
    /// Those of the closed walks by one vertex.
    pub fn around(root: &'a Vertex) -> Self {
        Self::between(root, root)
    }

    pub fn between(source: &'a Vertex, target: &'a Vertex) -> Self {
        Self { sources: std::slice::from_ref(source), targets: std::slice::from_ref(target) }
    }

    /// Where a search in this direction starts.
    pub fn start_of(self, direction: Direction) -> &'a [Vertex] {
        [self.sources, self.targets][direction]
    }
}

#[derive(Default)]
struct Side {
    /// The vertices reached; those from `done` on lie at `radius`, and have not been looked from.
    seen: Vec<Vertex>,
    done: usize,
    radius: u32,
    /// The steps that the next layer will take.
    cost: usize,
    /// The hops that were looked along, as seen from this side.
    hops: Vec<Hop>,
}

#[derive(Default)]
pub struct ShortWalks {
    /// For each vertex: its distance from the sources, and to the targets. All unseen between uses.
    distances: Vec<[u32; 2]>,
    sides: [Side; 2],
    /// The answer. Of an undirected edge it may have one direction, or both.
    pub hops: Vec<Hop>,
}

impl ShortWalks {
    pub fn new(graph: &Graph) -> Self {
        let distances = graph.buffers.by_edges.take(graph.vertex_count(), [UNSEEN; 2]);
        Self { distances, ..Self::default() }
    }

    /// Leaves the array of distances with `graph`, for the next search.
    pub fn retire(self, graph: &Graph) {
        graph.buffers.by_edges.put(self.distances);
    }

    /// Finds the hops that can be on a walk of at most `max_length` edges from a source to a
    /// target. Only neighbors to `keep` are stepped to, from either side.
    ///
    /// Returns the steps taken, or gives up before they would pass `patience`.
    pub fn find(
        &mut self,
        graph: &Graph,
        ends: Ends,
        max_length: u32,
        patience: usize,
        keep: impl Fn(Neighbor) -> bool,
    ) -> Option<usize> {
        self.start(graph, Out, ends.sources);
        // There may be a great many targets, so they are marked only if their side gets a turn.
        self.sides[In].cost = ends.targets.len();
        let mut has_targets = false;
        let mut steps = 1;
        let is_target = |v: Vertex| ends.targets.binary_search(&v).is_ok();
        let is_whole = loop {
            let [forward, backward] = &self.sides;
            let direction = if backward.cost <= forward.cost { In } else { Out };
            let cost = self.sides[direction].cost;
            let left = max_length - forward.radius - backward.radius;
            if left == 0 || cost == 0 || steps + cost > patience {
                break left == 0 || cost == 0;
            }
            steps += cost;
            // The last layer is of use only where it meets the other side.
            let meets = |next, other| (left > 1 || other != UNSEEN) && keep(next);
            let ends_there = |next: Neighbor, _| (left > 1 || is_target(next.vertex)) && keep(next);
            match direction {
                In if !has_targets => {
                    self.start(graph, In, ends.targets);
                    has_targets = true;
                }
                In => self.grow(graph, In, meets),
                Out if !has_targets => self.grow(graph, Out, ends_there),
                Out => self.grow(graph, Out, meets),
            }
        };
        self.hops.clear();
        if is_whole {
            if !has_targets {
                for &v in self.sides[Out].seen.iter().filter(|&&v| is_target(v)) {
                    self.distances[v][In] = 0;
                }
            }
            self.collect(max_length);
        }
        self.restart();
        is_whole.then_some(steps)
    }

    fn restart(&mut self) {
        for side in &mut self.sides {
            for v in side.seen.drain(..) {
                self.distances[v] = [UNSEEN; 2];
            }
            side.hops.clear();
            side.done = 0;
            side.radius = 0;
        }
    }

    fn start(&mut self, graph: &Graph, direction: Direction, ends: &[Vertex]) {
        let side = &mut self.sides[direction];
        side.seen.extend(ends);
        side.cost = 0;
        for &v in ends {
            self.distances[v][direction] = 0;
            side.cost += 1 + graph.onward(direction, v).len();
        }
    }

    /// Adds a layer. `keep` gets a neighbor, and its distance from the other side.
    #[inline(always)]
    fn grow(&mut self, graph: &Graph, direction: Direction, keep: impl Fn(Neighbor, u32) -> bool) {
        let Side { seen, done, radius, cost, hops } = &mut self.sides[direction];
        let layer = *done..seen.len();
        *done = seen.len();
        *radius += 1;
        *cost = 0;
        for i in layer {
            let from = seen[i];
            for &next in graph.onward(direction, from) {
                let known = &mut self.distances[next.vertex];
                if keep(next, known[direction.opposite()]) {
                    hops.push(Hop { from, next });
                    if known[direction] == UNSEEN {
                        known[direction] = *radius;
                        seen.push(next.vertex);
                        *cost += 1 + graph.onward(direction, next.vertex).len();
                    }
                }
            }
        }
    }

    fn collect(&mut self, max_length: u32) {
        let [forward, backward] = &self.sides;
        // What a side has not reached is beyond its radius, or if it ran out, beyond all.
        let beyond = |side: &Side| if side.cost == 0 { UNSEEN / 2 } else { side.radius + 1 };
        let beyond = [beyond(forward), beyond(backward)];
        let fits = |hop: Hop| {
            let before = self.distances[hop.from][Out].min(beyond[Out]);
            let after = self.distances[hop.next.vertex][In].min(beyond[In]);
            hop.from != hop.next.vertex && before + 1 + after <= max_length
        };
        for hop in &backward.hops {
            if fits(hop.turned()) {
                self.hops.push(hop.turned());
            }
        }
        for &hop in &forward.hops {
            // A hop that both sides looked along is taken once.
            let is_new = self.distances[hop.next.vertex][In] >= backward.radius;
            if is_new && fits(hop) {
                self.hops.push(hop);
            }
        }
    }
}

//! The edges that short walks between two places can use, found by meeting in the middle.
//!
//! A breadth-first search grows from each end, the cheaper one first, until their radii add up to
//! the bound. Every edge of a short walk has then been seen by one of them. The time goes with the
//! two neighborhoods, and not with the graph.

use std::sync::Mutex;

use super::{Graph, Neighbor, Vertex};

const UNSEEN: u32 = u32::MAX;

/// For each vertex: its distance from the source, and to the targets. All unseen between uses.
type Distances = Vec<[u32; 2]>;

/// Arrays that earlier searches of a graph have used, so that a local query need not make its own.
#[derive(Debug, Default)]
pub struct Buffers {
    by_edges: Pool<[u32; 2]>,
    pub(super) by_weight: Pool<[u64; 2]>,
    /// All 0 between uses.
    pub places: Pool<u32>,
    /// These are written before they are read, and need not be blank.
    pub(super) numbers: Pool<Vertex>,
}

#[derive(Debug, Default)]
pub struct Pool<T>(Mutex<Vec<Vec<T>>>);

impl<T: Clone> Pool<T> {
    /// Never waits: the lock may be held by a thread that a `fork` left behind.
    pub fn take(&self, len: usize, blank: T) -> Vec<T> {
        self.0.try_lock().ok().and_then(|mut pool| pool.pop()).unwrap_or_else(|| vec![blank; len])
    }

    pub fn put(&self, buffer: Vec<T>) {
        if let Ok(mut pool) = self.0.try_lock() {
            pool.push(buffer);
        }
    }
}

impl Clone for Buffers {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A step along an edge.
#[derive(Clone, Copy)]
pub struct Hop {
    pub from: Vertex,
    pub next: Neighbor,
}

impl Hop {
    /// The same edge, from its other end.
    #[inline]
    pub fn turned(self) -> Self {
        Self {
            from: self.next.vertex,
            next: Neighbor { dart: self.next.dart.reversed(), vertex: self.from },
        }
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
    distances: Distances,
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

    /// Finds the hops that can be on a walk of at most `max_length` edges from a source to one of
    /// `targets`, which are sorted. Only neighbors to `keep` are stepped to, from either side.
    ///
    /// Returns the steps taken, or gives up before they would pass `patience`.
    pub fn find(
        &mut self,
        graph: &Graph,
        (sources, targets): (&[Vertex], &[Vertex]),
        (max_length, patience): (u32, usize),
        keep: impl Fn(Neighbor) -> bool,
    ) -> Option<usize> {
        self.start(graph, 0, sources);
        // There may be a great many targets, so they are marked only if their side gets a turn.
        self.sides[1].cost = targets.len();
        let (mut steps, mut has_targets) = (1, false);
        let is_target = |v: Vertex| targets.binary_search(&v).is_ok();
        let is_whole = loop {
            let [forward, backward] = &self.sides;
            let side = usize::from(backward.cost <= forward.cost);
            let (cost, left) =
                (self.sides[side].cost, max_length - forward.radius - backward.radius);
            if left == 0 || cost == 0 || steps + cost > patience {
                break left == 0 || cost == 0;
            }
            steps += cost;
            match (side, has_targets) {
                (1, false) => {
                    self.start(graph, 1, targets);
                    has_targets = true;
                }
                (0, false) => self
                    .grow::<0>(graph, |next, _| (left > 1 || is_target(next.vertex)) && keep(next)),
                // The last layer is of use only where it meets the other side.
                (0, _) => {
                    self.grow::<0>(graph, |next, other| (left > 1 || other != UNSEEN) && keep(next))
                }
                _ => {
                    self.grow::<1>(graph, |next, other| (left > 1 || other != UNSEEN) && keep(next))
                }
            }
        };
        self.hops.clear();
        if is_whole {
            if !has_targets {
                let reached = self.sides[0].seen.iter().filter(|&&v| is_target(v));
                reached.for_each(|&v| self.distances[v][1] = 0);
            }
            self.collect(max_length);
        }
        for side in &mut self.sides {
            side.seen.drain(..).for_each(|v| self.distances[v] = [UNSEEN; 2]);
            side.hops.clear();
            (side.done, side.radius) = (0, 0);
        }
        is_whole.then_some(steps)
    }

    fn start(&mut self, graph: &Graph, side: usize, ends: &[Vertex]) {
        self.sides[side].seen.extend(ends);
        ends.iter().for_each(|&v| self.distances[v][side] = 0);
        self.sides[side].cost = ends.iter().map(|&v| 1 + graph.onward(side, v).len()).sum();
    }

    /// Adds a layer. `keep` gets a neighbor, and its distance from the other side.
    fn grow<const SIDE: usize>(&mut self, graph: &Graph, keep: impl Fn(Neighbor, u32) -> bool) {
        let Side { seen, done, radius, cost, hops } = &mut self.sides[SIDE];
        (*radius, *cost) = (*radius + 1, 0);
        for i in std::mem::replace(done, seen.len())..seen.len() {
            let from = seen[i];
            for &next in graph.onward(SIDE, from) {
                let known = &mut self.distances[next.vertex];
                if keep(next, known[1 - SIDE]) {
                    hops.push(Hop { from, next });
                    if known[SIDE] == UNSEEN {
                        known[SIDE] = *radius;
                        seen.push(next.vertex);
                        *cost += 1 + graph.onward(SIDE, next.vertex).len();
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
        let distance = |v: Vertex, side: usize| self.distances[v][side].min(beyond[side]);
        let fits = |hop: &Hop| {
            hop.from != hop.next.vertex
                && distance(hop.from, 0) + 1 + distance(hop.next.vertex, 1) <= max_length
        };
        let turned = backward.hops.iter().map(|hop| hop.turned());
        // A hop that both sides looked along is taken once.
        let is_new = |hop: &Hop| self.distances[hop.next.vertex][1] >= backward.radius;
        self.hops.extend(turned.chain(forward.hops.iter().copied().filter(is_new)).filter(fits));
    }
}

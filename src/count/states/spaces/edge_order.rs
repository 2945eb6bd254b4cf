//! Finds an order of the edges that keeps the frontier narrow, whatever order they came in.
//!
//! Vertices are placed greedily, each where it widens the frontier least, and an edge is decided
//! when its second end is placed. That is tried from several starts, for as long as the best order
//! so far promises much more work than the trying has been.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Edge, Graph, Vertex};
use crate::work::{Resources, Stopped};

const MOST_ATTEMPTS: usize = 256;
/// Attempts that must all fail before a graph counts as too wide.
const LEAST_ATTEMPTS: usize = 8;
/// The guessed states that are worth one step of looking for a better order.
const STATES_PER_STEP: f64 = 64.0;

/// Edges, each with the width of the frontier as it is decided.
type Order = Vec<(Edge, usize)>;

/// A guess at the states that a frontier of this width has. Plane graphs have about 3ʷ; for others
/// the base grows with the width.
pub fn states(width: usize) -> f64 {
    (2.5 + width as f64 / 16.0).powi(width as i32)
}

/// An order of all edges but `except`, or `None` if none was found within `widest`.
pub fn narrow(
    graph: &Graph,
    except: Option<Edge>,
    widest: usize,
    is_bounded: bool,
    resources: &mut Resources,
) -> Result<Option<Order>, Stopped> {
    // A vertex that is joined to most others would blur the order. It holds a slot throughout.
    let hub = graph.vertices().max_by_key(|&v| graph.neighbors(v).len());
    let hub = hub.filter(|&v| graph.neighbors(v).len() > 8.max(graph.vertex_count() / 2));
    let others = graph.edges().filter(|&edge| Some(edge) != except).map(|edge| graph.ends(edge));
    let others = others.filter(|ends| hub.is_none_or(|hub| !ends.contains(&hub)));
    let simple = Graph::from_valid(graph.vertex_count(), others.collect()).without_repeats();
    let mut starts: Vec<Vertex> = simple.vertices().filter(|&v| Some(v) != hub).collect();
    fastrand::Rng::with_seed(0).shuffle(&mut starts);
    starts.sort_by_key(|&v| simple.neighbors(v).len());
    if let Some(edge) = except
        && is_bounded
        && hub.is_none()
    {
        // A bound cuts most when what is decided starts at one end of the paths.
        starts = graph.ends(edge).to_vec();
    }

    let mut best: Option<(f64, Order)> = None;
    let attempts = starts.iter().flat_map(|&start| [(start, false), (start, true)]);
    for (tried, (start, is_deep)) in attempts.take(MOST_ATTEMPTS).enumerate() {
        let worth = STATES_PER_STEP * (tried * graph.size()) as f64;
        if best.as_ref().map_or(tried >= LEAST_ATTEMPTS, |(cost, _)| *cost < worth) {
            break;
        }
        resources.spend(8 * graph.size())?;
        let Some(placed) = Placing::new(&simple, is_deep).run(hub, start, widest) else { continue };
        let order = edges_in_order(graph, except, &placed);
        let cost = order.iter().map(|&(_, width)| states(width)).sum();
        if best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, order));
        }
    }
    Ok(best.map(|(_, order)| order))
}

fn edges_in_order(graph: &Graph, except: Option<Edge>, placed: &[(Vertex, usize)]) -> Order {
    let mut position = vec![usize::MAX; graph.vertex_count()];
    let mut order = Order::new();
    for (i, &(v, width)) in placed.iter().enumerate() {
        position[v] = i;
        let start = order.len();
        let back = graph.neighbors(v).iter().filter(|next| position[next.vertex] < i);
        order.extend(
            back.map(|next| (next.dart.edge(), width)).filter(|&(edge, _)| Some(edge) != except),
        );
        // The oldest vertices are the likeliest to leave the frontier.
        order[start..]
            .sort_by_key(|&(edge, _)| graph.ends(edge).map(|end| position[end]).into_iter().min());
    }
    order
}

/// The lowest goes first: by how much a vertex would widen the frontier, how few of its neighbors
/// are placed, and when it was first seen. The heap compares a tuple much faster than a struct.
type Priority = (i32, i32, i32);

struct Placing<'a> {
    graph: &'a Graph,
    /// Whether ties go to the vertex seen last, as suits a graph like a tree, or to the first.
    is_deep: bool,
    is_placed: Vec<bool>,
    unplaced_neighbors: Vec<i32>,
    /// How many placed vertices wait for this one alone.
    frees: Vec<i32>,
    seen_at: Vec<i32>,
    clock: i32,
    /// Holds out-of-date entries too. Priorities only fall, so those come out too late to matter.
    heap: BinaryHeap<Reverse<(Priority, Vertex)>>,
}

impl<'a> Placing<'a> {
    fn new(graph: &'a Graph, is_deep: bool) -> Self {
        let n = graph.vertex_count();
        Self {
            graph,
            is_deep,
            is_placed: vec![false; n],
            unplaced_neighbors: graph.vertices().map(|v| graph.neighbors(v).len() as i32).collect(),
            frees: vec![0; n],
            seen_at: vec![0; n],
            clock: 0,
            heap: BinaryHeap::new(),
        }
    }

    /// The vertices in order, each with the width of the frontier once it has joined.
    fn run(
        mut self,
        hub: Option<Vertex>,
        start: Vertex,
        widest: usize,
    ) -> Option<Vec<(Vertex, usize)>> {
        let mut placed = Vec::from_iter(hub.map(|hub| (hub, 1)));
        let mut width = usize::from(hub.is_some());
        if let Some(hub) = hub {
            self.is_placed[hub] = true;
        }
        self.offer(start);
        // The graph may be in several pieces.
        let mut others = self.graph.vertices();
        while let Some(v) = self.heap.pop().map(|Reverse((_, v))| v).or_else(|| others.next()) {
            if self.is_placed[v] {
                continue;
            }
            if width == widest {
                return None;
            }
            placed.push((v, width + 1));
            width = width + usize::from(self.unplaced_neighbors[v] > 0) - self.frees[v] as usize;
            self.place(v);
        }
        Some(placed)
    }

    fn place(&mut self, v: Vertex) {
        self.is_placed[v] = true;
        self.note_if_waiting(v);
        for next in self.graph.neighbors(v) {
            self.unplaced_neighbors[next.vertex] -= 1;
            if self.is_placed[next.vertex] {
                self.note_if_waiting(next.vertex);
            } else {
                self.offer(next.vertex);
            }
        }
    }

    fn note_if_waiting(&mut self, placed: Vertex) {
        if self.unplaced_neighbors[placed] == 1
            && let Some(last) =
                self.graph.neighbors(placed).iter().find(|next| !self.is_placed[next.vertex])
        {
            self.frees[last.vertex] += 1;
            self.offer(last.vertex);
        }
    }

    fn offer(&mut self, v: Vertex) {
        if self.seen_at[v] == 0 {
            self.clock += if self.is_deep { -1 } else { 1 };
            self.seen_at[v] = self.clock;
        }
        let unplaced = self.unplaced_neighbors[v];
        let widening = i32::from(unplaced > 0) - self.frees[v];
        let placed_neighbors = self.graph.neighbors(v).len() as i32 - unplaced;
        let priority = (widening, -placed_neighbors, self.seen_at[v]);
        self.heap.push(Reverse((priority, v)));
    }
}

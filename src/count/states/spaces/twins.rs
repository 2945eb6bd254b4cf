//! Twins: vertices with the same neighbors, apart from each other.
//!
//! Swapping two twins maps cycles to cycles. So a search may step to the first free one only, and
//! multiply. What it finds then stands for its images under all swaps.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::count::semiring::Semiring;
use crate::graph::{Edge, Graph, Neighbor, Vertex};
use crate::reduce::Core;

pub struct Twins {
    /// The classes of two vertices and more.
    pub classes: Vec<Vec<Vertex>>,
    /// For each vertex: the first of its class.
    leader: Vec<Vertex>,
    /// The edges that have a twin as an end.
    edges: FxHashMap<[Vertex; 2], Edge>,
}

impl Twins {
    /// Only vertices that `may` be are taken for twins, and only if their edges are plain ones.
    pub fn new(core: &Core, may: impl Fn(Vertex) -> bool) -> Self {
        let graph = &core.graph;
        let gains = core.gains();
        let gain = |next: &Neighbor| gains.get(next.dart.edge().0 as usize).copied().unwrap_or(0);
        let mut alike: FxHashMap<_, Vec<Vertex>> = FxHashMap::default();
        for v in graph.vertices().filter(|&v| may(v)) {
            let side = |next: &Neighbor| graph.is_directed() && next.dart.is_forward();
            let describe = |next: &Neighbor| {
                (next.vertex, side(next), gain(next), core.is_marked[next.dart.edge()])
            };
            let mut open: Vec<_> = graph.neighbors(v).iter().map(describe).collect();
            open.sort_unstable();
            let is_plain = graph.neighbors(v).iter().all(|next| core.length(next.dart.edge()) == 1)
                && open.windows(2).all(|pair| (pair[0].0, pair[0].1) != (pair[1].0, pair[1].1));
            if !is_plain {
                continue;
            }
            // Twins that are joined have the same list once each is put into its own.
            let is_marked = open.iter().all(|&(.., is_marked)| is_marked);
            let mut closed = open.clone();
            closed.extend(
                [(v, false, 0, is_marked), (v, true, 0, is_marked)]
                    .iter()
                    .take(1 + usize::from(graph.is_directed())),
            );
            closed.sort_unstable();
            alike.entry(open).or_default().push(v);
            alike.entry(closed).or_default().push(v);
        }
        let mut classes: Vec<_> = alike.into_values().filter(|class| class.len() > 1).collect();
        classes.sort_unstable();
        let mut leader: Vec<Vertex> = graph.vertices().collect();
        let mut edges = FxHashMap::default();
        for (class, &v) in classes.iter().flat_map(|class| class.iter().map(move |v| (class, v))) {
            leader[v] = class[0];
            edges.extend(
                graph
                    .neighbors(v)
                    .iter()
                    .map(|next| (ends(graph, next.dart.edge(), |v| v), next.dart.edge())),
            );
        }
        Self { classes, leader, edges }
    }

    /// Shares out the counts of edges evenly among those that swaps map to each other.
    pub fn even_out<S: Semiring>(&self, graph: &Graph, counts: &mut [S]) {
        let orbit = |edge| ends(graph, edge, |v| self.leader[v]);
        let mut sums: FxHashMap<[Vertex; 2], (S, u64)> = FxHashMap::default();
        for &edge in self.edges.values() {
            let (sum, size) = sums.entry(orbit(edge)).or_default();
            sum.unite(&counts[edge.0 as usize]);
            *size += 1;
        }
        for &edge in self.edges.values() {
            let (sum, size) = &sums[&orbit(edge)];
            counts[edge.0 as usize] = sum.divided(*size);
        }
    }

    /// Maps some edges by a random order of each class.
    pub fn shuffle(&self, graph: &Graph, edges: &mut [Edge], rng: &mut Rng) {
        let mut image: FxHashMap<Vertex, Vertex> = FxHashMap::default();
        for class in &self.classes {
            let mut shuffled = class.clone();
            // Draws of a fixed width, so that a seed gives the same on every platform.
            for i in 1..class.len() {
                shuffled.swap(i, rng.u32(..=i as u32) as usize);
            }
            image.extend(class.iter().copied().zip(shuffled));
        }
        for edge in edges {
            let mapped = ends(graph, *edge, |v| image.get(&v).copied().unwrap_or(v));
            *edge = self.edges.get(&mapped).copied().unwrap_or(*edge);
        }
    }
}

fn ends(graph: &Graph, edge: Edge, map: impl Fn(Vertex) -> Vertex) -> [Vertex; 2] {
    let [u, v] = graph.ends(edge).map(map);
    if graph.is_directed() || u < v { [u, v] } else { [v, u] }
}

//! The piece of a graph that a search needs, and the way back to the graph's own ids.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Dart, Edge, Graph, Neighbor, Output, Vertex};

/// A graph whose *inner* vertices and edges stand for *outer* ones, in the same order.
pub struct Subgraph {
    pub graph: Arc<Graph>,
    /// `None` where the inner ids are the outer ones.
    vertices: Option<Vec<Vertex>>,
    edges: Option<Vec<Edge>>,
}

/// A subgraph that can still be added to.
pub struct Draft {
    /// The vertices and edges that were looked at to make it.
    pub steps: usize,
    vertices: Option<Vec<Vertex>>,
    vertex_count: usize,
    edges: Vec<Edge>,
    ends: Vec<[Vertex; 2]>,
}

impl Subgraph {
    pub fn whole(graph: &Arc<Graph>) -> Self {
        Self { graph: Arc::clone(graph), vertices: None, edges: None }
    }

    /// All vertices, and the edges to `keep`.
    pub fn filtered(graph: &Graph, keep: impl Fn(Edge) -> bool) -> Draft {
        let edges: Vec<Edge> = graph.edges().filter(|&e| keep(e)).collect();
        let ends = edges.iter().map(|&e| graph.ends(e)).collect();
        Draft {
            steps: graph.size(),
            vertices: None,
            vertex_count: graph.vertex_count(),
            edges,
            ends,
        }
    }

    /// Those edges to `keep` that can be on a walk of at most `max_length` edges from `source` to
    /// a target. Takes time for the neighborhoods that it looks at, and none for the rest.
    pub fn near(
        graph: &Graph,
        source: Vertex,
        targets: &[Vertex],
        max_length: u32,
        keep: impl Fn(Edge) -> bool,
    ) -> Draft {
        // Half of the way from each side: a vertex that the first search misses is further away.
        let radius = max_length / 2;
        let seen = distances(graph, &[source], radius, &keep, |_, _| true);
        let from_source = |v: Vertex| seen.get(&v).copied().unwrap_or(radius + 1);
        let fits = |v, distance| from_source(v) + distance <= max_length;
        let to_target = distances(graph, targets, max_length, &keep, fits);

        let mut vertices: Vec<Vertex> = to_target.keys().copied().collect();
        vertices.sort_unstable();
        let mut edges = Vec::new();
        for &u in &vertices {
            let walked = from_source(u) + 1;
            let onward = |next: &Neighbor| {
                to_target.get(&next.vertex).is_some_and(|left| walked + left <= max_length)
            };
            let useful = graph.leaving(u).filter(onward).map(|next| next.dart.edge());
            edges.extend(useful.filter(|&e| keep(e)));
        }
        edges.sort_unstable();
        edges.dedup();

        let mut inner = to_target;
        inner.extend(vertices.iter().copied().zip(0..));
        let ends = edges.iter().map(|&e| graph.ends(e).map(|v| Vertex(inner[&v]))).collect();
        let steps =
            seen.len() + vertices.iter().map(|&v| 1 + graph.neighbors(v).len()).sum::<usize>();
        Draft { steps, vertex_count: vertices.len(), vertices: Some(vertices), edges, ends }
    }

    pub fn inner_vertex(&self, outer: Vertex) -> Option<Vertex> {
        position(&self.vertices, outer)
    }

    #[inline]
    pub fn outer_vertex(&self, inner: Vertex) -> Vertex {
        self.vertices.as_ref().map_or(inner, |vertices| vertices[inner])
    }

    #[inline]
    pub fn outer_edge(&self, inner: Edge) -> Edge {
        self.edges.as_ref().map_or(inner, |edges| edges[inner])
    }

    /// What walking an inner dart puts on the trail.
    #[inline]
    pub fn item(&self, dart: Dart, output: Output) -> u32 {
        self.item_of(Neighbor { dart, vertex: self.graph.head(dart) }, output)
    }

    /// The same, for a caller that knows where the dart leads.
    #[inline]
    pub fn item_of(&self, next: Neighbor, output: Output) -> u32 {
        match output {
            Output::Nodes => self.outer_vertex(next.vertex).0,
            Output::Edges => self.outer_edge(next.dart.edge()).0,
        }
    }
}

impl Draft {
    pub fn inner_vertex(&self, outer: Vertex) -> Option<Vertex> {
        position(&self.vertices, outer)
    }

    /// Adds a vertex that is joined to each of `targets`. Its outer id, and that of its edges, is
    /// one past the last of `graph`.
    pub fn add_sink(&mut self, graph: &Graph, targets: impl Iterator<Item = Vertex>) -> Vertex {
        let sink = Vertex(self.vertex_count as u32);
        self.vertex_count += 1;
        if let Some(vertices) = &mut self.vertices {
            vertices.push(Vertex(graph.vertex_count() as u32));
        }
        for target in targets {
            if let Some(target) = self.inner_vertex(target) {
                self.ends.push([target, sink]);
                self.edges.push(Edge(graph.edge_count() as u32));
            }
        }
        sink
    }

    pub fn build(self) -> Subgraph {
        let graph = Arc::new(Graph::from_valid(self.vertex_count, self.ends));
        Subgraph { graph, vertices: self.vertices, edges: Some(self.edges) }
    }
}

fn position(vertices: &Option<Vec<Vertex>>, outer: Vertex) -> Option<Vertex> {
    match vertices {
        Some(vertices) => vertices.binary_search(&outer).ok().map(|i| Vertex(i as u32)),
        None => Some(outer),
    }
}

/// Breadth-first search up to `radius`, over the edges to `keep` and the vertices that `fit`.
fn distances(
    graph: &Graph,
    sources: &[Vertex],
    radius: u32,
    keep: impl Fn(Edge) -> bool,
    fit: impl Fn(Vertex, u32) -> bool,
) -> FxHashMap<Vertex, u32> {
    let mut layer: Vec<Vertex> = sources.iter().copied().filter(|&v| fit(v, 0)).collect();
    let mut found: FxHashMap<Vertex, u32> = layer.iter().map(|&v| (v, 0)).collect();
    let mut distance = 0;
    while distance < radius && !layer.is_empty() {
        distance += 1;
        for next in std::mem::take(&mut layer).into_iter().flat_map(|v| graph.neighbors(v)) {
            if fit(next.vertex, distance)
                && let Entry::Vacant(entry) = found.entry(next.vertex)
                && keep(next.dart.edge())
            {
                entry.insert(distance);
                layer.push(next.vertex);
            }
        }
    }
    found
}

//! Where results must go.

use rustc_hash::FxHashMap;

use crate::graph::{Edge, Graph, In, Out, Vertex};

/// Something that every result must pass.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// A vertex.
    Vertex(Vertex),
    /// Any one of these edges, which all have the same ends. There is at least one, and in `Stops`
    /// they are in order.
    Edges(Vec<Edge>),
}

impl Stop {
    #[inline]
    pub(crate) fn has_edge(&self, edge: Edge) -> bool {
        matches!(self, Self::Edges(edges) if edges.binary_search(&edge).is_ok())
    }

    /// A cycle of two edges can pass a stop of several twice, if the edges have no direction.
    pub(crate) fn is_passed_once(&self, graph: &Graph, is_cycles: bool) -> bool {
        !matches!(self, Self::Edges(edges) if edges.len() > 1 && is_cycles && !graph.is_directed())
    }
}

/// No two stops have an edge in common.
#[derive(Default)]
pub struct Stops {
    pub list: Vec<Stop>,
    of_vertex: FxHashMap<Vertex, u32>,
    of_edge: FxHashMap<Edge, u32>,
}

/// A vertex of the paths that the edges to pass make.
#[derive(Clone, Copy)]
struct Tip {
    /// Its edges out and in.
    degrees: [u32; 2],
    /// If it ends such a path: the other end, and the edges between.
    other: Vertex,
    length: usize,
}

impl Tip {
    fn alone(v: Vertex) -> Self {
        Self { degrees: [0; 2], other: v, length: 0 }
    }
}

impl Stops {
    pub(super) fn new(mut all: Vec<Stop>) -> Self {
        let mut stops = Self::default();
        // One edge of a bundle goes first, and then makes the whole bundle needless.
        all.sort_by_key(|stop| if let Stop::Edges(edges) = stop { edges.len() } else { 0 });
        for mut stop in all {
            if let Stop::Edges(edges) = &mut stop {
                edges.sort_unstable();
            }
            let number = stops.list.len() as u32;
            match &stop {
                Stop::Vertex(v) if stops.of_vertex(*v).is_none() => {
                    stops.of_vertex.extend([(*v, number)])
                }
                Stop::Edges(edges) if edges.iter().all(|&edge| stops.of_edge(edge).is_none()) => {
                    stops.of_edge.extend(edges.iter().map(|&edge| (edge, number)));
                }
                _ => continue,
            }
            stops.list.push(stop);
        }
        stops
    }

    /// The number of the stop that this is.
    #[inline]
    pub fn of_vertex(&self, v: Vertex) -> Option<u32> {
        self.of_vertex.get(&v).copied()
    }

    #[inline]
    pub fn of_edge(&self, edge: Edge) -> Option<u32> {
        self.of_edge.get(&edge).copied()
    }

    pub fn has_edges(&self) -> bool {
        !self.of_edge.is_empty()
    }

    /// False if the edges to pass cannot lie on one result: they branch, or they close a cycle that
    /// leaves a stop out. `is_path` says that they may close none but the one by `closing`, which
    /// is a pair of vertices that every result joins, or would if a path were closed.
    pub fn may_form_result(
        &self,
        graph: &Graph,
        closing: Option<[Vertex; 2]>,
        is_path: bool,
    ) -> bool {
        let ends_of = |stop: &Stop| match stop {
            Stop::Edges(edges) => Some(graph.ends(edges[0])),
            Stop::Vertex(_) => None,
        };
        let mut pairs: Vec<[Vertex; 2]> = self.list.iter().filter_map(ends_of).collect();
        if let Some([u, v]) = closing {
            let is_a_stop =
                pairs.contains(&[u, v]) || (!graph.is_directed() && pairs.contains(&[v, u]));
            if is_path || !is_a_stop {
                pairs.push([u, v]);
            }
        }
        let mut tips: FxHashMap<Vertex, Tip> = FxHashMap::default();
        for &[u, v] in &pairs {
            let [first, second] = [u, v].map(|end| *tips.entry(end).or_insert(Tip::alone(end)));
            if first.other == v {
                let leaves_out = first.length + 1 < pairs.len()
                    || self.of_vertex.keys().any(|stop| !tips.contains_key(stop));
                if leaves_out || (is_path && closing.is_none()) {
                    return false;
                }
            }
            for (end, other) in [(first.other, second.other), (second.other, first.other)] {
                let tip = tips.entry(end).or_insert(Tip::alone(end));
                tip.other = other;
                tip.length = first.length + second.length + 1;
            }
            for (direction, end) in [(Out, u), (In, v)] {
                let degrees = &mut tips.entry(end).or_insert(Tip::alone(end)).degrees;
                degrees[direction] += 1;
                if degrees[Out] + degrees[In] > 2 || (graph.is_directed() && degrees[direction] > 1)
                {
                    return false;
                }
            }
        }
        true
    }

    /// The numbers of the stops that are not among these vertices and edges.
    pub fn owed(
        &self,
        vertices: impl IntoIterator<Item = Vertex>,
        edges: impl IntoIterator<Item = Edge>,
    ) -> impl Iterator<Item = usize> {
        let mut is_owed = vec![true; self.list.len()];
        let at_vertices = vertices.into_iter().filter_map(|v| self.of_vertex(v));
        let passed = at_vertices.chain(edges.into_iter().filter_map(|edge| self.of_edge(edge)));
        for number in passed {
            is_owed[number as usize] = false;
        }
        (0..is_owed.len()).filter(move |&number| is_owed[number])
    }
}

//! Depth-first search: the tree edges and back edges that the paper reasons with.

use super::adjacency::Adjacency;
use super::ids::{Dart, Neighbor, Vertex};

const UNSEEN: u32 = u32::MAX;
const NO_PARENT: Dart = Dart(u32::MAX);

/// A depth-first forest. Each vertex tries its edges in order.
#[derive(Default)]
pub struct Forest {
    /// The vertices reached, each before its descendants.
    pub preorder: Vec<Vertex>,
    /// The position of each vertex in `preorder`: the paper's γ.
    pub gamma: Vec<u32>,
    up: Vec<Dart>,
    /// The tree path to the vertex being explored, with the number of neighbors each has tried.
    stack: Vec<(Vertex, u32)>,
}

impl Forest {
    /// The trees that grow from each of `roots` that no earlier tree has reached.
    pub fn new(graph: &Adjacency, roots: impl IntoIterator<Item = Vertex>) -> Self {
        let mut forest = Self::default();
        forest.clear(graph);
        for root in roots {
            forest.grow(graph, root, graph.neighbors(root).iter().copied());
        }
        forest.stack = Vec::new();
        forest
    }

    /// Forgets all trees, to start again on `graph`.
    pub fn clear(&mut self, graph: &Adjacency) {
        self.preorder.clear();
        self.gamma.clear();
        self.gamma.resize(graph.vertex_count(), UNSEEN);
        self.up.resize(graph.vertex_count(), NO_PARENT);
    }

    /// Adds the tree of `root`, which tries its own edges in the order of `neighbors`.
    pub fn grow(
        &mut self,
        graph: &Adjacency,
        root: Vertex,
        neighbors: impl Iterator<Item = Neighbor>,
    ) {
        if self.reaches(root) {
            return;
        }
        self.visit(root, NO_PARENT);
        for child in neighbors {
            if !self.reaches(child.vertex) {
                self.descend(graph, child);
            }
        }
    }

    fn descend(&mut self, graph: &Adjacency, child: Neighbor) {
        self.visit(child.vertex, child.dart.reversed());
        self.stack.push((child.vertex, 0));
        while let Some((v, tried)) = self.stack.pop() {
            let untried = &graph.neighbors(v)[tried as usize..];
            if let Some(i) = untried.iter().position(|next| !self.reaches(next.vertex)) {
                self.visit(untried[i].vertex, untried[i].dart.reversed());
                self.stack.push((v, tried + i as u32 + 1));
                self.stack.push((untried[i].vertex, 0));
            }
        }
    }

    fn visit(&mut self, v: Vertex, up: Dart) {
        self.gamma[v] = self.preorder.len() as u32;
        self.up[v] = up;
        self.preorder.push(v);
    }

    #[inline]
    pub fn reaches(&self, v: Vertex) -> bool {
        self.gamma[v] != UNSEEN
    }

    /// The tree edge from `v` to its parent.
    #[inline]
    pub fn up(&self, v: Vertex) -> Option<Dart> {
        Some(self.up[v]).filter(|&dart| dart != NO_PARENT)
    }

    /// Whether `next`, a neighbor of `u`, lies at the lower end of a back edge.
    #[inline]
    pub fn is_back_edge(&self, u: Vertex, next: Neighbor) -> bool {
        self.gamma[next.vertex] > self.gamma[u] && self.up[next.vertex] != next.dart.reversed()
    }

    /// The back edges from `u` down to its descendants: the paper's lb(u).
    pub fn back_edges(&self, graph: &Adjacency, u: Vertex) -> impl Iterator<Item = Neighbor> {
        let neighbors = graph.neighbors(u).iter().copied();
        neighbors.filter(move |&next| self.is_back_edge(u, next))
    }
}

//! Johnson's potentials (1977), which make the weights of a directed graph non-negative if it has
//! no negative cycle. They leave the weight of each cycle as it is, and shift all paths between two
//! vertices alike.
//!
//! The search is that of Goldberg and Radzik (1993). It finds the potentials or a negative cycle,
//! in O(nm) at worst and as a rule in a few passes.

use super::adjacency::Adjacency;
use super::ids::{Edge, Vertex};
use super::strong::Components;

#[derive(Debug)]
pub struct Potentials {
    pub of_vertices: Vec<i128>,
    /// For each arc: its exact weight, plus the potential of its tail, less that of its head.
    pub reduced: Vec<i128>,
}

/// Its arcs, in no order.
#[derive(Debug)]
pub struct NegativeCycle(pub Vec<Edge>);

impl Potentials {
    pub(super) fn new(graph: &Adjacency, mut weights: Vec<i128>) -> Result<Self, NegativeCycle> {
        let n = graph.vertex_count();
        let component = Components::new(graph).of;
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| component[v]);
        let mut search = Search {
            graph,
            weights: &weights,
            component: &component,
            potential: vec![0; n],
            parent: vec![None; n],
            has_fallen: vec![true; n],
            is_sorted: vec![false; n],
            unchecked: 0,
        };
        // In topological order, each strong component is settled before any that it leads to.
        for members in order.chunk_by(|&u, &v| component[u] == component[v]) {
            search.settle(members.to_vec())?;
        }
        let potential = search.potential;
        for (arc, weight) in graph.edges().zip(&mut weights) {
            let [u, v] = graph.ends(arc);
            *weight += potential[u] - potential[v];
        }
        Ok(Self { reduced: weights, of_vertices: potential })
    }
}

struct Search<'a> {
    graph: &'a Adjacency,
    weights: &'a [i128],
    component: &'a [u32],
    potential: Vec<i128>,
    /// The arc by which each potential last fell.
    parent: Vec<Option<Edge>>,
    /// Whether it has fallen since the vertex was last scanned.
    has_fallen: Vec<bool>,
    is_sorted: Vec<bool>,
    /// The steps since the parents were last looked at.
    unchecked: usize,
}

impl Search<'_> {
    /// Makes passes over one component, from the vertices whose potentials have `fallen`.
    fn settle(&mut self, mut fallen: Vec<Vertex>) -> Result<(), NegativeCycle> {
        while !fallen.is_empty() {
            let order = self.in_postorder(&fallen);
            fallen.clear();
            for &v in order.iter().rev() {
                self.is_sorted[v] = false;
                self.scan(v, &mut fallen);
            }
            if self.unchecked > self.graph.size() {
                self.unchecked = 0;
                self.check_parents()?;
            }
        }
        Ok(())
    }

    /// All vertices to which a fall is sure to spread from these: by arcs that reduce to 0 or less.
    fn in_postorder(&mut self, fallen: &[Vertex]) -> Vec<Vertex> {
        let Self { graph, weights, component, potential, is_sorted, .. } = self;
        let mut order = Vec::new();
        let mut stack = Vec::new();
        for &start in fallen {
            if !is_sorted[start] {
                is_sorted[start] = true;
                stack.push((start, graph.outgoing(start).iter()));
            }
            while let Some(&mut (u, ref mut untried)) = stack.last_mut() {
                let next = untried.find(|next| {
                    let v = next.vertex;
                    !is_sorted[v]
                        && potential[u] + weights[next.dart.edge()] <= potential[v]
                        && component[u] == component[v]
                });
                if let Some(next) = next {
                    is_sorted[next.vertex] = true;
                    stack.push((next.vertex, graph.outgoing(next.vertex).iter()));
                } else {
                    order.push(u);
                    stack.pop();
                }
            }
        }
        order
    }

    /// Lowers the potentials that the arcs of a vertex lead to, and notes those that this pass will
    /// not come to.
    fn scan(&mut self, u: Vertex, fallen: &mut Vec<Vertex>) {
        if !std::mem::take(&mut self.has_fallen[u]) {
            return;
        }
        for next in self.graph.outgoing(u) {
            let v = next.vertex;
            let further = self.potential[u] + self.weights[next.dart.edge()];
            if further < self.potential[v] {
                self.potential[v] = further;
                self.parent[v] = Some(next.dart.edge());
                if !self.has_fallen[v] && !self.is_sorted[v] {
                    fallen.push(v);
                }
                self.has_fallen[v] = true;
            }
        }
        self.unchecked += 1 + self.graph.outgoing(u).len();
    }

    /// A cycle among the parents is a negative one. If there is any negative cycle, the potentials
    /// fall until the parents always have one.
    fn check_parents(&self) -> Result<(), NegativeCycle> {
        let before = |v: Vertex| Some(self.graph.ends(self.parent[v]?)[0]);
        let mut seen_from = vec![None; self.parent.len()];
        for start in self.graph.vertices() {
            let mut at = Some(start);
            while let Some(v) = at.filter(|&v| seen_from[v].is_none()) {
                seen_from[v] = Some(start);
                at = before(v);
            }
            if let Some(first) = at.filter(|&v| seen_from[v] == Some(start)) {
                let cycle = std::iter::successors(at, |&v| before(v).filter(|&u| u != first));
                return Err(NegativeCycle(cycle.filter_map(|v| self.parent[v]).collect()));
            }
        }
        Ok(())
    }
}

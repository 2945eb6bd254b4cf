//! In debug builds: checks the certificate's invariant against blocks found from scratch.
//!
//! The blocks come from Hopcroft and Tarjan's lowpoints, which the search itself never uses.

use super::certificate::Certificate;
use crate::graph::{BlockTree, Edge, Forest, Graph, Vertex};

/// A check takes a pass over the graph at every branch, so larger graphs go unchecked.
const LARGEST_CHECKED: usize = 600;

pub struct Checker {
    /// The ends of each edge that the search has been given, if the graph is checked.
    edges: Option<Vec<([Vertex; 2], bool)>>,
    vertex_count: usize,
}

impl Checker {
    pub fn new(graph: &Graph, mut tree: BlockTree) -> (Self, BlockTree) {
        let edges = (graph.size() <= LARGEST_CHECKED)
            .then(|| graph.edges().map(|e| (graph.ends(e), false)).collect());
        let mut checker = Self { edges, vertex_count: graph.vertex_count() };
        for v in graph.vertices() {
            let block = tree.owner(v);
            if block.id == v {
                for edge in tree.edges(block) {
                    checker.insert(edge);
                }
            }
        }
        (checker, tree)
    }

    pub fn insert(&mut self, edge: Edge) {
        if let Some(edges) = &mut self.edges {
            edges[edge].1 = true;
        }
    }

    /// Panics unless the certificate has the bead string from `from` to `target` in the graph
    /// without `path`: the same tops, the same sizes and the same edges.
    pub fn check(
        &self,
        certificate: &mut Certificate,
        path: impl Iterator<Item = Vertex>,
        from: Vertex,
        target: Vertex,
    ) {
        let Some(edges) = &self.edges else { return };
        let mut removed = vec![false; self.vertex_count];
        for v in path {
            removed[v] = true;
        }
        // An absent edge becomes a loop, which keeps its id and is in no block.
        let present = |&([u, v], given): &([Vertex; 2], bool)| {
            if given && !removed[u] && !removed[v] { [u, v] } else { [u, u] }
        };
        let graph = Graph::from_valid(self.vertex_count, edges.iter().map(present).collect());
        let forest = Forest::new(&graph, [target]);
        assert!(forest.reaches(from), "a dead end was entered");
        let leader = block_leaders(&graph, &forest);

        let beads: Vec<_> = certificate.tree.bead_string(from, target).collect();
        for (entry, bead) in beads {
            // A bead is one block, except that a lone chain is a row of bridges.
            let mut blocks = Vec::new();
            let mut top = entry;
            for _ in 0..if bead.edge_count == 1 { bead.owned } else { 1 } {
                blocks.push(leader[top]);
                top = graph.head(forest.up(leader[top]).expect("the target was passed"));
            }
            assert_eq!(bead.top, top);
            let owned = |v: Vertex| blocks.contains(&leader[v]);
            assert_eq!(bead.owned as usize, graph.vertices().filter(|&v| owned(v)).count());

            let inside = |&edge: &Edge| {
                let [u, v] = graph.ends(edge);
                u != v && (owned(u) || u == top) && (owned(v) || v == top)
            };
            let expected: Vec<Edge> = graph.edges().filter(inside).collect();
            let mut pending: Vec<Edge> = certificate.tree.edges(bead).collect();
            let mut found = Vec::new();
            while let Some(edge) = pending.pop() {
                match certificate.chains.parts(edge) {
                    [] => found.push(edge),
                    parts => pending.extend(parts.iter().map(|part| part.edge())),
                }
            }
            found.sort();
            assert_eq!(found, expected);
        }
    }
}

/// For each vertex: the first vertex in preorder that is owned by the same block.
fn block_leaders(graph: &Graph, forest: &Forest) -> Vec<Vertex> {
    let parent = |v| forest.up(v).map(|up| graph.head(up));
    let mut lowpoint = forest.gamma.clone();
    for &v in forest.preorder.iter().rev() {
        for next in graph.neighbors(v) {
            lowpoint[v] = lowpoint[v].min(forest.gamma[next.vertex]);
        }
        if let Some(u) = parent(v) {
            lowpoint[u] = lowpoint[u].min(lowpoint[v]);
        }
    }
    let mut leader: Vec<Vertex> = graph.vertices().collect();
    for &v in &forest.preorder {
        if let Some(u) = parent(v).filter(|&u| lowpoint[v] < forest.gamma[u]) {
            leader[v] = leader[u];
        }
    }
    leader
}

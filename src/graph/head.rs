//! The compact head H_X: the first bead of the string, with its chains made into edges.
//!
//! Every vertex of it but the entry and the exit has degree 3 or more, so it has at least a third
//! as many paths as edges, less a constant. That is what pays for work in proportion to its size.

use super::block_tree::{Block, BlockTree};
use super::chains::Chains;
use super::ids::{Dart, Edge, Vertex};

/// The number of the entry within a head.
pub const ENTRY: Vertex = Vertex(0);
/// The number of the exit within a head.
pub const EXIT: Vertex = Vertex(1);

/// What `compact` knows about a vertex. All zero between calls.
#[derive(Clone, Copy, Default)]
struct Scratch {
    degree: u32,
    /// The XOR of the darts that leave it. At degree 2, that and one dart give the other.
    darts: u32,
    /// One more than its number within the head, or 0.
    number: u32,
}

/// A compact head, with vertices and edges numbered from 0. Each `compact` overwrites it.
pub struct Head {
    pub vertices: Vec<Vertex>,
    /// For each edge of the head: the edge or chain that it is, and its ends within the head.
    pub edges: Vec<Edge>,
    pub ends: Vec<[Vertex; 2]>,
    /// The first of the chains that were made for it.
    pub first_chain: Edge,
    scratch: Vec<Scratch>,
}

impl Head {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            vertices: Vec::new(),
            edges: Vec::new(),
            ends: Vec::new(),
            first_chain: Edge(0),
            scratch: vec![Scratch::default(); vertex_count],
        }
    }

    /// Becomes the compact form of `bead`, entered at `entry`. The block tree is left as it is.
    pub fn compact(&mut self, tree: &BlockTree, chains: &mut Chains, bead: Block, entry: Vertex) {
        self.vertices.clear();
        self.edges.clear();
        self.ends.clear();
        self.first_chain = chains.next_id();
        for end in [entry, bead.top] {
            self.number(end);
            // Never of degree 2, so never inside a chain.
            self.scratch[end].degree = 3;
        }
        for edge in tree.edges(bead) {
            let [u, v] = chains.ends(edge);
            for (end, dart) in [(u, edge.forward()), (v, edge.forward().reversed())] {
                self.scratch[end].degree += 1;
                self.scratch[end].darts ^= dart.0;
            }
        }
        for edge in tree.edges(bead) {
            // Degree 0 marks the inside of a chain that was made from its other end.
            let compact = match chains.ends(edge).map(|end| self.scratch[end].degree).into() {
                (3.., 3..) => edge,
                (3.., 2) => self.make_chain(chains, edge.forward()),
                (2, 3..) => self.make_chain(chains, edge.forward().reversed()),
                _ => continue,
            };
            let [u, v] = chains.ends(compact);
            let ends = [self.number(u), self.number(v)];
            self.edges.push(compact);
            self.ends.push(ends);
        }
        for &v in &self.vertices {
            self.scratch[v] = Scratch::default();
        }
    }

    #[inline]
    fn make_chain(&mut self, chains: &mut Chains, first: Dart) -> Edge {
        chains.make(first, |arrival, v| {
            let inside =
                (self.scratch[v].degree == 2).then(|| std::mem::take(&mut self.scratch[v]))?;
            Some(Dart(inside.darts ^ arrival.reversed().0))
        })
    }

    #[inline]
    fn number(&mut self, v: Vertex) -> Vertex {
        if self.scratch[v].number == 0 {
            self.vertices.push(v);
            self.scratch[v].number = self.vertices.len() as u32;
        }
        Vertex(self.scratch[v].number - 1)
    }

    /// Moves the edges of the exit to the end. A DFS then turns to the exit only when it is stuck,
    /// which makes the leftmost path long, and spreads the cost of entering over many spines.
    pub fn put_exit_edges_last(&mut self) {
        let mut others = 0;
        for i in 0..self.edges.len() {
            if !self.ends[i].contains(&EXIT) {
                self.edges.swap(others, i);
                self.ends.swap(others, i);
                others += 1;
            }
        }
    }

    /// A dart of the head, as a dart of the edge or chain that it is.
    #[inline]
    pub fn outer(&self, dart: Dart) -> Dart {
        let forward = self.edges[dart.edge()].forward();
        if dart.is_forward() { forward } else { forward.reversed() }
    }
}

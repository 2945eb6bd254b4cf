//! Chains: paths through vertices of degree 2, each of which stands in for one edge.
//!
//! A chain gets the next free edge id, so the rest of the search need not tell the two apart. Its
//! parts may be chains themselves. Chains are made and dropped in stack order.

use super::adjacency::Adjacency;
use super::block_tree::Link;
use super::ids::{Dart, Edge, Vertex};

#[derive(Clone, Copy)]
struct Chain {
    /// Its darts are `parts[start..end]`, from its first end to its second.
    start: u32,
    end: u32,
    /// How many edges of the graph it stands for, and the dart that it starts with at each end.
    len: u32,
    openers: [Dart; 2],
}

/// A dart of the graph.
#[derive(Clone, Copy)]
struct Piece {
    /// What it puts on the trail.
    item: u32,
    /// If it leads to a vertex inside a chain: the dart that goes on from there. So a chain is
    /// spelled out by following these, however deeply its parts are nested.
    next: Dart,
}

/// The edges of a graph, followed by the chains that are alive.
pub struct Chains {
    ends: Vec<[Vertex; 2]>,
    pieces: Vec<Piece>,
    chains: Vec<Chain>,
    parts: Vec<Dart>,
}

impl Chains {
    pub fn new(graph: &Adjacency, item: impl Fn(Dart) -> u32) -> Self {
        let darts = (0..2 * graph.edge_count() as u32).map(Dart);
        Self {
            ends: graph.edges().map(|e| graph.ends(e)).collect(),
            pieces: darts.map(|dart| Piece { item: item(dart), next: dart }).collect(),
            chains: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// The place of an edge among the chains, if it is one.
    #[inline]
    fn index(&self, edge: Edge) -> Option<usize> {
        (edge.0 as usize).checked_sub(self.pieces.len() / 2)
    }

    #[inline]
    fn chain(&self, edge: Edge) -> Option<&Chain> {
        self.chains.get(self.index(edge)?)
    }

    #[inline]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        self.ends[edge]
    }

    #[inline]
    pub fn head(&self, dart: Dart) -> Vertex {
        self.ends.as_flattened()[dart.reversed().0 as usize]
    }

    /// How many edges of the graph `edge` stands for.
    #[inline]
    pub fn len(&self, edge: Edge) -> u32 {
        self.chain(edge).map_or(1, |chain| chain.len)
    }

    /// The dart of the graph that `dart` starts with.
    #[inline]
    fn opener(&self, dart: Dart) -> Dart {
        self.chain(dart.edge()).map_or(dart, |chain| chain.openers[usize::from(!dart.is_forward())])
    }

    /// The link from the tail of `dart` to its head.
    #[inline]
    pub fn link(&self, dart: Dart) -> Link {
        let ends = [self.head(dart.reversed()), self.head(dart)];
        Link { edge: dart.edge(), ends, len: self.len(dart.edge()) }
    }

    /// The parts of a chain; none for an edge of the graph.
    pub fn parts(&self, edge: Edge) -> &[Dart] {
        self.chain(edge).map_or(&[], |chain| &self.parts[chain.start as usize..chain.end as usize])
    }

    /// How many parts the chain `first` and all later ones have.
    pub fn parts_from(&self, first: Edge) -> usize {
        self.chain(first).map_or(0, |chain| self.parts.len() - chain.start as usize)
    }

    /// The id that the next chain will get.
    pub fn next_id(&self) -> Edge {
        Edge(self.ends.len() as u32)
    }

    /// Makes a chain that starts with `first` and leaves each vertex by the dart that `onward`
    /// gives for the dart that led to it and the vertex, until that gives none.
    #[inline]
    pub fn make(
        &mut self,
        first: Dart,
        mut onward: impl FnMut(Dart, Vertex) -> Option<Dart>,
    ) -> Edge {
        let id = self.next_id();
        let start = self.parts.len() as u32;
        let mut last = first;
        let mut len = self.len(first.edge());
        self.parts.push(first);
        while let Some(next) = onward(last, self.head(last)) {
            let back = self.opener(last.reversed());
            let ahead = self.opener(next);
            self.pieces[back.reversed()].next = ahead;
            self.pieces[ahead.reversed()].next = back;
            self.parts.push(next);
            last = next;
            len += self.len(next.edge());
        }
        let openers = [self.opener(first), self.opener(last.reversed())];
        self.ends.push([self.head(first.reversed()), self.head(last)]);
        self.chains.push(Chain { start, end: self.parts.len() as u32, len, openers });
        id
    }

    /// Drops the chain `first` and all later ones.
    pub fn drop_from(&mut self, first: Edge) {
        self.parts.truncate(self.parts.len() - self.parts_from(first));
        self.chains.truncate(self.index(first).unwrap_or(0));
        self.ends.truncate(first.0 as usize);
    }

    /// The item of each dart of the graph that `dart` stands for, in order.
    #[inline]
    pub fn items(&self, dart: Dart) -> impl ExactSizeIterator<Item = u32> {
        let mut next = self.opener(dart);
        (0..self.len(dart.edge())).map(move |_| {
            let piece = self.pieces[next];
            next = piece.next;
            piece.item
        })
    }
}

//! Chains: paths through vertices of degree 2, each of which stands in for one edge.
//!
//! A chain gets the next free edge id, so the rest of the engine need not tell the two apart. Its
//! parts may be chains themselves. Chains are made and dropped in stack order.

use super::block_tree::Link;
use crate::graph::{Dart, Edge, Graph, Vertex};

#[derive(Clone, Copy)]
struct Chain {
    /// Its darts are `parts[start..end]`, from its first end to its second.
    start: u32,
    end: u32,
    len: u32,
}

/// The edges of a graph, followed by the chains that are alive.
pub struct Chains {
    ends: Vec<[Vertex; 2]>,
    /// What each dart of the graph puts on the trail.
    items: Vec<u32>,
    chains: Vec<Chain>,
    parts: Vec<Dart>,
    /// For `expand`.
    stack: Vec<Dart>,
}

impl Chains {
    pub fn new(graph: &Graph, item: impl Fn(Dart) -> u32) -> Self {
        Self {
            ends: graph.edges().map(|e| graph.ends(e)).collect(),
            items: (0..2 * graph.edge_count() as u32).map(Dart).map(item).collect(),
            chains: Vec::new(),
            parts: Vec::new(),
            stack: Vec::new(),
        }
    }

    #[inline]
    fn chain(&self, edge: Edge) -> Option<Chain> {
        let index = (edge.0 as usize).checked_sub(self.items.len() / 2)?;
        Some(self.chains[index])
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
        let first = self.chains.get(first.0 as usize - self.items.len() / 2);
        first.map_or(0, |chain| self.parts.len() - chain.start as usize)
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
        let (id, start) = (self.next_id(), self.parts.len() as u32);
        let (mut dart, mut len) = (first, 0);
        loop {
            self.parts.push(dart);
            len += self.len(dart.edge());
            match onward(dart, self.head(dart)) {
                Some(next) => dart = next,
                None => break,
            }
        }
        self.ends.push([self.head(first.reversed()), self.head(dart)]);
        self.chains.push(Chain { start, end: self.parts.len() as u32, len });
        id
    }

    /// Drops the chain `first` and all later ones.
    pub fn drop_from(&mut self, first: Edge) {
        self.ends.truncate(first.0 as usize);
        self.chains.truncate(first.0 as usize - self.items.len() / 2);
        self.parts.truncate(self.chains.last().map_or(0, |chain| chain.end as usize));
    }

    /// Calls `visit` with the item of each dart of the graph that `dart` stands for, in order.
    #[inline]
    pub fn expand(&mut self, mut dart: Dart, mut visit: impl FnMut(u32)) {
        loop {
            if let Some(chain) = self.chain(dart.edge()) {
                let parts = &self.parts[chain.start as usize..chain.end as usize];
                let forward = parts.iter().copied();
                let backward = parts.iter().rev().map(|part| part.reversed());
                let is_nested = chain.len as usize > parts.len();
                match (is_nested, dart.is_forward()) {
                    (false, true) => forward.for_each(|part| visit(self.items[part])),
                    (false, false) => backward.for_each(|part| visit(self.items[part])),
                    (true, true) => self.stack.extend(forward.rev()),
                    (true, false) => self.stack.extend(backward.rev()),
                }
            } else {
                visit(self.items[dart]);
            }
            match self.stack.pop() {
                Some(next) => dart = next,
                None => return,
            }
        }
    }
}

//! The block tree, rooted at the target, under insertion of edges.
//!
//! Each vertex but the root is *owned* by one block: the one that lies between it and the root.
//! A block's vertex nearest the root is its *top*, and belongs to the next block. So the bead
//! string of `z` is the block that owns `z`, the block that owns that block's top, and so on.
//! Blocks off the string are never looked at, and need no cutting.

use super::adjacency::Adjacency;
use super::forest::Forest;
use super::ids::{Edge, Vertex};

/// A biconnected component, named after one of the vertices that it owns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub id: Vertex,
    pub top: Vertex,
    /// How many vertices it owns, with those inside its chains: the most edges that a path
    /// through it can have.
    pub owned: u32,
    /// How many edges it has, a chain counting as one.
    pub edge_count: u32,
    /// The ends of its linked list of edges.
    pub first: Edge,
    last: Edge,
}

/// An edge or chain, as the block tree needs to know it.
#[derive(Clone, Copy)]
pub struct Link {
    pub edge: Edge,
    pub ends: [Vertex; 2],
    /// How many edges of the graph it stands for.
    pub len: u32,
}

pub struct BlockTree {
    /// Union-find over the vertices: a set is what one block owns.
    parent: Vec<Vertex>,
    /// Valid at the representative of each set.
    blocks: Vec<Block>,
    /// The next edge in the same block.
    next: Vec<Edge>,
    /// For `insert`: the two walks as (vertex, the block that owns it), and the blocks on them.
    walks: [Vec<(Vertex, Vertex)>; 2],
    walked: Vec<bool>,
}

impl BlockTree {
    /// The block tree of the tree edges alone.
    pub fn of_tree_edges(graph: &Adjacency, forest: &Forest) -> Self {
        let n = graph.vertex_count();
        let mut tree = Self {
            parent: graph.vertices().collect(),
            blocks: graph.vertices().map(|id| Block { id, top: id, ..Block::default() }).collect(),
            next: vec![Edge(0); graph.edge_count() + n],
            walks: Default::default(),
            walked: vec![false; n],
        };
        for v in graph.vertices().filter(|&v| forest.reaches(v)) {
            if let Some(up) = forest.up(v) {
                tree.plant(Link { edge: up.edge(), ends: [v, graph.head(up)], len: 1 });
            }
        }
        tree
    }

    /// The block tree of all that `forest` reaches, without loops.
    pub fn of(graph: &Adjacency, forest: &Forest) -> Self {
        let mut tree = Self::of_tree_edges(graph, forest);
        for &u in forest.preorder.iter().rev() {
            for down in forest.back_edges(graph, u) {
                tree.insert(Link { edge: down.dart.edge(), ends: [down.vertex, u], len: 1 }, u);
            }
        }
        tree
    }

    /// Makes `link` a block by itself, which owns its first end and has the second as its top.
    #[inline]
    pub fn plant(&mut self, link: Link) {
        let [id, top] = link.ends;
        self.parent[id] = id;
        self.blocks[id] =
            Block { id, top, owned: link.len, edge_count: 1, first: link.edge, last: link.edge };
    }

    #[inline]
    fn find(&mut self, mut v: Vertex) -> Vertex {
        while self.parent[v] != v {
            let grandparent = self.parent[self.parent[v]];
            self.parent[v] = grandparent;
            v = grandparent;
        }
        v
    }

    /// The block that owns `v`. That of a root has no edges.
    #[inline]
    pub fn owner(&mut self, v: Vertex) -> Block {
        let id = self.find(v);
        self.blocks[id]
    }

    /// The owner of each vertex.
    pub fn into_owners(mut self) -> Vec<Block> {
        for v in (0..self.blocks.len() as u32).map(Vertex) {
            self.blocks[v] = self.owner(v);
        }
        self.blocks
    }

    /// The beads from `from` up to `to`, each with the vertex at which a path enters it.
    pub fn bead_string(
        &mut self,
        mut from: Vertex,
        to: Vertex,
    ) -> impl Iterator<Item = (Vertex, Block)> {
        std::iter::from_fn(move || {
            let bead = (from != to).then(|| self.owner(from))?;
            Some((std::mem::replace(&mut from, bead.top), bead))
        })
    }

    /// The edges and chains of a block.
    #[inline]
    pub fn edges(&self, block: Block) -> impl Iterator<Item = Edge> {
        let mut edge = block.first;
        (0..block.edge_count).map(move |_| {
            let next = self.next[edge];
            std::mem::replace(&mut edge, next)
        })
    }

    /// Adds an edge, which merges the blocks between its ends. Both ends lie at or below `exit`.
    ///
    /// Returns the steps taken. The two walks take turns, so that is at most twice the number of
    /// blocks merged, and a constant.
    pub fn insert(&mut self, link: Link, exit: Vertex) -> usize {
        let top = self.walk_until_met(link.ends, exit);
        let walked = self.walks[0].len() + self.walks[1].len();
        let mut merged: Option<Block> = None;
        for side in 0..2 {
            let mut below_top = true;
            for i in 0..self.walks[side].len() {
                let (entry, id) = self.walks[side][i];
                self.walked[id] = false;
                below_top &= entry != top;
                if below_top {
                    let block = self.blocks[id];
                    merged = Some(merged.map_or(block, |other| self.union(other, block)));
                }
            }
            self.walks[side].clear();
        }
        let mut block = merged.expect("an edge that is no loop has a block between its ends");
        block.top = top;
        block.owned += link.len - 1;
        self.append(block, link.edge);
        walked + 1
    }

    /// Walks up from both ends until the walks meet, and returns the top of the merged block.
    #[inline]
    fn walk_until_met(&mut self, mut at: [Vertex; 2], exit: Vertex) -> Vertex {
        let mut side = 0;
        while at[0] != at[1] {
            if at[side] != exit {
                let Block { id, top, .. } = self.owner(at[side]);
                if self.walked[id] {
                    // If the other walk came in by this very vertex, the block stays out.
                    let met_at_vertex = self.walks[side ^ 1].contains(&(at[side], id));
                    return if met_at_vertex { at[side] } else { top };
                }
                self.walked[id] = true;
                self.walks[side].push((at[side], id));
                at[side] = top;
            }
            side ^= 1;
        }
        at[0]
    }

    #[inline]
    fn union(&mut self, a: Block, b: Block) -> Block {
        let (large, small) = if a.edge_count >= b.edge_count { (a, b) } else { (b, a) };
        self.parent[small.id] = large.id;
        self.next[large.last] = small.first;
        Block {
            owned: a.owned + b.owned,
            edge_count: a.edge_count + b.edge_count,
            last: small.last,
            ..large
        }
    }

    #[inline]
    fn append(&mut self, block: Block, edge: Edge) {
        self.next[block.last] = edge;
        self.blocks[block.id] = Block { edge_count: block.edge_count + 1, last: edge, ..block };
    }

    /// Gives a block another list of edges, which must not be empty.
    pub fn relist(&mut self, block: Block, edges: &[Edge]) {
        for pair in edges.windows(2) {
            self.next[pair[0]] = pair[1];
        }
        let first = edges[0];
        let last = edges[edges.len() - 1];
        self.blocks[block.id] = Block { first, last, edge_count: edges.len() as u32, ..block };
    }

    /// Makes `block` the owner of a vertex that was inside one of its chains.
    pub fn adopt(&mut self, block: Block, v: Vertex) {
        self.parent[v] = block.id;
    }
}

//! The certificate C and its four operations.
//!
//! Algorithm 1 takes right branches first. So on its way to a first path through a bead, it
//! removes the back edges of each vertex, follows the tree edge, and only later comes back to put
//! the back edges in and try them. Here the removals for a whole bead are done at once.
//!
//! **Invariant.** When the search is about to step off the last vertex of the path, `tree` holds
//! the block tree of the target's component in the graph without the path. Every edge that
//! `choose` gives ends in that component, so every branch leads to a result.

use crate::graph::{
    Block, BlockTree, Chains, Dart, ENTRY, EXIT, Edge, Forest, Graph, Head, Vertex,
};
use crate::work::Trail;

/// A spine of the recursion tree: the calls that try the edges of one vertex, one after another.
#[derive(Clone, Copy)]
pub struct Spine {
    /// The paper's u.
    pub vertex: Vertex,
    /// The exit of the bead that `vertex` lies in.
    exit: Vertex,
    /// The length of the trail up to `vertex`.
    pub trail_len: u32,
    /// Its back edges are `lb[first..]` while it is the top spine; `lb[next..]` are untried.
    first: u32,
    next: u32,
    /// At the entry of a bead: the first of the chains that were made on entering.
    first_chain: Option<Edge>,
}

pub struct Certificate {
    pub tree: BlockTree,
    pub chains: Chains,
    pub head: Head,
    /// The back edges that are held out of `tree`: the lists lb(u) of all spines, end to end.
    lb: Vec<Dart>,
    /// The head as a graph, and its DFS tree from the entry.
    graph: Graph,
    dfs: Forest,
    /// The tree path from the entry to the exit, in darts of the head.
    leftmost_path: Vec<Dart>,
    /// For each vertex of the head: the vertex of the leftmost path that it is, or hangs off.
    hangs_off: Vec<Vertex>,
    /// For `uncompact`.
    edges: Vec<Edge>,
}

impl Certificate {
    pub fn new(graph: &Graph, tree: BlockTree, item: impl Fn(Dart) -> u32) -> Self {
        Self {
            tree,
            chains: Chains::new(graph, item),
            head: Head::new(graph.vertex_count()),
            lb: Vec::new(),
            graph: Graph::default(),
            dfs: Forest::default(),
            leftmost_path: Vec::new(),
            hangs_off: Vec::new(),
            edges: Vec::new(),
        }
    }

    /// Makes `bead`, entered at `entry`, the compact head.
    pub fn compact(&mut self, bead: Block, entry: Vertex, trail: &mut Trail) {
        self.head.compact(&self.tree, &mut self.chains, bead, entry);
        trail.spend(bead.edge_count as usize);
    }

    /// Takes the path through the compact head along its leftmost path, and gives `push` a spine
    /// for each vertex that it leaves.
    pub fn cross_head(&mut self, trail: &mut Trail, mut push: impl FnMut(Spine)) {
        self.build();
        trail.spend(self.graph.size());
        self.split_head(trail);
        for i in 0..self.leftmost_path.len() {
            let tree_edge = self.leftmost_path[i];
            push(self.right_update(self.graph.tail(tree_edge), trail));
            self.left_update(self.head.outer(tree_edge), trail);
        }
    }

    /// Finds the DFS tree of the head, and its leftmost path.
    fn build(&mut self) {
        let Self { graph, dfs, leftmost_path, hangs_off, .. } = self;
        self.head.put_exit_edges_last();
        graph.rebuild(self.head.vertices.len(), &self.head.ends);
        dfs.clear(graph);
        dfs.grow(graph, ENTRY, graph.leaving(ENTRY));

        hangs_off.clear();
        hangs_off.resize(graph.vertex_count(), ENTRY);
        leftmost_path.clear();
        let mut v = EXIT;
        while let Some(up) = dfs.up(v) {
            hangs_off[v] = v;
            leftmost_path.push(up.reversed());
            v = graph.head(up);
        }
        leftmost_path.reverse();
        for &v in &dfs.preorder {
            if let Some(up) = dfs.up(v)
                && hangs_off[v] != v
            {
                hangs_off[v] = hangs_off[graph.head(up)];
            }
        }
    }

    /// Replaces the head's block by the blocks that are left once every spine has removed its back
    /// edges: the leftmost path as bridges, and what hangs off it.
    fn split_head(&mut self, trail: &mut Trail) {
        let Self { tree, chains, head, graph, dfs, hangs_off, .. } = self;
        let off_path = graph.vertices().filter(|&v| hangs_off[v] != v);
        for toward_exit in
            off_path.filter_map(|v| dfs.up(v)).chain(self.leftmost_path.iter().copied())
        {
            tree.plant(chains.link(head.outer(toward_exit)));
        }
        for &u in dfs.preorder.iter().rev() {
            for down in dfs.back_edges(graph, u).filter(|w| hangs_off[w.vertex] == hangs_off[u]) {
                trail.spend(tree.insert(chains.link(head.outer(down.dart)), head.vertices[u]));
            }
        }
    }

    /// All the right branches of the spine of `u`, a vertex of the leftmost path: holds the back
    /// edges by which a path could leave `u`.
    fn right_update(&mut self, u: Vertex, trail: &Trail) -> Spine {
        let first = self.lb.len() as u32;
        let onward = self.dfs.back_edges(&self.graph, u).filter(|w| self.hangs_off[w.vertex] != u);
        self.lb.extend(onward.map(|w| self.head.outer(w.dart)));
        Spine {
            vertex: self.head.vertices[u],
            exit: self.head.vertices[EXIT],
            trail_len: trail.len() as u32,
            first,
            next: first,
            first_chain: (u == ENTRY).then_some(self.head.first_chain),
        }
    }

    /// The next back edge of the top spine.
    #[inline]
    pub fn choose(&self, spine: &mut Spine) -> Option<Dart> {
        let dart = *self.lb.get(spine.next as usize)?;
        spine.next += 1;
        Some(dart)
    }

    /// Puts `dart` on the path, and returns the vertex that it leads to. By the invariant, the bead
    /// string of that vertex is ready.
    #[inline]
    pub fn left_update(&self, dart: Dart, trail: &mut Trail) -> Vertex {
        trail.extend(self.chains.items(dart));
        self.chains.head(dart)
    }

    /// The dart that leads across `bead`, which is one edge or chain, to its top.
    #[inline]
    pub fn bridge(&self, bead: Block) -> Dart {
        let forward = bead.first.forward();
        if self.chains.head(forward) == bead.top { forward } else { forward.reversed() }
    }

    /// Ends the top spine: puts its back edges in again, so that its vertex rejoins the graph.
    pub fn restore(&mut self, spine: Spine, trail: &mut Trail) {
        for dart in self.lb.drain(spine.first as usize..) {
            trail.spend(self.tree.insert(self.chains.link(dart), spine.exit));
        }
        if let Some(first_chain) = spine.first_chain {
            trail.spend(self.uncompact(spine.vertex, first_chain));
        }
        trail.spend(1);
    }

    /// About how many steps `restore` will take.
    pub fn restore_cost(&self, spine: &Spine) -> usize {
        let parts = spine.first_chain.map_or(0, |first| self.chains.parts_from(first));
        self.lb.len() - spine.first as usize + parts
    }

    /// The bead of `entry` is one block again: swaps the chains made on entering for their parts.
    fn uncompact(&mut self, entry: Vertex, first_chain: Edge) -> usize {
        if first_chain == self.chains.next_id() {
            return 0;
        }
        let bead = self.tree.owner(entry);
        self.edges.clear();
        self.edges.extend(self.tree.edges(bead).filter(|&edge| edge < first_chain));
        for chain in first_chain.0..self.chains.next_id().0 {
            let parts = self.chains.parts(Edge(chain));
            self.edges.extend(parts.iter().map(|part| part.edge()));
            for part in &parts[1..] {
                self.tree.adopt(bead, self.chains.head(part.reversed()));
            }
        }
        self.tree.relist(bead, &self.edges);
        self.chains.drop_from(first_chain);
        self.edges.len()
    }
}

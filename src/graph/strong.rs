//! Strong components, by Kosaraju's two searches, and the blocks within them.

use super::adjacency::Adjacency;
use super::block_tree::{Block, BlockTree};
use super::forest::Forest;
use super::ids::{Edge, Vertex};

/// The strong components of a directed graph.
pub struct Components {
    /// The number of each vertex's component. Arcs never lead to a lower one.
    pub of: Vec<u32>,
}

impl Components {
    pub fn new(graph: &Adjacency) -> Self {
        const NONE: u32 = u32::MAX;
        let mut of = vec![NONE; graph.vertex_count()];
        let mut count = 0;
        let mut stack = Vec::new();
        for start in postorder(graph).into_iter().rev() {
            if of[start] != NONE {
                continue;
            }
            of[start] = count;
            stack.push(start);
            while let Some(v) = stack.pop() {
                for next in graph.incoming(v) {
                    if of[next.vertex] == NONE {
                        of[next.vertex] = count;
                        stack.push(next.vertex);
                    }
                }
            }
            count += 1;
        }
        Self { of }
    }

    /// The most edges that a path from `source` to `target` could have.
    pub fn longest(&self, graph: &Adjacency, source: Vertex, target: Vertex) -> u32 {
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_unstable_by_key(|&v| self.of[v]);
        // For each component: the most vertices of a path up to it, and then through it.
        let mut most = vec![None; order.len()];
        most[self.of[source] as usize] = Some(0);
        for members in order.chunk_by(|&u, &v| self.of[u] == self.of[v]) {
            let component = self.of[members[0]] as usize;
            most[component] = most[component].map(|before| before + members.len() as u32);
            for next in members.iter().flat_map(|&v| graph.outgoing(v)) {
                let later = self.of[next.vertex] as usize;
                most[later] = most[later].max(most[component]);
            }
        }
        most[self.of[target] as usize].map_or(0, |vertices| vertices - 1)
    }
}

/// Whether all cycles of a directed graph pass one vertex, or if none is given, whether it has
/// none. Loops do not count.
pub fn is_acyclic_without(graph: &Adjacency, removed: Option<Vertex>) -> bool {
    if soon_meets_cycle(graph, removed) {
        return false;
    }
    let mut waiting = vec![0; graph.vertex_count()];
    let arcs = graph.edges().map(|edge| graph.ends(edge));
    for [_, v] in arcs.filter(|&[u, v]| u != v && Some(u) != removed) {
        waiting[v] += 1;
    }
    let mut ready: Vec<Vertex> = graph.vertices().filter(|&v| waiting[v] == 0).collect();
    while let Some(u) = ready.pop() {
        for next in graph.outgoing(u).iter().filter(|next| next.vertex != u && Some(u) != removed) {
            waiting[next.vertex] -= 1;
            if waiting[next.vertex] == 0 {
                ready.push(next.vertex);
            }
        }
    }
    waiting.iter().all(|&arcs| arcs == 0)
}

/// Whether a short walk that heads for the hubs closes a cycle. That spares a pass over the graph.
fn soon_meets_cycle(graph: &Adjacency, removed: Option<Vertex>) -> bool {
    const PATIENCE: usize = 32;
    let degree = |&v: &Vertex| graph.outgoing(v).len();
    let is_there = |&v: &Vertex| Some(v) != removed;
    let start = graph.vertices().take(PATIENCE).filter(is_there).max_by_key(degree);
    let mut path = Vec::from_iter(start);
    while let Some(&last) = path.last()
        && path.len() < PATIENCE
    {
        let near = graph.outgoing(last).iter().take(PATIENCE).map(|next| next.vertex);
        let near = near.filter(|&v| v != last).filter(is_there);
        if near.clone().any(|v| path.contains(&v)) {
            return true;
        }
        let Some(next) = near.max_by_key(degree) else { break };
        path.push(next);
    }
    false
}

fn postorder(graph: &Adjacency) -> Vec<Vertex> {
    let mut is_seen = vec![false; graph.vertex_count()];
    let mut order = Vec::with_capacity(is_seen.len());
    let mut stack = Vec::new();
    for start in graph.vertices() {
        if !is_seen[start] {
            is_seen[start] = true;
            stack.push((start, graph.outgoing(start).iter()));
        }
        while let Some((v, untried)) = stack.last_mut() {
            if let Some(next) = untried.find(|next| !is_seen[next.vertex]) {
                is_seen[next.vertex] = true;
                stack.push((next.vertex, graph.outgoing(next.vertex).iter()));
            } else {
                order.push(*v);
                stack.pop();
            }
        }
    }
    order
}

/// For each vertex, the block that owns it, among the edges that can lie on a cycle.
///
/// A cycle stays in one strong component, and in one block of that. Such a block is strongly
/// connected itself, so each of its vertices is on a cycle.
pub fn cyclic_owners(graph: &Adjacency) -> Vec<Block> {
    let owners = |graph: &Adjacency| {
        BlockTree::of(graph, &Forest::new(graph, graph.vertices())).into_owners()
    };
    if !graph.is_directed() {
        return owners(graph);
    }
    let component = Components::new(graph).of;
    let inner = graph.edges().map(|e| graph.ends(e)).filter(|&[u, v]| component[u] == component[v]);
    owners(&Adjacency::new(graph.vertex_count(), inner.collect(), false))
}

/// The block that has both ends of an edge, unless it is a loop.
pub fn block_of(graph: &Adjacency, owners: &[Block], edge: Edge) -> Option<Block> {
    let [u, v] = graph.ends(edge);
    let holds = |&(block, w): &(Block, Vertex)| {
        u != v && block.edge_count > 0 && (block.top == w || block.id == owners[w].id)
    };
    [(owners[u], v), (owners[v], u)].into_iter().find(holds).map(|(block, _)| block)
}

/// Whether two vertices lie in one block that has a cycle.
#[inline]
pub fn shares_block(owners: &[Block], u: Vertex, v: Vertex) -> bool {
    let a = &owners[u];
    let b = &owners[v];
    (b.top == u && b.edge_count > 1) || ((a.id == b.id || a.top == v) && a.edge_count > 1)
}

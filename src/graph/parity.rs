//! Two-colorings, which tell where all cycles are even.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::adjacency::Adjacency;
use super::block_tree::Block;
use super::ids::Edge;
use super::strong::block_of;

/// The color of each vertex, unless there is an odd cycle. `is_odd` says whether the length of an
/// edge is odd, or `None` to leave it out.
pub fn two_coloring(graph: &Adjacency, is_odd: impl Fn(Edge) -> Option<bool>) -> Option<Vec<bool>> {
    color(graph, is_odd, |_| ControlFlow::Break(()))
}

/// Colors a spanning forest, and tells `on_clash` of each edge that closes an odd cycle over it.
/// `None` if that ends the search.
fn color(
    graph: &Adjacency,
    is_odd: impl Fn(Edge) -> Option<bool>,
    mut on_clash: impl FnMut(Edge) -> ControlFlow<()>,
) -> Option<Vec<bool>> {
    let mut is_seen = vec![false; graph.vertex_count()];
    let mut colors = vec![false; graph.vertex_count()];
    let mut queue = VecDeque::new();
    for start in graph.vertices() {
        if !is_seen[start] {
            is_seen[start] = true;
            queue.push_back(start);
        }
        while let Some(v) = queue.pop_front() {
            for next in graph.neighbors(v) {
                let Some(is_odd) = is_odd(next.dart.edge()) else { continue };
                let wanted = colors[v] ^ is_odd;
                if !is_seen[next.vertex] {
                    is_seen[next.vertex] = true;
                    colors[next.vertex] = wanted;
                    queue.push_back(next.vertex);
                } else if colors[next.vertex] != wanted && on_clash(next.dart.edge()).is_break() {
                    return None;
                }
            }
        }
    }
    Some(colors)
}

/// Makes each block without an odd cycle look like a bridge.
pub fn drop_even_blocks(graph: &Adjacency, owners: &mut [Block]) {
    let block_of = |edge| block_of(graph, owners, edge).map(|block| block.id);
    let mut has_odd_cycle = vec![false; owners.len()];
    let note = |edge| {
        if let Some(id) = block_of(edge) {
            has_odd_cycle[id] = true;
        }
        ControlFlow::Continue(())
    };
    color(graph, |edge| block_of(edge).map(|_| true), note);
    for block in owners.iter_mut().filter(|block| !has_odd_cycle[block.id]) {
        block.edge_count = block.edge_count.min(1);
    }
}

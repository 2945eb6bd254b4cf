//! Two-colorings, which tell where all cycles are even.

use super::adjacency::Adjacency;
use super::block_tree::Block;
use super::ids::Edge;
use super::strong::block_of;

/// The side of each vertex, unless there is an odd cycle.
pub fn two_coloring(graph: &Adjacency) -> Option<Vec<bool>> {
    let mut is_seen = vec![false; graph.vertex_count()];
    let mut side = vec![false; graph.vertex_count()];
    let mut queue = std::collections::VecDeque::new();
    for start in graph.vertices() {
        if !is_seen[start] {
            is_seen[start] = true;
            queue.push_back(start);
        }
        while let Some(v) = queue.pop_front() {
            for next in graph.neighbors(v) {
                if !is_seen[next.vertex] {
                    is_seen[next.vertex] = true;
                    side[next.vertex] = !side[v];
                    queue.push_back(next.vertex);
                } else if side[next.vertex] == side[v] {
                    return None;
                }
            }
        }
    }
    Some(side)
}

/// The edges that close an odd cycle over a spanning forest. `is_odd` says whether an edge's own
/// length is odd, or `None` to leave it out.
pub fn odd_edges(graph: &Adjacency, is_odd: impl Fn(Edge) -> Option<bool>) -> Vec<Edge> {
    let mut side: Vec<Option<bool>> = vec![None; graph.vertex_count()];
    let mut odd = Vec::new();
    let mut stack = Vec::new();
    for start in graph.vertices() {
        if side[start].is_none() {
            side[start] = Some(false);
            stack.push((start, false));
        }
        while let Some((u, side_of_u)) = stack.pop() {
            for next in graph.neighbors(u) {
                let Some(wanted) = is_odd(next.dart.edge()).map(|is_odd| side_of_u ^ is_odd) else {
                    continue;
                };
                match side[next.vertex] {
                    None => {
                        side[next.vertex] = Some(wanted);
                        stack.push((next.vertex, wanted));
                    }
                    Some(other) if other != wanted && next.dart.is_forward() => {
                        odd.push(next.dart.edge());
                    }
                    Some(_) => {}
                }
            }
        }
    }
    odd
}

/// Makes each block without an odd cycle look like a bridge.
pub fn drop_even_blocks(graph: &Adjacency, owners: &mut [Block]) {
    let block_of = |edge| block_of(graph, owners, edge).map(|block| block.id);
    let mut is_odd = vec![false; owners.len()];
    for edge in odd_edges(graph, |edge| block_of(edge).map(|_| true)) {
        if let Some(id) = block_of(edge) {
            is_odd[id] = true;
        }
    }
    for block in owners.iter_mut().filter(|block| !is_odd[block.id]) {
        block.edge_count = block.edge_count.min(1);
    }
}

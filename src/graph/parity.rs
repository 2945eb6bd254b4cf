//! Two-colorings, which tell where all cycles are even.

use super::{Block, Edge, Graph, block_of};

/// The side of each vertex, unless there is an odd cycle.
pub fn two_coloring(graph: &Graph) -> Option<Vec<bool>> {
    let (mut is_seen, mut side) =
        (vec![false; graph.vertex_count()], vec![false; graph.vertex_count()]);
    let mut queue = std::collections::VecDeque::new();
    for start in graph.vertices() {
        queue.extend((!std::mem::replace(&mut is_seen[start], true)).then_some(start));
        while let Some(v) = queue.pop_front() {
            for next in graph.neighbors(v) {
                if !std::mem::replace(&mut is_seen[next.vertex], true) {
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
pub fn odd_edges(graph: &Graph, is_odd: impl Fn(Edge) -> Option<bool>) -> Vec<Edge> {
    let mut side: Vec<Option<bool>> = vec![None; graph.vertex_count()];
    let (mut odd, mut stack) = (Vec::new(), Vec::new());
    for start in graph.vertices() {
        if side[start].is_none() {
            side[start] = Some(false);
            stack.push((start, false));
        }
        while let Some((u, own)) = stack.pop() {
            for next in graph.neighbors(u) {
                let Some(wanted) = is_odd(next.dart.edge()).map(|is_odd| own ^ is_odd) else {
                    continue;
                };
                match side[next.vertex] {
                    None => stack.push((next.vertex, *side[next.vertex].insert(wanted))),
                    Some(other) => odd.extend(
                        (other != wanted && next.dart.is_forward()).then_some(next.dart.edge()),
                    ),
                }
            }
        }
    }
    odd
}

/// Makes each block without an odd cycle look like a bridge.
pub fn drop_even_blocks(graph: &Graph, owners: &mut [Block]) {
    let block_of = |edge| block_of(graph, owners, edge).map(|block| block.id);
    let mut is_odd = vec![false; owners.len()];
    for edge in odd_edges(graph, |edge| block_of(edge).map(|_| true)) {
        block_of(edge).into_iter().for_each(|id| is_odd[id] = true);
    }
    owners
        .iter_mut()
        .filter(|block| !is_odd[block.id])
        .for_each(|block| block.edge_count = block.edge_count.min(1));
}

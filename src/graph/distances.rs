//! Distances in edges, over a whole graph.

use super::{Graph, Neighbor, Vertex};

/// The distance of a vertex that cannot be reached. Two of them can be added.
pub const UNREACHED: u32 = 1 << 30;

/// Breadth-first search from `starts`, to the neighbors that `onward` gives.
pub fn distances<'a, I: IntoIterator<Item = &'a Neighbor>>(
    graph: &Graph,
    starts: impl IntoIterator<Item = Vertex>,
    onward: impl Fn(Vertex) -> I,
) -> Vec<u32> {
    let mut distance = vec![UNREACHED; graph.vertex_count()];
    let mut queue: Vec<Vertex> = starts.into_iter().collect();
    queue.iter().for_each(|&v| distance[v] = 0);
    let mut done = 0;
    while let Some(&v) = queue.get(done) {
        for next in onward(v) {
            if distance[next.vertex] == UNREACHED {
                distance[next.vertex] = distance[v] + 1;
                queue.push(next.vertex);
            }
        }
        done += 1;
    }
    distance
}

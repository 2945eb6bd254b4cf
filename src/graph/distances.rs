//! Distances in edges, by breadth-first search.

use super::{Edge, Graph, Neighbor, Vertex};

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

/// The distance from `sources` to the nearest of `targets` `without` an edge, or `limit` if that is
/// less. It searches from both ends, and adds the steps that it takes to `steps`.
pub fn least_distance(
    graph: &Graph,
    (sources, targets): (&[Vertex], &[Vertex]),
    (without, limit): (Option<Edge>, u32),
    steps: &mut usize,
) -> u32 {
    if sources.iter().any(|source| targets.binary_search(source).is_ok()) {
        return 0;
    }
    // 1 for what a source has reached, and 2 for what reaches a target.
    let mut side_of = graph.buffers.places.take(graph.vertex_count(), 0);
    let (mut seen, mut done) = ([sources.to_vec(), targets.to_vec()], [0; 2]);
    (0..2).for_each(|side| seen[side].iter().for_each(|&v| side_of[v] = 1 + side as u32));
    let mut cost =
        [0, 1].map(|side| seen[side].iter().map(|&v| graph.onward(side, v).len()).sum::<usize>());
    let mut distance = 1;
    'layers: while distance < limit {
        let side = usize::from(cost[1] < cost[0]);
        if cost[side] == 0 {
            distance = limit;
            break;
        }
        *steps += std::mem::take(&mut cost[side]);
        for i in std::mem::replace(&mut done[side], seen[side].len())..seen[side].len() {
            for next in graph
                .onward(side, seen[side][i])
                .iter()
                .filter(|next| Some(next.dart.edge()) != without)
            {
                if side_of[next.vertex] == 0 {
                    side_of[next.vertex] = 1 + side as u32;
                    seen[side].push(next.vertex);
                    cost[side] += graph.onward(side, next.vertex).len();
                } else if side_of[next.vertex] != 1 + side as u32 {
                    break 'layers;
                }
            }
        }
        distance += 1;
    }
    seen.iter().flatten().for_each(|&v| side_of[v] = 0);
    graph.buffers.places.put(side_of);
    *steps += 8;
    distance.min(limit)
}

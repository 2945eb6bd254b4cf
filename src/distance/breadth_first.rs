//! Distances in edges, by breadth-first search.

use super::metric::UNREACHED;
use super::short_walks::Ends;
use crate::graph::{Direction, Edge, Graph, In, Neighbor, Out, Vertex};

/// Breadth-first search from `starts`, to the neighbors that `onward` gives.
pub fn distances<'a, I: IntoIterator<Item = &'a Neighbor>>(
    graph: &Graph,
    starts: impl IntoIterator<Item = Vertex>,
    onward: impl Fn(Vertex) -> I,
) -> Vec<u32> {
    let mut distance = vec![UNREACHED; graph.vertex_count()];
    let mut queue: Vec<Vertex> = starts.into_iter().collect();
    for &v in queue.iter() {
        distance[v] = 0;
    }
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

/// The distance from the sources to the nearest target `without` an edge, or `limit` if that is
/// less. It searches from both ends, and adds the steps that it takes to `steps`.
pub fn least_distance(
    graph: &Graph,
    ends: Ends,
    without: Option<Edge>,
    limit: u32,
    steps: &mut usize,
) -> u32 {
    if ends.sources.iter().any(|source| ends.targets.binary_search(source).is_ok()) {
        return 0;
    }
    let mark_of = |direction: Direction| 1 + direction as u32;
    let mut marks = graph.buffers.places.take(graph.vertex_count(), 0);
    // For each side: what it has seen, how much of that it has looked from, and the steps that
    // the rest will take.
    let mut seen = [ends.sources.to_vec(), ends.targets.to_vec()];
    let mut done = [0; 2];
    let mut cost = [0; 2];
    for direction in Direction::BOTH {
        for &v in &seen[direction] {
            marks[v] = mark_of(direction);
            cost[direction] += graph.onward(direction, v).len();
        }
    }
    let mut distance = 1;
    'layers: while distance < limit {
        let direction = if cost[In] < cost[Out] { In } else { Out };
        if cost[direction] == 0 {
            distance = limit;
            break;
        }
        *steps += std::mem::take(&mut cost[direction]);
        let layer = done[direction]..seen[direction].len();
        done[direction] = layer.end;
        for i in layer {
            let onward = graph.onward(direction, seen[direction][i]);
            for next in onward.iter().filter(|next| Some(next.dart.edge()) != without) {
                if marks[next.vertex] == 0 {
                    marks[next.vertex] = mark_of(direction);
                    seen[direction].push(next.vertex);
                    cost[direction] += graph.onward(direction, next.vertex).len();
                } else if marks[next.vertex] != mark_of(direction) {
                    break 'layers;
                }
            }
        }
        distance += 1;
    }
    for &v in seen.iter().flatten() {
        marks[v] = 0;
    }
    graph.buffers.places.put(marks);
    *steps += 8;
    distance.min(limit)
}

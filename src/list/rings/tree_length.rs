//! A bound on the length of all isometric cycles, which is small in a long, thin graph.
//!
//! A *cluster* is the vertices of one breadth-first layer that are connected by that layer and
//! deeper ones (Chepoi and Dragan, 2000). Each cluster and its parents make a bag of a tree
//! decomposition. Some bag holds two vertices of any cycle that are a third of it apart
//! (Dourisboure and Gavoille, 2007), so no isometric cycle is over three times as long as the
//! widest bag.

use crate::distance::UNREACHED;
use crate::graph::{Graph, Vertex};

/// `None` if finding it takes more than `patience` steps.
pub fn longest_isometric(graph: &Graph, mut patience: usize) -> Option<u32> {
    let mut depth = vec![UNREACHED; graph.vertex_count()];
    let mut order = Vec::new();
    for start in graph.vertices() {
        if depth[start] == UNREACHED {
            search(graph, start, &mut depth, &mut order, |_| Some(true));
        }
    }
    order.sort_by_key(|&v| depth[v]);
    let mut leader: Vec<Vertex> = graph.vertices().collect();
    let mut distance = vec![UNREACHED; order.len()];
    let mut seen = Vec::new();
    let mut widest = 0;
    for layer in order.chunk_by(|&u, &v| depth[u] == depth[v]).rev() {
        for &v in layer {
            for next in graph.neighbors(v).iter().filter(|next| depth[next.vertex] >= depth[v]) {
                let other = find(&mut leader, next.vertex);
                leader[other] = find(&mut leader, v);
            }
        }
        let mut members: Vec<_> = layer.iter().map(|&v| (find(&mut leader, v), v)).collect();
        members.sort_unstable();
        for cluster in members.chunk_by(|a, b| a.0 == b.0).filter(|cluster| cluster.len() > 1) {
            let head = cluster[0].0;
            let mut left = cluster.len();
            let radius = search(graph, cluster[0].1, &mut distance, &mut seen, |v| {
                patience = patience.checked_sub(1 + graph.neighbors(v).len())?;
                left -= usize::from(cluster.binary_search(&(head, v)).is_ok());
                Some(left > 0)
            })?;
            widest = widest.max(if cluster.len() == 2 { radius } else { 2 * radius });
            for v in seen.drain(..) {
                distance[v] = UNREACHED;
            }
        }
    }
    Some(3 * (widest + 2))
}

/// Breadth-first search, for as long as `goes_on` says. Returns the distance of the last vertex.
fn search(
    graph: &Graph,
    start: Vertex,
    distance: &mut [u32],
    seen: &mut Vec<Vertex>,
    mut goes_on: impl FnMut(Vertex) -> Option<bool>,
) -> Option<u32> {
    let mut done = seen.len();
    seen.push(start);
    distance[start] = 0;
    while done < seen.len() && goes_on(seen[done])? {
        let v = seen[done];
        for next in graph.neighbors(v) {
            if distance[next.vertex] == UNREACHED {
                distance[next.vertex] = distance[v] + 1;
                seen.push(next.vertex);
            }
        }
        done += 1;
    }
    Some(distance[seen[done.min(seen.len() - 1)]])
}

fn find(leader: &mut [Vertex], mut v: Vertex) -> Vertex {
    while leader[v] != v {
        leader[v] = leader[leader[v]];
        v = leader[v];
    }
    v
}

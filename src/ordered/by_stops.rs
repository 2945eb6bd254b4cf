//! Where an order starts if results must pass stops. A flow tells that at once, where bands would
//! take many fruitless searches.

use crate::graph::{DisjointPaths, Edge, Vertex};
use crate::query::{Goal, Query, Stop};

/// Only so many stops are looked at.
const MOST_STOPS: usize = 8;

/// A lower bound on the worth of a result in an undirected graph, or `None` if there is no result.
/// It is exact for one stop and no other condition.
pub fn least_by_stops(query: &Query, stops: &[Stop]) -> Option<i128> {
    let (graph, n) = (&*query.graph, query.graph.vertex_count() as u32);
    let least = |edges: &mut dyn Iterator<Item = Edge>| edges.map(|edge| query.worth(edge)).min();
    let (mut added, mut opening) = (Vec::new(), Vec::new());
    let ends = match &query.goal {
        Goal::Cycles => return Some(0),
        Goal::ThroughEdge(u, v) if u == v => return Some(0),
        // A cycle is a path from its root to a copy of that.
        &Goal::Through(root) => {
            added.extend(
                graph.leaving(root).map(|next| ([next.vertex.0, n], query.worth(next.dart.edge()))),
            );
            [root.0, n]
        }
        &Goal::ThroughEdge(u, v) => {
            opening.extend(
                graph.leaving(u).filter(|next| next.vertex == v).map(|next| next.dart.edge()),
            );
            [u.0, v.0]
        }
        Goal::Paths(_, targets) => {
            added.extend(query.sources().iter().map(|v| ([v.0, n], 0)));
            added.extend(targets.iter().map(|v| ([v.0, n + 1], 0)));
            [n, n + 1]
        }
    };
    // The costs of a flow have 63 bits.
    let total = query.weights().map_or(0, |weights| weights.extent().1);
    let shift = (i128::BITS - total.leading_zeros()).saturating_sub(62);
    let edges = graph.edges().filter(|&edge| !query.avoids(edge));
    let edges = edges.map(|edge| (graph.ends(edge).map(|v| v.0), query.worth(edge)));
    let arcs = edges.chain(added).map(|(ends, worth)| (ends, (worth >> shift) as u64));
    let mut network = DisjointPaths::new(
        n as usize + 2,
        arcs.flat_map(|([u, v], cost)| [(u, v, cost), (v, u, cost)]),
    );

    let ends_and_worth = |stop: &Stop| match stop {
        Stop::Vertex(v) => Some(([*v; 2], 0)),
        // The edge that opens a cycle must not count twice.
        Stop::Edges(edges) if opening.contains(&edges[0]) => None,
        Stop::Edges(edges) => Some((graph.ends(edges[0]), least(&mut edges.iter().copied())?)),
    };
    let is_no_loop = |&([u, v], worth): &([Vertex; 2], i128)| u != v || worth == 0;
    let all: Vec<_> =
        stops.iter().filter_map(ends_and_worth).filter(is_no_loop).take(MOST_STOPS).collect();
    let mut most = 0;
    for some in all.chunks(1).chain(all.windows(2)) {
        let stops: Vec<_> = some.iter().map(|stop| stop.0.map(|v| v.0)).collect();
        if some.len() > 1
            && query.anchor().is_some()
            && stops.iter().all(|stop| stop.contains(&ends[0]))
        {
            continue;
        }
        let own: i128 = some.iter().map(|stop| stop.1).sum();
        most = most.max((i128::from(network.by_stops(ends, &stops, &[])?.0) << shift) + own);
    }
    Some(most + least(&mut opening.into_iter()).unwrap_or(0))
}

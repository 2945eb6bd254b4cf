//! Where an order starts if results must pass stops. A flow tells that at once, where bands would
//! take many fruitless searches.

use crate::distance::DisjointPaths;
use crate::graph::{Edge, Neighbor, Vertex};
use crate::query::{Goal, Stop};
use crate::reduce::Problem;

/// Only so many stops are looked at.
const MOST_STOPS: usize = 8;

/// A lower bound on the worth of a result in an undirected graph, or `None` if there is no result.
/// It is exact for one stop and no other condition.
pub fn least_by_stops(problem: &Problem, stops: &[Stop]) -> Option<i128> {
    let graph = &*problem.graph;
    let least = |edges: &[Edge]| edges.iter().map(|&edge| problem.worth(edge)).min();
    let opening: Vec<Edge> = match problem.goal {
        Goal::Cycles | Goal::AllPaths => return Some(0),
        Goal::ThroughEdge(u, v) if u == v => return Some(0),
        Goal::ThroughEdge(u, v) => graph.edges_between(u, v).collect(),
        _ => Vec::new(),
    };
    // The costs of a flow have 63 bits.
    let total = problem.weights().map_or(0, |weights| weights.extent().total);
    let shift = (i128::BITS - total.leading_zeros()).saturating_sub(62);
    let (mut network, ends) = network(problem, shift);

    let ends_and_worth = |stop: &Stop| match stop {
        Stop::Vertex(v) => Some(([*v; 2], 0)),
        // The edge that opens a cycle must not count twice.
        Stop::Edges(edges) if opening.contains(&edges[0]) => None,
        Stop::Edges(edges) => Some((graph.ends(edges[0]), least(edges)?)),
    };
    let is_no_loop = |&([u, v], worth): &([Vertex; 2], i128)| u != v || worth == 0;
    let all: Vec<_> =
        stops.iter().filter_map(ends_and_worth).filter(is_no_loop).take(MOST_STOPS).collect();
    let mut most = 0;
    for some in all.chunks(1).chain(all.windows(2)) {
        let stops: Vec<_> = some.iter().map(|stop| stop.0.map(|v| v.0)).collect();
        if some.len() > 1
            && problem.goal.anchor().is_some()
            && stops.iter().all(|stop| stop.contains(&ends[0]))
        {
            continue;
        }
        let at_stops: i128 = some.iter().map(|stop| stop.1).sum();
        most = most.max((i128::from(network.by_stops(ends, &stops, &[])?.0) << shift) + at_stops);
    }
    Some(most + least(&opening).unwrap_or(0))
}

/// The graph with two more nodes, and the two nodes between which the results are paths. Its costs
/// are worths without so many of their last bits.
fn network(problem: &Problem, shift: u32) -> (DisjointPaths, [u32; 2]) {
    let Problem { graph, goal, .. } = problem;
    let n = graph.vertex_count() as u32;
    let mut added = Vec::new();
    let ends = match *goal {
        // A cycle is a path from its root to a copy of that.
        Goal::Through(root) => {
            let to_copy = |next: Neighbor| ([next.vertex.0, n], problem.worth(next.dart.edge()));
            added.extend(graph.leaving(root).map(to_copy));
            [root.0, n]
        }
        Goal::ThroughEdge(u, v) => [u.0, v.0],
        _ => {
            added.extend(goal.sources().iter().map(|v| ([v.0, n], 0)));
            added.extend(goal.targets().iter().map(|v| ([v.0, n + 1], 0)));
            [n, n + 1]
        }
    };
    let edges = graph.edges().filter(|&edge| !problem.avoids(edge));
    let edges = edges.map(|edge| (graph.ends(edge).map(|v| v.0), problem.worth(edge)));
    let edges = edges.chain(added).map(|(ends, worth)| (ends, (worth >> shift) as u64));
    let arcs = edges.flat_map(|([u, v], cost)| [(u, v, cost), (v, u, cost)]);
    (DisjointPaths::new(n as usize + 2, arcs), ends)
}

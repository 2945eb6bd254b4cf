//! The short walks of a route as the paths of an acyclic graph.
//!
//! Its nodes are in *layers*, by the number of edges from the source. A node is a vertex with a state
//! of the pattern. The walks have no loop, and their source and target only at their ends. They may
//! repeat any other vertex.

use super::dag::{Dag, DagArc};
use super::route::Route;
use crate::distance::distances;
use crate::graph::{Csr, Neighbor, Vertex};
use crate::work::{GaveUp, Halt, QUANTUM, Resources};

/// About the memory that an arc takes, here and in what is made of it.
const BYTES_PER_ARC: usize = 128;
const NO_NODE: u32 = u32::MAX;

pub struct WalkDag {
    /// The arcs of each node are in order of the vertex that they lead to.
    pub dag: Dag,
    /// For each node but the end: its layer, and its vertex in the subgraph of the route.
    pub layers: Vec<u32>,
    pub inner_vertices: Vec<Vertex>,
    /// The user's length of a result that goes to the end from layer 0, which may be -1.
    first_length: i64,
}

#[derive(Clone, Copy)]
struct Node {
    vertex: Vertex,
    state: u32,
    layer: u32,
}

impl WalkDag {
    /// For a route with a bound, or a short one.
    pub fn new(route: &Route, resources: &mut Resources) -> Result<Self, Halt> {
        let (nodes, arcs) = unroll(route, resources)?;
        let mut dag = Dag::after(route);
        let mut layers = vec![0];
        let mut inner_vertices = vec![route.target];
        // The nodes that lead to the end are kept, in the opposite order.
        let mut numbers = vec![NO_NODE; nodes.len()];
        numbers[0] = 0;
        let mut row = Vec::new();
        for (place, node) in nodes.iter().enumerate().skip(1).rev() {
            let onward = arcs.row(place as u32).iter();
            row.extend(onward.map(|&arc| DagArc { to: numbers[arc.to as usize], ..arc }));
            row.retain(|arc| arc.to != NO_NODE);
            if row.is_empty() && node.layer > 0 {
                continue;
            }
            row.sort_unstable_by_key(|arc| inner_vertices[arc.to as usize]);
            for arc in row.drain(..) {
                dag.arcs.push(arc);
            }
            numbers[place] = dag.end_node(route.subgraph.outer_vertex(node.vertex));
            layers.push(node.layer);
            inner_vertices.push(node.vertex);
        }
        resources.spend(4 * arcs.items().len())?;
        let added = route.prefix.problem.added_length();
        let first_length = dag.prefix.len() as i64 + 1 - i64::from(added);
        Ok(Self { dag, layers, inner_vertices, first_length })
    }

    /// The user's length of the results that go from a node to the end.
    pub fn length(&self, node: u32) -> usize {
        (self.first_length + i64::from(self.layers[node as usize])) as usize
    }
}

/// The end, the source, and then all nodes that the source leads to, layer by layer. With each, its
/// arcs.
fn unroll(route: &Route, resources: &mut Resources) -> Result<(Vec<Node>, Csr<DagArc>), Halt> {
    let Route { prefix, subgraph, source, target, .. } = route;
    let problem = prefix.problem;
    let graph = &*subgraph.graph;
    let pattern = problem.conditions.pattern();
    let states = pattern.map_or(1, |pattern| pattern.states());
    if graph.vertex_count() * states > resources.bytes / 16 {
        return Err(GaveUp::NoRoom.into());
    }
    let wanted = Dag::after(route).wanted_depths(problem);
    let most = wanted.most.min(route.longest);
    let to_target =
        distances(graph, [*target], |v| if v == *source { &[] } else { graph.incoming(v) });
    let first_state = pattern.map_or(0, |pattern| pattern.after(&prefix.darts));

    // The node that a step leads to, unless no result can take it.
    let after = |from: Node, next: &Neighbor| {
        let Node { vertex, mut state, layer } = from;
        let left = most.checked_sub(layer + 1)?;
        let is_too_short = next.vertex == *target && layer + 1 < wanted.least;
        if to_target[next.vertex] > left || [vertex, *source].contains(&next.vertex) || is_too_short
        {
            return None;
        }
        if let Some(pattern) = pattern {
            let tail = subgraph.outer_vertex(vertex);
            if let Some(edge) = problem.in_graph(subgraph.outer_edge(next.dart.edge())) {
                state = pattern.next(state, pattern.symbol(tail, edge));
            }
            let last = problem.vertex_in_graph(subgraph.outer_vertex(next.vertex)).unwrap_or(tail);
            if pattern.to_end(state, last) > if next.vertex == *target { 0 } else { left } {
                return None;
            }
        }
        Some(Node { vertex: next.vertex, state, layer: layer + 1 })
    };

    let start = Node { vertex: *source, state: first_state, layer: 0 };
    let mut nodes = vec![Node { vertex: *target, ..start }, start];
    let mut arcs = Csr::default();
    arcs.end_row();
    // For each vertex and state: its latest node, or 0.
    let mut latest = vec![0; graph.vertex_count() * states];
    let mut steps = graph.size();
    while let Some(&from) = nodes.get(arcs.row_count()) {
        for next in graph.outgoing(from.vertex) {
            let Some(node) = after(from, next) else { continue };
            let to = &mut latest[node.vertex.0 as usize * states + node.state as usize];
            if node.vertex != *target && nodes[*to].layer != node.layer {
                *to = nodes.len();
                nodes.push(node);
            }
            arcs.push(DagArc { to: *to as u32, edge: subgraph.outer_dart(next.dart).edge() });
        }
        arcs.end_row();
        steps += 4 * graph.outgoing(from.vertex).len();
        if arcs.items().len() > resources.bytes / BYTES_PER_ARC {
            return Err(GaveUp::NoRoom.into());
        } else if steps > QUANTUM as usize {
            resources.spend(std::mem::take(&mut steps))?;
        }
    }
    resources.spend(steps)?;
    Ok((nodes, arcs))
}

//! The short walks of a cell as the paths of an acyclic graph.
//!
//! Its nodes are in *layers*, by the number of edges from the top. A node is a vertex with a state of
//! the pattern. The walks have no loop. They keep off their prefix, and off the target until their
//! end, if there is only one. They may repeat any other vertex.

use super::dag::{Dag, DagArc};
use super::prefix::Prefix;
use super::problem::Problem;
use super::ways_to_end::WaysToEnd;
use crate::graph::{Csr, Edge, Vertex};
use crate::query::Cell;
use crate::work::{GaveUp, Halt, QUANTUM, Resources};

/// About the memory that an arc takes, here and in what is made of it.
const BYTES_PER_ARC: usize = 96;
const NO_NODE: u32 = u32::MAX;
/// The places of two nodes while the walks are unrolled.
const END: u32 = 0;
const TOP: u32 = 1;

pub struct WalkDag {
    /// The arcs of each node are in order of the vertex that they lead to.
    pub dag: Dag,
    /// For each node but the end: the length of the walks to it, with their prefix.
    pub lengths: Vec<u32>,
    /// The edges of the graph that a walk takes from its last node to the end.
    last_edges: u32,
}

#[derive(Clone, Copy)]
struct Node {
    vertex: Vertex,
    state: u32,
    length: u32,
}

impl WalkDag {
    /// For paths between given ends. `None` if the cell plainly has none.
    pub fn new(
        problem: &Problem,
        cell: &Cell,
        resources: &mut Resources,
    ) -> Result<Option<Self>, Halt> {
        let Some(prefix) = Prefix::new(problem, cell.prefix).filter(Prefix::is_simple) else {
            return Ok(None);
        };
        let Unrolling { nodes, arcs, .. } = Unrolling::new(&prefix, cell, resources)?;
        let mut dag = Dag::after(&prefix, nodes[END as usize].vertex);
        let mut lengths = vec![0];
        // The nodes that lead to the end are kept, in the opposite order.
        let mut numbers = vec![NO_NODE; nodes.len()];
        numbers[END as usize] = 0;
        let mut row = Vec::new();
        for place in (TOP..nodes.len() as u32).rev() {
            let onward = arcs.row(place).iter();
            row.extend(onward.map(|&arc| DagArc { to: numbers[arc.to as usize], ..arc }));
            row.retain(|arc| arc.to != NO_NODE);
            if row.is_empty() && place != TOP {
                continue;
            }
            row.sort_unstable_by_key(|arc| dag.vertices[arc.to as usize]);
            for arc in row.drain(..) {
                dag.arcs.push(arc);
            }
            let Node { vertex, length, .. } = nodes[place as usize];
            numbers[place as usize] = dag.end_node(vertex);
            lengths.push(length);
        }
        resources.spend(4 * arcs.items().len())?;
        Ok(Some(Self { dag, lengths, last_edges: u32::from(!problem.has_sink()) }))
    }

    /// The length of the results that go from a node to the end.
    pub fn length_of_results(&self, node: u32) -> usize {
        (self.lengths[node as usize] + self.last_edges) as usize
    }
}

/// The end, the top, and then all nodes that the top leads to, layer by layer.
struct Unrolling<'a> {
    prefix: &'a Prefix<'a>,
    cell: &'a Cell<'a>,
    ways: WaysToEnd<'a>,
    nodes: Vec<Node>,
    arcs: Csr<DagArc>,
    /// For each vertex and state: its latest node, or `END`.
    latest: Vec<u32>,
}

impl<'a> Unrolling<'a> {
    fn new(prefix: &'a Prefix, cell: &'a Cell, resources: &mut Resources) -> Result<Self, Halt> {
        let problem = prefix.problem;
        let graph = &*problem.graph;
        let ways = WaysToEnd::new(problem, resources.bytes / 4)?;
        let added = Vertex(graph.vertex_count() as u32);
        let state = problem.conditions.pattern().map_or(0, |pattern| pattern.after(&prefix.darts));
        let vertex = prefix.vertices.last().copied().unwrap_or(added);
        let top = Node { vertex, state, length: prefix.darts.len() as u32 };
        let nodes = vec![Node { vertex: problem.only_target().unwrap_or(added), ..top }, top];
        let latest = vec![END; ways.pair_count()];
        let mut this = Self { prefix, cell, ways, nodes, arcs: Csr::default(), latest };
        this.arcs.end_row();
        if prefix.vertices.is_empty() {
            this.leave_origin();
        }
        while this.arcs.row_count() < this.nodes.len() {
            this.add_layer(resources)?;
        }
        Ok(this)
    }

    fn leave_origin(&mut self) {
        let problem = self.prefix.problem;
        for &vertex in problem.goal.sources().iter().filter(|v| self.cell.next.contains(&v.0)) {
            if let Some(edge) = problem.edge_from_origin(vertex) {
                self.add_arc(edge, Node { vertex, state: 0, length: 0 });
            }
        }
        self.arcs.end_row();
    }

    /// Gives the nodes of the last layer their arcs.
    fn add_layer(&mut self, resources: &mut Resources) -> Result<(), Halt> {
        let problem = self.prefix.problem;
        let layer = self.arcs.row_count()..self.nodes.len();
        let left = problem.longest().saturating_sub(self.nodes[layer.start].length);
        let cost =
            |node: &Node| if left > 0 { problem.graph.outgoing(node.vertex).len() } else { 0 };
        let whole_cost = self.nodes[layer.clone()].iter().map(cost).sum();
        let mut steps = self.ways.grow(left.saturating_sub(1), whole_cost);
        for place in layer {
            let node = self.nodes[place];
            self.add_arcs_from(node, place as u32 == TOP);
            steps += 1 + 2 * cost(&node);
            if self.arcs.items().len() > resources.bytes / BYTES_PER_ARC {
                return Err(GaveUp::NoRoom.into());
            } else if steps > QUANTUM as usize {
                resources.spend(std::mem::take(&mut steps))?;
            }
        }
        Ok(resources.spend(steps)?)
    }

    #[inline]
    fn add_arcs_from(&mut self, Node { vertex, state, length }: Node, is_top: bool) {
        let Self { prefix, cell, .. } = *self;
        let problem = prefix.problem;
        let graph = &*problem.graph;
        let pattern = problem.conditions.pattern();
        let is_in_cell = |edge: Edge| !is_top || cell.next.contains(&edge.0);
        let to_sink = Edge(graph.edge_count() as u32);
        if problem.has_sink()
            && is_in_cell(to_sink)
            && self.is_result(Node { vertex, state, length })
        {
            self.arcs.push(DagArc { to: END, edge: to_sink });
        }
        let only_target = problem.only_target();
        let left = problem.longest().saturating_sub(length);
        for next in if left > 0 { graph.outgoing(vertex) } else { &[] } {
            let edge = next.dart.edge();
            let state =
                pattern.map_or(0, |pattern| pattern.next(state, pattern.symbol(vertex, edge)));
            let node = Node { vertex: next.vertex, state, length: length + 1 };
            let is_open = self.ways.is_within(next.vertex, state, left - 1)
                && next.vertex != vertex
                && !prefix.vertices.contains(&next.vertex)
                && is_in_cell(edge)
                && !problem.avoids(edge);
            if is_open && only_target != Some(next.vertex) {
                self.add_arc(edge, node);
            } else if is_open && self.is_result(node) {
                self.arcs.push(DagArc { to: END, edge });
            }
        }
        self.arcs.end_row();
    }

    #[inline]
    fn is_result(&self, Node { vertex, state, length }: Node) -> bool {
        let problem = self.prefix.problem;
        (problem.min_length..=problem.longest()).contains(&length)
            && self.ways.is_end(vertex, state)
    }

    #[inline]
    fn add_arc(&mut self, edge: Edge, to: Node) {
        let latest = &mut self.latest[self.ways.place(to.vertex, to.state)];
        if *latest == END || self.nodes[*latest as usize].length != to.length {
            *latest = self.nodes.len() as u32;
            self.nodes.push(to);
        }
        self.arcs.push(DagArc { to: *latest, edge });
    }
}

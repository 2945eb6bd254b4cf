//! The reduction of a cell to the paths of a directed acyclic graph, where every walk is simple.
//!
//! That holds for a route without a cycle, and for the cycles through a vertex that all cycles
//! pass. So it holds for `all_paths` of an acyclic graph too, whose apex is such a vertex.

use std::ops::Range;

use super::{Cell, Openings, Query, Route};
use crate::graph::{Edge, Neighbor, Subgraph, UNREACHED, Vertex, distances};

/// An arc between two nodes, and the edge of the query's graph that it is.
#[derive(Clone, Copy)]
pub struct DagArc {
    pub to: u32,
    pub edge: Edge,
}

/// Arcs lead to lower nodes. All paths end at node 0, and start at the last. Each arc is on one.
pub struct Dag {
    /// The first vertex of each result, unless an edge from the origin tells it, and the edges that
    /// it takes before the first node.
    pub start: Option<Vertex>,
    pub prefix: Vec<Edge>,
    /// The arcs of node `v` are `arcs[first[v]..first[v + 1]]`.
    first: Vec<u32>,
    pub arcs: Vec<DagArc>,
    /// For each node: the fewest and the most arcs from there to the end.
    pub lengths: Vec<[u32; 2]>,
}

const UNSEEN: u32 = u32::MAX;
const ON_STACK: u32 = u32::MAX - 1;

impl Dag {
    /// `None` if the cell has a cycle or a condition other than on length or weight, or is
    /// undirected.
    pub fn of_cell(query: &Query, cell: &Cell, steps: &mut u64) -> Option<Self> {
        let dag = if Openings::fit(query, cell) {
            Openings::new(query, cell).map(|openings| Self::of_openings(query, &openings, steps))
        } else {
            Route::new(query, cell, steps).map(|route| Self::of_route(query, &route, steps))
        };
        dag.unwrap_or_else(|| Some(Self::new(None, Vec::new()).started_by(Vec::new())))
    }

    pub fn of_route(query: &Query, route: &Route, steps: &mut u64) -> Option<Self> {
        let Route { prefix, subgraph, source, target, .. } = route;
        if !subgraph.graph.is_directed()
            || query.readings.is_some()
            || route.has_stops
            || query.is_chordless()
        {
            return None;
        }
        let start = prefix.vertices.first().copied();
        let edges = start.and_then(|v| query.edge_from_origin(v)).into_iter();
        let edges = edges.chain(prefix.darts.iter().map(|dart| dart.edge())).collect();
        let mut dag = Self::new(start.filter(|_| !query.has_origin()), edges);
        let first = subgraph.graph.outgoing(*source).to_vec();
        let first = dag.add_nodes(subgraph, [*source, *target], first, steps)?;
        Some(dag.started_by(first))
    }

    pub fn of_openings(query: &Query, openings: &Openings, steps: &mut u64) -> Option<Self> {
        let (anchor, subgraph) = (query.anchor()?, &openings.subgraph);
        if !subgraph.graph.is_directed()
            || query.readings.is_some()
            || query.stops.is_some()
            || query.is_chordless()
        {
            return None;
        }
        let (mut dag, root) = (Self::new(Some(anchor), Vec::new()), openings.roots.order()[0]);
        let first = openings.edges_of(root).filter(|&next| openings.opens(root, next)).collect();
        let mut first = dag.add_nodes(subgraph, [root; 2], first, steps)?;
        if query.has_apex {
            // A path must have an edge, so it starts at a copy of its node that cannot end it.
            for arc in &mut first {
                for place in dag.places(arc.to) {
                    dag.arcs.extend(Some(dag.arcs[place]).filter(|next| next.to != 0));
                }
                arc.to = dag.end_node();
            }
            first.retain(|arc| !dag.places(arc.to).is_empty());
        }
        Some(dag.started_by(first))
    }

    fn new(start: Option<Vertex>, prefix: Vec<Edge>) -> Self {
        Self { start, prefix, first: vec![0, 0], arcs: Vec::new(), lengths: vec![[0, 0]] }
    }

    /// Adds what can be reached by the `first` arcs from `source`, in the postorder of a
    /// depth-first search. Returns those of them that lead to `target`, or `None` if it meets a
    /// cycle.
    fn add_nodes(
        &mut self,
        subgraph: &Subgraph,
        [source, target]: [Vertex; 2],
        first: Vec<Neighbor>,
        steps: &mut u64,
    ) -> Option<Vec<DagArc>> {
        let graph = &*subgraph.graph;
        let is_barred = |v: Vertex| v == source && v != target;
        let to_target =
            distances(graph, [target], |v| if is_barred(v) { &[] } else { graph.incoming(v) });
        let is_useful = |from: Vertex, next: &Neighbor| {
            let v = next.vertex;
            to_target[v] != UNREACHED && !is_barred(v) && (v != from || v == target)
        };
        let as_arc = |next: &Neighbor, node: &[u32]| DagArc {
            to: node[next.vertex],
            edge: subgraph.outer_edge(next.dart.edge()),
        };
        *steps += graph.size() as u64;
        let mut node = vec![UNSEEN; graph.vertex_count()];
        node[target] = 0;
        let mut stack = vec![(source, first.iter())];
        while let Some((v, untried)) = stack.last_mut() {
            let v = *v;
            match untried.find(|next| node[next.vertex] >= ON_STACK && is_useful(v, next)) {
                Some(next) if node[next.vertex] == ON_STACK => return None,
                Some(next) => {
                    node[next.vertex] = ON_STACK;
                    stack.push((next.vertex, graph.outgoing(next.vertex).iter()));
                }
                None if v == source => break,
                None => {
                    let useful = graph.outgoing(v).iter().filter(|next| is_useful(v, next));
                    self.arcs.extend(useful.map(|next| as_arc(next, &node)));
                    node[v] = self.end_node();
                    stack.pop();
                }
            }
        }
        let useful = first.iter().filter(|next| is_useful(source, next));
        Some(useful.map(|next| as_arc(next, &node)).collect())
    }

    /// Makes a node of the arcs that were added since the last one.
    fn end_node(&mut self) -> u32 {
        let node = self.lengths.len() as u32;
        self.first.push(self.arcs.len() as u32);
        let onward = self.arcs_of(node).iter().map(|arc| self.lengths[arc.to as usize]);
        let widen = |[a, b]: [u32; 2], [least, most]: [u32; 2]| [a.min(least + 1), b.max(most + 1)];
        self.lengths.push(onward.fold([UNREACHED, 0], widen));
        node
    }

    fn started_by(mut self, first: Vec<DagArc>) -> Self {
        self.arcs.extend(first);
        self.end_node();
        self
    }

    /// The node at which all paths start.
    pub fn top(&self) -> u32 {
        self.lengths.len() as u32 - 1
    }

    /// Where the arcs of a node are in `arcs`.
    #[inline]
    pub fn places(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    #[inline]
    pub fn arcs_of(&self, node: u32) -> &[DagArc] {
        &self.arcs[self.places(node)]
    }

    /// Whether the bounds on length rule any path out.
    pub fn lengths_bind(&self, query: &Query) -> bool {
        let (added, before) = (query.added_length(), self.prefix.len() as u32);
        let least = (query.min_length + added).saturating_sub(before);
        let most = query.max_length.map_or(UNREACHED, |max| (max + added).saturating_sub(before));
        let [shortest, longest] = self.lengths[self.top() as usize];
        least > shortest || most < longest
    }
}

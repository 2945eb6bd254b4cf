//! The reduction of a cell to the paths of a directed acyclic graph, where every walk is simple.
//!
//! That holds for a route without a cycle, and for the cycles through a vertex that all cycles
//! pass. So it holds for `all_paths` of an acyclic graph too, whose apex is such a vertex.

use super::openings::Openings;
use super::prefix::Prefix;
use super::problem::Problem;
use super::route::Route;
use super::subgraph::Subgraph;
use crate::distance::{UNREACHED, distances};
use crate::graph::{Csr, Edge, Neighbor, Vertex};
use crate::query::{Cell, Class, Classes};
use crate::work::{GaveUp, Trail};

/// An arc between two nodes, and the edge of the problem's graph that it is.
#[derive(Clone, Copy)]
pub struct DagArc {
    pub to: u32,
    pub edge: Edge,
}

/// The fewest and the most arcs from a node to the end.
#[derive(Clone, Copy)]
pub struct Depths {
    pub least: u32,
    pub most: u32,
}

/// Arcs lead to lower nodes. All paths end at node 0, and start at the last. Each arc is on one.
pub struct Dag {
    /// The first vertex of each result, unless an edge from the origin tells it, and the edges that
    /// it takes before the first node.
    start: Option<Vertex>,
    pub prefix: Vec<Edge>,
    pub arcs: Csr<DagArc>,
    pub depths: Vec<Depths>,
    /// The vertex of each node.
    pub vertices: Vec<Vertex>,
}

const UNSEEN: u32 = u32::MAX;
const ON_STACK: u32 = u32::MAX - 1;

impl Dag {
    /// Its paths are the results of a cell, but for the bounds on their totals.
    pub fn of_cell(problem: &Problem, cell: &Cell, steps: &mut u64) -> Result<Self, GaveUp> {
        let dag = if Openings::fit(problem, cell) {
            Openings::new(problem, cell)
                .map(|openings| Self::of_openings(problem, &openings, steps))
        } else {
            Route::new(problem, cell, steps).map(|route| Self::of_route(&route, steps))
        };
        dag.unwrap_or_else(|| Ok(Self::new(None, Vec::new()).started_by(Vertex(0), Vec::new())))
    }

    pub fn of_route(route: &Route, steps: &mut u64) -> Result<Self, GaveUp> {
        let Route { prefix, subgraph, source, target, .. } = route;
        let problem = prefix.problem;
        Self::check(subgraph, route.binding())?;
        let mut dag = Self::after(prefix, subgraph.outer_vertex(*target));
        let first = subgraph.graph.outgoing(*source).to_vec();
        let first = dag.add_nodes(subgraph, *source, *target, first, steps)?;
        let dag = dag.started_by(subgraph.outer_vertex(*source), first);
        match problem.conditions.pattern() {
            Some(pattern) => dag.matching(problem, pattern, pattern.after(&prefix.darts), steps),
            None => Ok(dag),
        }
    }

    pub fn of_openings(
        problem: &Problem,
        openings: &Openings,
        steps: &mut u64,
    ) -> Result<Self, GaveUp> {
        let anchor = problem.goal.anchor().ok_or(GaveUp::Unfit)?;
        Self::check(&openings.subgraph, problem.classes() - Classes::OF_CELLS)?;
        let mut dag = Self::new(Some(anchor), Vec::new());
        let root = openings.roots.order()[0];
        let first = openings.edges_of(root).filter(|&next| openings.opens(root, next)).collect();
        let mut first = dag.add_nodes(&openings.subgraph, root, root, first, steps)?;
        if problem.has_apex() {
            // A path must have an edge, so it starts at a copy of its node that cannot end it.
            for arc in &mut first {
                for place in dag.arcs.places(arc.to) {
                    let next = dag.arcs.items()[place];
                    dag.arcs.push_if(next, next.to != 0);
                }
                arc.to = dag.end_node(dag.vertices[arc.to as usize]);
            }
            first.retain(|arc| !dag.arcs.row(arc.to).is_empty());
        }
        let dag = dag.started_by(anchor, first);
        match problem.conditions.pattern() {
            Some(pattern) => dag.matching(problem, pattern, 0, steps),
            None => Ok(dag),
        }
    }

    fn check(subgraph: &Subgraph, binding: Classes) -> Result<(), GaveUp> {
        if !subgraph.graph.is_directed() {
            Err(GaveUp::Unfit)
        } else if !binding.are_within((Classes::LENGTHS | Classes::TOTALS).and(&[Class::Pattern])) {
            Err(GaveUp::ConditionBinds)
        } else {
            Ok(())
        }
    }

    fn new(start: Option<Vertex>, prefix: Vec<Edge>) -> Self {
        let mut arcs = Csr::default();
        arcs.end_row();
        Self {
            start,
            prefix,
            arcs,
            depths: vec![Depths { least: 0, most: 0 }],
            vertices: vec![Vertex(0)],
        }
    }

    /// One with a prefix and an end, and nothing between.
    pub(super) fn after(prefix: &Prefix, end: Vertex) -> Self {
        let problem = prefix.problem;
        let start = prefix.vertices.first().copied();
        let edges = start.and_then(|v| problem.edge_from_origin(v)).into_iter();
        let edges = edges.chain(prefix.darts.iter().map(|dart| dart.edge())).collect();
        let dag = Self::new(start.filter(|_| !problem.has_origin()), edges);
        Self { vertices: vec![end], ..dag }
    }

    /// One with the same prefix and the same end, and nothing between.
    pub(super) fn without_nodes(&self) -> Self {
        Self { vertices: vec![self.vertices[0]], ..Self::new(self.start, self.prefix.clone()) }
    }

    /// Adds what can be reached by the `first` arcs from `source`, in the postorder of a
    /// depth-first search. Returns those of them that lead to `target`, or gives up at a cycle.
    fn add_nodes(
        &mut self,
        subgraph: &Subgraph,
        source: Vertex,
        target: Vertex,
        first: Vec<Neighbor>,
        steps: &mut u64,
    ) -> Result<Vec<DagArc>, GaveUp> {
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
        self.vertices[0] = subgraph.outer_vertex(target);
        let mut stack = vec![(source, first.iter())];
        while let Some((v, untried)) = stack.last_mut() {
            let v = *v;
            match untried.find(|next| node[next.vertex] >= ON_STACK && is_useful(v, next)) {
                Some(next) if node[next.vertex] == ON_STACK => return Err(GaveUp::Unfit),
                Some(next) => {
                    node[next.vertex] = ON_STACK;
                    stack.push((next.vertex, graph.outgoing(next.vertex).iter()));
                }
                None if v == source => break,
                None => {
                    for next in graph.outgoing(v).iter().filter(|next| is_useful(v, next)) {
                        self.arcs.push(as_arc(next, &node));
                    }
                    node[v] = self.end_node(subgraph.outer_vertex(v));
                    stack.pop();
                }
            }
        }
        let useful = first.iter().filter(|next| is_useful(source, next));
        Ok(useful.map(|next| as_arc(next, &node)).collect())
    }

    /// Makes a node of the arcs that were added since the last one.
    pub(super) fn end_node(&mut self, v: Vertex) -> u32 {
        self.vertices.push(v);
        let node = self.arcs.end_row();
        let mut depths = Depths { least: UNREACHED, most: 0 };
        for arc in self.arcs.row(node) {
            let onward = self.depths[arc.to as usize];
            depths.least = depths.least.min(onward.least + 1);
            depths.most = depths.most.max(onward.most + 1);
        }
        self.depths.push(depths);
        node
    }

    fn started_by(mut self, source: Vertex, first: Vec<DagArc>) -> Self {
        for arc in first {
            self.arcs.push(arc);
        }
        self.end_node(source);
        self
    }

    /// The node at which all paths start.
    pub fn top(&self) -> u32 {
        self.depths.len() as u32 - 1
    }

    /// The vertices whose factors no arc has: those of the prefix, the top and the end.
    pub fn fixed_vertices(&self, problem: &Problem) -> Vec<Vertex> {
        let of_prefix = self.prefix.iter().filter_map(|&edge| problem.in_graph(edge));
        let mut vertices: Vec<_> = of_prefix.flat_map(|edge| problem.graph.ends(edge)).collect();
        vertices.extend([self.vertices[0], self.vertices[self.top() as usize]]);
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// The vertex that an arc leads to, unless that is the end.
    #[inline]
    pub fn inner_head(&self, arc: &DagArc) -> Option<Vertex> {
        (arc.to != 0).then(|| self.vertices[arc.to as usize])
    }

    /// The user's first vertex of the paths that leave the top by an arc.
    pub fn first_vertex(&self, problem: &Problem, arc: &DagArc) -> Vertex {
        problem.first_vertex(self.prefix.first().copied().unwrap_or(arc.edge))
    }

    /// The user's last vertex of the paths that go from a node to the end.
    pub fn last_vertex(&self, problem: &Problem, node: u32) -> Vertex {
        problem.only_target().unwrap_or(self.vertices[node as usize])
    }

    /// The depths that the bounds on length allow the top.
    pub fn wanted_depths(&self, problem: &Problem) -> Depths {
        let depth =
            |length| problem.length_in_route(length).saturating_sub(self.prefix.len() as u32);
        Depths {
            least: depth(problem.min_length),
            most: problem.max_length.map_or(UNREACHED, depth),
        }
    }

    /// What walking the edge of an arc puts on the trail.
    #[inline]
    pub fn item(problem: &Problem, edge: Edge) -> u32 {
        match problem.in_graph(edge) {
            Some(edge) => problem.graph.item(edge.forward(), problem.output),
            None => problem.source_by(edge).map_or(edge.0, |source| source.0),
        }
    }

    /// Starts the trail with all that comes before the top.
    pub fn enter(&self, problem: &Problem, trail: &mut Trail) {
        trail.truncate(0);
        trail.set_padding(problem.has_sink().into());
        trail.reserve(self.prefix.len() + 1 + self.depths[self.top() as usize].most as usize);
        if let Some(start) = self.start {
            trail.push(start.0);
        }
        for &edge in &self.prefix {
            trail.push(Self::item(problem, edge));
        }
    }
}

//! The edges that the results of a query can use, as far as blocks and neighborhoods tell.

use super::openings::Openings;
use super::problem::Problem;
use super::route::Route;
use crate::graph::{Block, Edge, Vertex, block_of};
use crate::query::{Cell, Classes, Goal};

#[derive(Default)]
pub struct Extent {
    /// In order.
    pub edges: Vec<Edge>,
    /// True if each of them is in some result.
    pub is_exact: bool,
}

impl Extent {
    pub fn of(problem: &Problem) -> Self {
        let extent = if problem.goal.is_cycles() {
            Openings::new(problem, &Cell::WHOLE).map(|openings| Self::of_cycles(problem, openings))
        } else {
            Route::new(problem, &Cell::WHOLE, &mut 0).map(|route| Self::of_paths(problem, route))
        };
        let Some(mut extent) = extent else { return Self { is_exact: true, ..Self::default() } };
        extent.edges.retain(|edge| (edge.0 as usize) < problem.asked_edge_count());
        extent.edges.sort_unstable();
        extent.edges.dedup();
        extent.is_exact &= problem.part.is_whole();
        extent
    }

    /// Each edge of a bead string is on a path, if there are no directions.
    fn of_paths(problem: &Problem, mut route: Route) -> Self {
        let is_free = route.binding() == Classes::NONE;
        let on_string = route.on_bead_string();
        let subgraph = route.subgraph;
        let is_on = |&edge: &Edge| {
            !subgraph.graph.is_loop(edge) && subgraph.graph.ends(edge).iter().all(|&v| on_string[v])
        };
        let darts = subgraph
            .graph
            .edges()
            .filter(is_on)
            .flat_map(|edge| [edge.forward(), edge.forward().reversed()]);
        Self {
            edges: darts.map(|dart| subgraph.outer_dart(dart).edge()).collect(),
            is_exact: is_free && !problem.graph.is_directed(),
        }
    }

    /// Any two edges of an undirected block are on a cycle, and so is each arc of a strong
    /// component.
    fn of_cycles(problem: &Problem, openings: Openings) -> Self {
        let subgraph = &openings.subgraph;
        let is_free = openings.binding(problem) == Classes::NONE;
        let graph = &*subgraph.graph;
        let root = problem.goal.anchor().map(|_| openings.roots.order()[0]);
        let owners = graph.cyclic_owners();
        let toward = problem.goal.toward().and_then(|v| subgraph.inner_vertex(v));
        let has = |block: Block, v: Vertex| block.top == v || block.id == owners[v].id;
        let is_on = |&edge: &Edge| match (block_of(graph, owners, edge), graph.ends(edge)) {
            (Some(block), _) => {
                block.edge_count > 1
                    && (root.is_none() || root != toward)
                    && root.into_iter().chain(toward).all(|v| has(block, v))
            }
            (None, [u, v]) => u == v && root.into_iter().chain(toward).all(|end| end == v),
        };
        // An edge that is avoided leaves no cycle through its ends that must use it.
        let can_open =
            root.is_none_or(|root| openings.edges_of(root).any(|next| openings.opens(root, next)));
        Self {
            edges: graph
                .edges()
                .filter(|edge| can_open && is_on(edge))
                .map(|edge| subgraph.outer_edge(edge))
                .collect(),
            is_exact: is_free && (problem.goal == Goal::Cycles || !graph.is_directed()),
        }
    }
}

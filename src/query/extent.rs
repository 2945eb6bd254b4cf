//! The edges that the results of a query can use, as far as blocks and neighborhoods tell.

use super::{Cell, Goal, Openings, Part, Query, Route};
use crate::graph::{Block, Edge, Subgraph, Vertex, block_of};

#[derive(Default)]
pub struct Extent {
    /// In order. None is at a vertex that the query has added.
    pub edges: Vec<Edge>,
    /// True if each of them is in some result.
    pub is_exact: bool,
    /// Unless the query is for all cycles: its piece of the graph, and where results start and end.
    pub piece: Option<(Subgraph, [Vertex; 2])>,
}

impl Extent {
    pub fn of(query: &Query) -> Self {
        let whole = Cell { prefix: &[], next: 0..u32::MAX };
        let extent = if query.is_cycles() {
            Openings::new(query, &whole).map(|openings| Self::of_cycles(query, openings))
        } else {
            Route::new(query, &whole, &mut 0).map(|route| Self::of_paths(query, route))
        };
        let Some(mut extent) = extent else { return Self { is_exact: true, ..Self::default() } };
        extent.edges.retain(|edge| (edge.0 as usize) < query.shown_sizes()[1]);
        extent.edges.sort_unstable();
        extent.edges.dedup();
        extent.is_exact &= !query.has_min_length() && query.part == Part::default();
        extent
    }

    /// Each edge of a bead string is on a path, if there are no directions.
    fn of_paths(query: &Query, mut route: Route) -> Self {
        let has_condition = route.has_condition(query);
        let (on_string, subgraph) = (route.on_bead_string(), route.subgraph);
        let is_on = |&edge: &Edge| matches!(subgraph.graph.ends(edge), [u, v] if u != v && on_string[u] && on_string[v]);
        let darts = subgraph
            .graph
            .edges()
            .filter(is_on)
            .flat_map(|edge| [edge.forward(), edge.forward().reversed()]);
        Self {
            edges: darts.map(|dart| subgraph.outer_dart(dart).edge()).collect(),
            is_exact: !has_condition && !query.graph.is_directed(),
            piece: Some((subgraph, [route.source, route.target])),
        }
    }

    /// Any two edges of an undirected block are on a cycle, and so is each arc of a strong
    /// component.
    fn of_cycles(query: &Query, openings: Openings) -> Self {
        let (subgraph, is_free) = (&openings.subgraph, openings.bound(query).is_none());
        let (graph, root) = (&*subgraph.graph, query.anchor().map(|_| openings.roots.order()[0]));
        let (owners, toward) =
            (graph.cyclic_owners(), query.toward().and_then(|v| subgraph.inner_vertex(v)));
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
            is_exact: is_free
                && query.is_simple()
                && query.max_weight.is_none()
                && (query.goal == Goal::Cycles || !graph.is_directed()),
            piece: root.map(|root| (openings.subgraph, [root; 2])),
        }
    }
}

//! The reduction of a cell to the paths between two vertices of a subgraph.
//!
//! A query for paths is one such cell, with an empty stem. Several targets are joined to a sink.
//! The rest of a cycle is a path back to its root.

use rustc_hash::FxHashSet;

use super::{Cell, Query, Shadow, Stem};
use crate::graph::{BlockTree, Edge, Forest, Reach, Subgraph, Vertex, distances, odd_edges};

pub struct Route<'a> {
    pub stem: Stem<'a>,
    pub subgraph: Subgraph,
    /// In the subgraph: the stem's tip, and where the paths go.
    pub source: Vertex,
    pub target: Vertex,
    /// Rooted at the target.
    pub tree: BlockTree,
    /// The most edges that the bead string could give a path.
    pub longest: u32,
    /// The most edges that a path may have in the subgraph, if that is less.
    pub bound: Option<u32>,
    /// What the stem leaves of the budget.
    pub weight_left: Option<u64>,
    /// In the subgraph: a vertex that the paths must pass.
    pub via: Option<Vertex>,
}

impl<'a> Route<'a> {
    /// `None` if there is plainly no result. Adds its work to `steps`.
    pub fn new(query: &'a Query, cell: &Cell, steps: &mut u64) -> Option<Self> {
        let graph = &query.graph;
        let stem = Stem::new(query, cell.prefix)?;
        let tip = stem.tip();
        let behind: FxHashSet<Vertex> = stem.behind().iter().copied().collect();
        if cell.next.is_empty() || behind.len() < stem.behind().len() || behind.contains(&tip) {
            return None;
        }
        let shadow = if query.is_chordless() { Some(Shadow::of(query, &stem)?) } else { None };
        *steps += shadow.as_ref().map_or(0, |shadow| shadow.steps as u64);
        let keep = |edge: Edge| {
            let ends = graph.ends(edge);
            // An arc back to the tip, or on from the end, is of no use.
            let is_backward = graph.is_directed() && (ends[1] == tip || stem.is_end(ends[0]));
            stem.admits(edge)
                && !is_backward
                && shadow.as_ref().is_none_or(|shadow| shadow.spares(edge))
                && !ends.iter().any(|v| behind.contains(v))
                && (!ends.contains(&tip) || cell.next.contains(&edge.0))
        };
        let reach = query.reach_after(&stem.darts)?;
        let left = reach.length;
        let mut draft = if reach != Reach::default() || graph.is_directed() {
            Subgraph::near(graph, (tip, stem.targets()), reach, keep)
        } else {
            Subgraph::filtered(graph, keep)
        };

        *steps += (stem.vertices.len() + draft.steps) as u64;

        let source = draft.inner_vertex(tip)?;
        let target = if query.has_sink() {
            let may_stop_here = cell.next.contains(&(graph.edge_count() as u32));
            let open = |v: Vertex| !behind.contains(&v) && (v != tip || may_stop_here);
            draft.add_sink(stem.targets(), open)
        } else {
            draft.inner_vertex(stem.targets()[0])?
        };
        let via = match query.via().filter(|v| !stem.vertices.contains(v)) {
            Some(v) => Some(draft.inner_vertex(v)?),
            None => None,
        };
        let subgraph = draft.build();
        let forest = Forest::new(&subgraph.graph, [target]);
        if !forest.reaches(source) {
            return None;
        }
        let mut tree = BlockTree::of(&subgraph.graph, &forest);

        let longest: u32 = tree.bead_string(source, target).map(|(_, bead)| bead.owned).sum();
        let bound =
            left.map(|left| left + u32::from(query.has_sink())).filter(|&left| left < longest);
        // One length alone can be wanted, and a bipartite bead string may not have it.
        let only = (query.min_length + u32::from(query.has_sink()))
            .saturating_sub(stem.darts.len() as u32);
        let weight_left = reach.weight.map(|(_, left)| left);
        let is_only = only == bound.unwrap_or(longest);
        let mut route =
            Self { stem, subgraph, source, target, tree, longest, bound, weight_left, via };
        (!is_only || route.has_parity_of(only)).then_some(route)
    }

    fn has_parity_of(&mut self, length: u32) -> bool {
        let (on_string, graph) = (self.on_bead_string(), &self.subgraph.graph);
        let is_kept = |edge| {
            graph.ends(edge).iter().all(|&v| on_string[v])
                && graph.ends(edge)[0] != graph.ends(edge)[1]
        };
        let distance = distances(graph, [self.source], |v| graph.neighbors(v))[self.target];
        distance % 2 == length % 2
            || !odd_edges(graph, |edge| is_kept(edge).then_some(true)).is_empty()
    }

    /// For each vertex of the subgraph, whether it is in the bead string.
    pub fn on_bead_string(&mut self) -> Vec<bool> {
        let mut on_string = vec![false; self.subgraph.graph.vertex_count()];
        let beads: Vec<_> = self.tree.bead_string(self.source, self.target).collect();
        for edge in beads.into_iter().flat_map(|(_, bead)| self.tree.edges(bead)) {
            for v in self.subgraph.graph.ends(edge) {
                on_string[v] = true;
            }
        }
        on_string
    }
}

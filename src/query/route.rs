//! The reduction of a cell to the paths between two vertices of a subgraph.
//!
//! A query for paths is one such cell, with an empty prefix. Several targets are joined to a sink,
//! and several sources to an origin. The rest of a cycle is a path back to its root.

use rustc_hash::FxHashSet;

use super::pattern_walks::PatternWalks;
use super::{Cell, Prefix, PrefixChords, Query, Stop};
use crate::graph::{
    BlockTree, Components, Dart, Edge, Forest, Reach, Subgraph, UNREACHED, Vertex, distances,
    odd_edges,
};

pub struct Route<'a> {
    pub prefix: Prefix<'a>,
    pub subgraph: Subgraph,
    /// In the subgraph: the last vertex of the prefix or the origin, and where the paths go.
    pub source: Vertex,
    pub target: Vertex,
    /// Rooted at the target.
    pub tree: BlockTree,
    /// The most edges that the bead string could give a path.
    pub longest: u32,
    /// The most edges that a path may have in the subgraph, if that is less.
    pub bound: Option<u32>,
    /// Whether the budget can bind, and whether some path may miss a stop.
    pub has_budget: bool,
    pub has_stops: bool,
}

impl<'a> Route<'a> {
    /// `None` if there is plainly no result. Adds its work to `steps`.
    pub fn new(query: &'a Query, cell: &Cell, steps: &mut u64) -> Option<Self> {
        Self::after(query, Prefix::new(query, cell.prefix)?, cell, None, steps)
    }

    /// The same for the results that start with a dart, and go on by some of `edges` if those are
    /// given.
    pub fn after_dart(
        query: &'a Query,
        dart: Dart,
        edges: Option<Vec<Edge>>,
        steps: &mut u64,
    ) -> Option<Self> {
        Self::after(
            query,
            Prefix::of_dart(query, dart),
            &Cell { prefix: &[], next: 0..u32::MAX },
            edges,
            steps,
        )
    }

    /// Of the cell, only `next` is looked at.
    #[inline]
    fn after(
        query: &'a Query,
        prefix: Prefix<'a>,
        cell: &Cell,
        mut edges: Option<Vec<Edge>>,
        steps: &mut u64,
    ) -> Option<Self> {
        let graph = &query.graph;
        let from = prefix.vertices.last().copied();
        let behind: FxHashSet<Vertex> = prefix.behind().iter().copied().collect();
        if cell.next.is_empty()
            || behind.len() < prefix.behind().len()
            || from.is_some_and(|v| behind.contains(&v))
        {
            return None;
        }
        let chords =
            if query.is_chordless() { Some(PrefixChords::of(query, &prefix)?) } else { None };
        *steps += chords.as_ref().map_or(0, |chords| chords.steps as u64);
        let keep = |edge: Edge| {
            let ends = graph.ends(edge);
            // An arc back to the prefix, or on from the end, is of no use.
            let is_backward =
                graph.is_directed() && (Some(ends[1]) == from || prefix.is_end(ends[0]));
            prefix.admits(edge)
                && !is_backward
                && chords.as_ref().is_none_or(|chords| chords.allows(edge))
                && !ends.iter().any(|v| behind.contains(v))
                && (from.is_none_or(|v| !ends.contains(&v)) || cell.next.contains(&edge.0))
        };
        let reach = query.reach_after(&prefix.darts)?;
        let left = reach.length;
        let is_first = |&v: &Vertex| {
            cell.next.contains(&v.0)
                && !(query.is_chordless() && graph.neighbors(v).iter().any(|next| next.vertex == v))
        };
        let sources: Vec<Vertex> = if from.is_none() {
            query.sources().iter().copied().filter(is_first).collect()
        } else {
            Vec::new()
        };
        let starts = if from.is_none() { &sources } else { from.as_slice() };
        if let Some(edges) = &mut edges {
            edges.retain(|&edge| keep(edge));
        } else if let Some(pattern) = query.pattern() {
            let mut walks = PatternWalks::new(graph, pattern, prefix.targets(), query.has_sink());
            let state = (pattern.after(&prefix.darts), prefix.darts.len() as u32);
            edges = walks.find(starts, state, left.unwrap_or(UNREACHED - 1), keep);
            *steps += walks.steps as u64;
        }
        let mut draft = if let Some(edges) = edges {
            let count = edges.len();
            Subgraph::around(graph, starts, edges, count)
        } else if reach != Reach::default() || graph.is_directed() {
            Subgraph::near(graph, (starts, prefix.targets()), reach, keep)
        } else {
            Subgraph::filtered(graph, keep)
        };

        *steps += (prefix.vertices.len() + draft.steps) as u64;

        let target = if query.has_sink() {
            let may_stop_here = cell.next.contains(&(graph.edge_count() as u32));
            let open = |v: Vertex| !behind.contains(&v) && (Some(v) != from || may_stop_here);
            draft.add_sink(prefix.targets(), open)
        } else {
            draft.inner_vertex(prefix.targets()[0])?
        };
        let source = match from {
            Some(v) => draft.inner_vertex(v)?,
            None => draft.add_origin(&sources),
        };
        let subgraph = match query.opposites() {
            Some(opposites) => draft.build_two_way(opposites),
            None => draft.build(),
        };
        let forest = Forest::new(&subgraph.graph, [target]);
        if !forest.reaches(source) {
            return None;
        }
        let mut tree = BlockTree::of(&subgraph.graph, &forest);

        let beads: Vec<_> = tree.bead_string(source, target).map(|(_, bead)| bead).collect();
        let added = u32::from(query.has_sink()) + u32::from(from.is_none());
        let before = prefix.darts.len() as u32;
        let owned: u32 = beads.iter().map(|bead| bead.owned).sum();
        let longest = (query.rounded_down(before + owned - added) + added).saturating_sub(before);
        let has_budget = reach.weight.is_some_and(|(_, left)| {
            let mut edges = beads.iter().flat_map(|&bead| tree.edges(bead));
            edges
                .try_fold(left, |left, edge| {
                    left.checked_sub(query.cost(subgraph.outer_edge(edge)))
                })
                .is_none()
        });
        let bound = left.map(|left| left + added).filter(|&left| left < longest);
        // One length alone can be wanted, and a bipartite bead string may not have it.
        let only = (query.min_length + added).saturating_sub(before);

        let is_only = only == bound.unwrap_or(longest);
        let mut route = Self {
            prefix,
            subgraph,
            source,
            target,
            tree,
            longest,
            bound,
            has_budget,
            has_stops: false,
        };
        route.has_stops = query.stops.is_some() && route.may_miss_stops(query)?;
        (!is_only || route.has_parity_of(only)).then_some(route)
    }

    /// `None` if no path can pass them all. Every path passes the ends of the beads, and the
    /// bridges.
    fn may_miss_stops(&mut self, query: &Query) -> Option<bool> {
        let (on_string, stops) = (self.on_bead_string(), query.stops.as_ref()?);
        let beads: Vec<_> =
            self.tree.bead_string(self.source, self.target).map(|(_, bead)| bead).collect();
        let Self { prefix, subgraph, .. } = self;
        let tops = beads.iter().map(|bead| subgraph.outer_vertex(bead.top));
        let bridges = beads
            .iter()
            .filter(|bead| bead.edge_count == 1)
            .map(|bead| subgraph.outer_edge(bead.first));
        let edges = prefix.darts.iter().map(|dart| dart.edge()).chain(bridges);
        let mut owed = stops
            .owed(tops.chain(prefix.vertices.iter().copied()), edges)
            .map(|number| &stops.list[number]);
        let is_loop = |stop: &Stop| matches!(stop, Stop::Edges(edges) if matches!(query.graph.ends(edges[0]), [u, v] if u == v));
        owed.try_fold(false, |_, stop| {
            (!is_loop(stop) && stop.is_in(query, subgraph, |v| on_string[v])).then_some(true)
        })
    }

    /// Whether any condition but a least length can bind.
    pub fn has_condition(&self, query: &Query) -> bool {
        self.bound.is_some()
            || self.has_budget
            || self.has_stops
            || query.is_chordless()
            || query.tests_each_edge()
    }

    /// Finds a better `longest` for a directed subgraph, and drops a bound that then cannot bind.
    pub fn tighten(&mut self) {
        let graph = &self.subgraph.graph;
        if graph.is_directed() && self.bound.is_some() {
            self.longest =
                self.longest.min(Components::new(graph).longest(graph, self.source, self.target));
            self.bound.take_if(|bound| *bound >= self.longest);
        }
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

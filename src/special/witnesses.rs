//! Tells of most edges at a glance whether they are in a result, by two trees of lightest ways.
//!
//! The lightest walk by an edge is the way to it in one tree, and the way on in the other. If even
//! that breaks the bound, the edge is in no result. If it is a result, it is a *witness* for all its
//! edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Dart, Edge, Subgraph, Vertex};
use crate::query::{CanonicalForm, Query};

const FAR: u64 = u64::MAX;

pub struct Witnesses {
    query: Query,
    subgraph: Subgraph,
    ends: [Vertex; 2],
    limit: u64,
    /// For each end and each vertex: the distance between them, and the dart by which that was found.
    trees: [Vec<(u64, Dart)>; 2],
    form: CanonicalForm,
    /// For each vertex: the last dart whose walk has passed it.
    visits: Vec<Option<Dart>>,
}

impl Witnesses {
    /// For the results that lead between two ends of a subgraph.
    pub fn new(query: &Query, subgraph: Subgraph, ends: [Vertex; 2]) -> Self {
        let by_length = query.max_length.map(|max| u64::from(max + query.added_length()));
        let mut witnesses = Self {
            query: query.clone(),
            limit: query.max_weight.map(|budget| budget.limit).or(by_length).unwrap_or(FAR - 1),
            trees: Default::default(),
            form: CanonicalForm::new(query),
            visits: vec![None; subgraph.graph.vertex_count()],
            subgraph,
            ends,
        };
        witnesses.trees = [0, 1].map(|side| witnesses.tree(side));
        witnesses
    }

    fn cost(&self, edge: Edge) -> u64 {
        if self.query.max_weight.is_some() {
            self.query.cost(self.subgraph.outer_edge(edge))
        } else {
            1
        }
    }

    fn tree(&self, side: usize) -> Vec<(u64, Dart)> {
        let (graph, start) = (&self.subgraph.graph, self.ends[side]);
        let mut tree = vec![(FAR, Dart(0)); graph.vertex_count()];
        let mut heap = BinaryHeap::from([Reverse((0, start))]);
        tree[start].0 = 0;
        while let Some(Reverse((known, v))) = heap.pop() {
            if known == tree[v].0 && (v == start || v != self.ends[1 - side]) {
                for next in graph.onward(side, v) {
                    let further = known.saturating_add(self.cost(next.dart.edge()));
                    if further < tree[next.vertex].0 {
                        tree[next.vertex] = (further, next.dart);
                        heap.push(Reverse((further, next.vertex)));
                    }
                }
            }
        }
        tree
    }

    /// The darts of the subgraph by which a walk can keep the bound, each with its edge in the graph.
    pub fn darts(&self) -> impl Iterator<Item = (Dart, Edge)> {
        let graph = &self.subgraph.graph;
        let all =
            graph.vertices().flat_map(|v| graph.outgoing(v).iter().map(move |next| (v, next)));
        all.filter_map(|(v, next)| {
            let [before, after] = [self.trees[0][v].0, self.trees[1][next.vertex].0];
            let least = before.saturating_add(self.cost(next.dart.edge())).saturating_add(after);
            let is_onward =
                self.query.is_cycles() || (v != self.ends[1] && next.vertex != self.ends[0]);
            (least <= self.limit && is_onward)
                .then(|| (next.dart, self.subgraph.outer_dart(next.dart).edge()))
        })
    }

    /// The lightest walk by one of those darts, if it is a result. Adds its work to `steps`.
    pub fn by(&mut self, dart: Dart, steps: &mut u64) -> Option<&[Dart]> {
        let (graph, mut edges) =
            (&self.subgraph.graph, vec![self.subgraph.outer_dart(dart).edge()]);
        for (side, mut at) in
            [graph.head(dart.reversed()), graph.head(dart)].into_iter().enumerate()
        {
            while at != self.ends[side] {
                let back = self.trees[side][at].1;
                if self.visits[at].replace(dart) == Some(dart) || self.ends.contains(&at) {
                    return None;
                }
                edges.push(
                    self.subgraph.outer_dart(if side == 0 { back } else { back.reversed() }).edge(),
                );
                (at, *steps) = (graph.head(back.reversed()), *steps + 8);
            }
        }
        if matches!(edges[..], [first, second] if first == second) {
            return None;
        }
        self.form.set(&edges);
        let (start, darts) = self.form.walk();
        self.query.accepts(start, darts).then_some(darts)
    }
}

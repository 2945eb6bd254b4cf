//! Tells of most edges at a glance whether they are in a result, by two trees of lightest ways.
//!
//! The lightest walk by an edge is the way to it in one tree, and the way on in the other. If even
//! that breaks the bound, the edge is in no result. If it is a result, it is a *witness* for all
//! its edges. Where the two ways cross, a short search grows a path from the edge at both its ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Dart, Edge, Subgraph, Vertex};
use crate::query::{CanonicalForm, Query};

const FAR: u64 = u64::MAX;
/// The steps of a search from one dart, beyond those that its path keeps.
const PATIENCE: usize = 1 << 13;

pub struct Witnesses {
    query: Query,
    subgraph: Subgraph,
    ends: [Vertex; 2],
    limit: u64,
    /// For each end and each vertex: the distance between them, and the dart by which that was
    /// found.
    trees: [Vec<(u64, Dart)>; 2],
    form: CanonicalForm,
    /// The path that is grown from an edge, in the order of its steps, and which vertices it has.
    stack: Vec<Growth>,
    is_on_path: Vec<bool>,
}

/// What a short search has found out about a dart.
pub enum Verdict<'a> {
    Witness(&'a [Dart]),
    Unused,
    Unknown,
}

#[derive(Clone, Copy)]
struct Growth {
    /// The edge that was added, and the two ends and the cost of the path with it.
    edge: Edge,
    tips: [Vertex; 2],
    cost: u64,
    /// So many steps from here have been tried. The first is that of the tree.
    tried: usize,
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
            stack: Vec::new(),
            is_on_path: vec![false; subgraph.graph.vertex_count()],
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

    /// The darts of the subgraph by which a walk can keep the bound, each with its edge in the
    /// graph.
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

    /// Looks for a result by one of those darts. Adds its work to `steps`.
    pub fn by(&mut self, dart: Dart, steps: &mut u64) -> Verdict<'_> {
        let graph = &self.subgraph.graph;
        let tips = [graph.head(dart.reversed()), graph.head(dart)];
        let edge = self.subgraph.outer_dart(dart).edge();
        if tips[0] == tips[1] && tips != self.ends {
            return Verdict::Unused;
        }
        self.stack.push(Growth { edge, tips, cost: self.cost(dart.edge()), tried: 0 });
        tips.iter().for_each(|&v| self.is_on_path[v] = true);
        let is_found = self.grow(steps);
        let edges: Vec<Edge> = self.stack.iter().map(|step| step.edge).collect();
        let vertices = self.stack.drain(..).flat_map(|step| step.tips).chain(tips);
        vertices.for_each(|v| self.is_on_path[v] = false);
        if !is_found {
            return if edges.is_empty() { Verdict::Unused } else { Verdict::Unknown };
        }
        self.form.set(&edges);
        let (start, darts) = self.form.walk();
        if self.query.accepts(start, darts) { Verdict::Witness(darts) } else { Verdict::Unknown }
    }

    /// Grows the path to both ends, at the tip with the fewer ways on. The stack is left empty if
    /// there is no such path.
    fn grow(&mut self, steps: &mut u64) -> bool {
        let graph = &*self.subgraph.graph;
        let mut spent = 0;
        while let Some(&Growth { tips, cost, tried, .. }) = self.stack.last() {
            if tips == self.ends || spent > PATIENCE + self.stack.len() {
                return tips == self.ends;
            }
            (spent, *steps) = (spent + 1, *steps + 4);
            let ways = |side: usize| graph.onward(1 - side, tips[side]);
            let side = usize::from(
                tips[0] == self.ends[0]
                    || (tips[1] != self.ends[1] && ways(1).len() < ways(0).len()),
            );
            let (top, by_tree) = (self.stack.len() - 1, self.trees[side][tips[side]].1.reversed());
            self.stack[top].tried += 1;
            let dart = match tried.checked_sub(1).map(|i| ways(side).get(i)) {
                None => by_tree,
                Some(Some(next)) if next.dart == by_tree => continue,
                Some(Some(next)) => next.dart,
                Some(None) => {
                    self.stack.pop();
                    let kept = self.stack.last().map_or(tips, |step| step.tips);
                    (0..2)
                        .filter(|&i| kept[i] != tips[i])
                        .for_each(|i| self.is_on_path[tips[i]] = false);
                    continue;
                }
            };
            let (v, mut next) = (graph.head(dart), tips);
            next[side] = v;
            let cost = cost.saturating_add(self.cost(dart.edge()));
            let least = (0..2).fold(cost, |sum, i| sum.saturating_add(self.trees[i][next[i]].0));
            let edge =
                self.subgraph.outer_dart(if side == 1 { dart } else { dart.reversed() }).edge();
            let is_free = v == self.ends[side] || !(self.is_on_path[v] || self.ends.contains(&v));
            if is_free && least <= self.limit && edge != self.stack[0].edge {
                self.is_on_path[v] = true;
                self.stack.push(Growth { edge, tips: next, cost, tried: 0 });
            }
        }
        false
    }
}

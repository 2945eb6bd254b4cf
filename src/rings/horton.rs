//! A minimum basis, and the relevant cycles, from Horton's candidates (1987).
//!
//! A cycle through a root is a sum of cycles that one edge closes in the root's tree of shortest
//! paths, and none of those is heavier. So it is enough to take such candidates in order of weight,
//! each unless it is in the span. To keep the trees small, that is done in *bands* of weight, and
//! stops when the span is whole. To keep them few, the roots of a band only cover the edges that
//! are still live, and each is left out of the trees of later ones.

use std::cmp::Reverse;
use std::sync::Arc;

use super::families::Families;
use super::hubs::is_hub;
use super::span::Span;
use super::tree::Tree;
use crate::graph::{Block, Edge, Neighbor, Vertex, Weights, shares_block};
use crate::query::{Kind, Query};
use crate::work::{Step, Trail};

/// Up to this length, each has a band of its own.
const SHORT: i128 = 8;
const NO_TURN: u32 = u32::MAX;

/// A candidate that was outside the span when its band was surveyed.
struct Candidate {
    weight: i128,
    root: Vertex,
    form: Vec<u32>,
}

pub struct Horton {
    /// By falling degree, but for the anchor, which is first.
    order: Vec<Vertex>,
    owners: Arc<Vec<Block>>,
    span: Span,
    tree: Tree,
    families: Families,
    /// The band, the weight in hand, and the place of each vertex among the band's roots.
    band: (i128, i128),
    level: i128,
    turn: Vec<u32>,
    /// Stacks of the roots whose candidates are to be found; whose relevant cycles of this level
    /// are to be listed; and whose candidates of this level are to be taken.
    to_survey: Vec<Vertex>,
    to_list: Vec<Vertex>,
    to_take: Vec<Vertex>,
    /// The lightest last, once the survey is over.
    candidates: Vec<Candidate>,
    form: Vec<u32>,
    /// A guess at the steps of the next tree.
    expected: usize,
}

impl Horton {
    pub fn new(query: &Query) -> Self {
        let graph = &*query.graph;
        let mut order: Vec<Vertex> = query.anchor().into_iter().collect();
        order.extend(query.roots().order().iter().filter(|&&v| Some(v) != query.anchor()));
        let (to_survey, to_list, to_take, candidates, form) = Default::default();
        Self {
            span: Span::new(graph, &order),
            order,
            owners: Arc::clone(graph.cyclic_owners()),
            tree: Tree::new(graph),
            families: Families::default(),
            band: (
                -1,
                if weights(query).is_some() { -1 } else { i128::from(graph.is_plain()) * 2 },
            ),
            level: 0,
            turn: vec![NO_TURN; graph.vertex_count()],
            to_survey,
            to_list,
            to_take,
            candidates,
            form,
            expected: 0,
        }
    }

    /// Adds the edges of the next cycle to `edges`.
    pub fn advance(&mut self, query: &Query, edges: &mut Vec<Edge>, trail: &mut Trail) -> Step {
        let last = query.max_length.map_or(i128::MAX, i128::from);
        while !trail.pause_before(0) {
            trail.spend(1 + std::mem::take(&mut self.span.steps));
            if self.families.advance(&query.graph, &self.tree, edges) {
                return Step::Found;
            } else if self.span.missing == 0 {
                return Step::Done;
            } else if let Some(closing) = self.tree.closings.pop() {
                self.tree.form(&closing, &mut self.span, &mut self.form);
                if self.span.take(&self.form) && query.kind == Kind::Basis {
                    self.tree.add_edges(&closing, edges);
                    return Step::Found;
                }
            } else if trail.pause_before(self.expected) {
                break;
            } else if let Some(root) = self.to_survey.pop() {
                self.survey(query, root, trail);
            } else if let Some(root) = self.to_list.pop() {
                self.grow(query, root, (self.level, self.level), trail);
                self.to_take
                    .extend(self.families.start(&self.tree, &mut self.span).then_some(root));
                self.tree.closings.clear();
            } else if self.level >= last {
                return Step::Done;
            } else if let Some(root) = self.to_take.pop() {
                self.grow(query, root, (self.level, self.level), trail);
            } else if !self.candidates.is_empty() {
                self.take_lightest_candidates(query);
            } else if self.band.1 >= last {
                return Step::Done;
            } else if self.expected < query.graph.size() {
                self.expected = query.graph.size();
            } else {
                self.open_band(query, last);
                trail.spend(query.graph.size());
            }
        }
        Step::Paused
    }

    fn open_band(&mut self, query: &Query, last: i128) {
        let (graph, done) = (&*query.graph, self.band.1);
        let most = match weights(query) {
            // First all that weighs nothing, and then about as much as one edge at each vertex.
            Some(_) if done < 0 => 0,
            Some(weights) if done == 0 => {
                let mut all: Vec<i128> =
                    graph.edges().map(|e| weights.exact(e)).filter(|&w| w > 0).collect();
                let place = (graph.vertex_count() / 2).min(all.len() / 2);
                if all.is_empty() { 1 } else { *all.select_nth_unstable(place).1 }
            }
            _ if done < SHORT => done + 1,
            _ => done + done / 2,
        };
        self.band = (done + 1, most.min(last));
        for edge in graph.edges() {
            self.tree.is_live[edge] = self.tree.is_live[edge] && self.span.is_live(edge);
        }
        self.turn.fill(NO_TURN);
        let mut roots = Vec::new();
        for &v in &self.order {
            let is_bare = |next: &Neighbor| {
                self.tree.is_live[next.dart.edge()] && self.turn[next.vertex] == NO_TURN
            };
            // A hub goes first in any case, or the tree of each neighbor would search through it.
            if Some(v) == query.anchor()
                || is_hub(graph, v)
                || graph.neighbors(v).iter().any(is_bare)
            {
                self.turn[v] = roots.len() as u32;
                roots.push(v);
            }
        }
        roots.reverse();
        if self.band.0 == self.band.1 {
            self.open_level(query, self.band.0, roots);
        } else {
            self.to_survey = roots;
        }
    }

    fn grow(&mut self, query: &Query, root: Vertex, band: (i128, i128), trail: &mut Trail) {
        let inside =
            |v: Vertex| self.turn[v] > self.turn[root] && shares_block(&self.owners, root, v);
        self.expected = self.tree.grow((&query.graph, weights(query)), root, band, inside);
        trail.spend(self.expected);
        trail.end_stretch();
    }

    fn survey(&mut self, query: &Query, root: Vertex, trail: &mut Trail) {
        self.grow(query, root, self.band, trail);
        while let Some(closing) = self.tree.closings.pop() {
            self.tree.form(&closing, &mut self.span, &mut self.form);
            let is_known = |candidate: &Candidate| {
                candidate.root == root
                    && candidate.weight <= closing.weight
                    && candidate.form == self.form
            };
            if !self.form.is_empty() && !self.candidates.last().is_some_and(is_known) {
                self.candidates.push(Candidate {
                    weight: closing.weight,
                    root,
                    form: self.form.clone(),
                });
            }
        }
        if self.to_survey.is_empty() {
            self.candidates.sort_by_key(|candidate| Reverse(candidate.weight));
        }
    }

    /// Goes on to the weight of the lightest candidates, with the roots of those that still hold.
    fn take_lightest_candidates(&mut self, query: &Query) {
        let (level, mut roots) = (self.candidates[self.candidates.len() - 1].weight, Vec::new());
        while let Some(mut candidate) =
            self.candidates.pop_if(|candidate| candidate.weight == level)
        {
            self.span.normalize(&mut candidate.form);
            roots.extend((!candidate.form.is_empty()).then_some(candidate.root));
        }
        roots.dedup();
        self.open_level(query, level, roots);
    }

    fn open_level(&mut self, query: &Query, level: i128, roots: Vec<Vertex>) {
        let is_wanted = query.kind == Kind::Relevant && level >= query.min_length.into();
        let is_listed = |&root: &Vertex| is_wanted && query.anchor().is_none_or(|v| v == root);
        (self.to_list, self.to_take) = roots.into_iter().partition(is_listed);
        self.level = level;
    }
}

/// Relevant cycles are measured in edges.
fn weights(query: &Query) -> Option<&Weights> {
    query.weights().filter(|_| query.kind == Kind::Basis)
}

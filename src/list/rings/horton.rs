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
use super::tree::{Band, Tree};
use crate::graph::{Block, Column, Edge, Neighbor, Vertex, shares_block};
use crate::query::Kind;
use crate::reduce::Problem;
use crate::work::{Outcome, Trail};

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
    band: Band,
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
    pub fn new(problem: &Problem) -> Self {
        let graph = &*problem.graph;
        let mut order: Vec<Vertex> = problem.goal.anchor().into_iter().collect();
        order.extend(problem.roots().order().iter().filter(|&&v| Some(v) != problem.goal.anchor()));

        Self {
            span: Span::new(graph, &order),
            order,
            owners: Arc::clone(graph.cyclic_owners()),
            tree: Tree::new(graph),
            families: Families::default(),
            band: Band {
                least: -1,
                most: if weights(problem).is_some() {
                    -1
                } else {
                    i128::from(graph.is_plain()) * 2
                },
            },
            level: 0,
            turn: vec![NO_TURN; graph.vertex_count()],
            to_survey: Vec::new(),
            to_list: Vec::new(),
            to_take: Vec::new(),
            candidates: Vec::new(),
            form: Vec::new(),
            expected: 0,
        }
    }

    /// Adds the edges of the next cycle to `edges`.
    pub fn advance(
        &mut self,
        problem: &Problem,
        edges: &mut Vec<Edge>,
        trail: &mut Trail,
    ) -> Outcome {
        let last = problem.max_length.map_or(i128::MAX, i128::from);
        while !trail.pause_before(0) {
            trail.spend(1 + std::mem::take(&mut self.span.steps));
            if self.families.advance(&problem.graph, &self.tree, edges) {
                return Outcome::Found;
            } else if self.span.missing == 0 {
                return Outcome::Done;
            } else if let Some(closing) = self.tree.closings.pop() {
                self.tree.form(&closing, &mut self.span, &mut self.form);
                if self.span.take(&self.form) && problem.conditions.kind() == Kind::Basis {
                    self.tree.add_edges(&closing, edges);
                    return Outcome::Found;
                }
            } else if trail.pause_before(self.expected) {
                break;
            } else if let Some(root) = self.to_survey.pop() {
                self.survey(problem, root, trail);
            } else if let Some(root) = self.to_list.pop() {
                self.grow(problem, root, Band { least: self.level, most: self.level }, trail);
                if self.families.start(&self.tree, &mut self.span) {
                    self.to_take.push(root);
                }
                self.tree.closings.clear();
            } else if self.level >= last {
                return Outcome::Done;
            } else if let Some(root) = self.to_take.pop() {
                self.grow(problem, root, Band { least: self.level, most: self.level }, trail);
            } else if !self.candidates.is_empty() {
                self.take_lightest_candidates(problem);
            } else if self.band.most >= last {
                return Outcome::Done;
            } else if self.expected < problem.graph.size() {
                self.expected = problem.graph.size();
            } else {
                self.open_band(problem, last);
                trail.spend(problem.graph.size());
            }
        }
        Outcome::Paused
    }

    fn open_band(&mut self, problem: &Problem, last: i128) {
        let graph = &*problem.graph;
        let done = self.band.most;
        let most = match weights(problem) {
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
        self.band = Band { least: done + 1, most: most.min(last) };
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
            if Some(v) == problem.goal.anchor()
                || is_hub(graph, v)
                || graph.neighbors(v).iter().any(is_bare)
            {
                self.turn[v] = roots.len() as u32;
                roots.push(v);
            }
        }
        roots.reverse();
        if self.band.least == self.band.most {
            self.open_level(problem, self.band.least, roots);
        } else {
            self.to_survey = roots;
        }
    }

    fn grow(&mut self, problem: &Problem, root: Vertex, band: Band, trail: &mut Trail) {
        let inside =
            |v: Vertex| self.turn[v] > self.turn[root] && shares_block(&self.owners, root, v);
        self.expected = self.tree.grow(&problem.graph, weights(problem), root, band, inside);
        trail.spend(self.expected);
        trail.end_stretch();
    }

    fn survey(&mut self, problem: &Problem, root: Vertex, trail: &mut Trail) {
        self.grow(problem, root, self.band, trail);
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
    fn take_lightest_candidates(&mut self, problem: &Problem) {
        let level = self.candidates[self.candidates.len() - 1].weight;
        let mut roots = Vec::new();
        while let Some(mut candidate) =
            self.candidates.pop_if(|candidate| candidate.weight == level)
        {
            self.span.normalize(&mut candidate.form);
            if !candidate.form.is_empty() {
                roots.push(candidate.root);
            }
        }
        roots.dedup();
        self.open_level(problem, level, roots);
    }

    fn open_level(&mut self, problem: &Problem, level: i128, roots: Vec<Vertex>) {
        let is_wanted =
            problem.conditions.kind() == Kind::Relevant && level >= problem.min_length.into();
        let is_listed =
            |&root: &Vertex| is_wanted && problem.goal.anchor().is_none_or(|v| v == root);
        (self.to_list, self.to_take) = roots.into_iter().partition(is_listed);
        self.level = level;
    }
}

/// Relevant cycles are measured in edges.
fn weights(problem: &Problem) -> Option<&Column> {
    problem.weights().filter(|_| problem.conditions.kind() == Kind::Basis).map(Arc::as_ref)
}

//! Isometric cycles, root by root.
//!
//! Such a cycle is two shortest paths from its root, which a *closing* joins: one edge, or two that
//! meet. It has no short cut if each vertex is as far from those opposite it as the cycle makes
//! them. So the search extends the two paths in turn, opposite each other: one up from the root,
//! and one down from the closing. Pairs of ends that led nowhere are remembered, which makes the
//! delay polynomial.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::layers::{Closing, Layers, Rise};
use super::tree_length::longest_isometric;
use crate::distance::UNREACHED;
use crate::graph::{Edge, Graph};
use crate::reduce::Problem;
use crate::work::{Outcome, Trail};

/// From a vertex of more edges, only those that lead to the closing are tried.
const MANY_EDGES: usize = 32;

/// The ends of the two paths. They move in turn, the rising one first.
#[derive(Clone, Copy)]
struct Pair {
    rising: u32,
    falling: u32,
    /// The edge of the move that led here, and where to look for the next: among the arcs of the
    /// rising end, or the parents of the falling one.
    edge: Edge,
    tried: u32,
    /// The number of results when it was reached.
    found: u64,
}

pub struct Isometric {
    ranks: Range<u32>,
    layers: Layers,
    closing: Closing,
    pairs: Vec<Pair>,
    dead_ends: FxHashSet<(u32, u32)>,
    found: u64,
    /// The shortest paths to the closing, if they have been needed.
    rises: Vec<Rise>,
    /// No cycle is longer. Once the search has taken `next_bound` steps, it looks for a better
    /// bound.
    max_length: u32,
    next_bound: u64,
    /// A guess at the steps of the next search for layers or distances.
    expected: usize,
}

impl Isometric {
    pub fn new(problem: &Problem) -> Self {
        let count = problem.graph.vertex_count();
        Self {
            ranks: problem.part.ranks(if problem.goal.anchor().is_some() {
                1
            } else {
                count as u32
            }),
            layers: Layers::new(count),
            closing: Closing::default(),
            pairs: Vec::new(),
            dead_ends: FxHashSet::default(),
            found: 0,
            rises: Vec::new(),
            max_length: problem.max_length.unwrap_or(UNREACHED),
            next_bound: if problem.goal.anchor().is_none() && problem.longest() > 16 {
                64 * problem.graph.size() as u64
            } else {
                u64::MAX
            },
            expected: problem.setup_cost(),
        }
    }

    /// Adds the edges of the next cycle to `edges`.
    pub fn advance(
        &mut self,
        problem: &Problem,
        edges: &mut Vec<Edge>,
        trail: &mut Trail,
    ) -> Outcome {
        while !trail.pause_before(if self.pairs.is_empty() { self.expected } else { 0 }) {
            trail.spend(1 + std::mem::take(&mut self.layers.steps));
            if self.pairs.len() > 2 * self.closing.height as usize {
                edges.extend(self.pairs[1..].iter().map(|pair| pair.edge));
                edges.extend([self.closing.edge].into_iter().chain(self.closing.second));
                self.pairs.pop();
                self.found += 1;
                return Outcome::Found;
            } else if !self.pairs.is_empty() {
                self.walk(&problem.graph);
            } else if let Some(closing) = self.layers.next_closing() {
                if closing.length() >= problem.min_length {
                    self.dead_ends.clear();
                    self.rises.clear();
                    self.closing = closing;
                    self.arrive(0, closing.ends[1], closing.edge);
                }
                self.expected = 0;
            } else if self.expected < self.layers.size() {
                self.expected = self.layers.size();
            } else if trail.steps > self.next_bound && !self.ranks.is_empty() {
                let patience = (trail.steps / 4) as usize;
                if trail.pause_before(patience) {
                    break;
                }
                let bound = longest_isometric(&problem.graph, patience);
                self.max_length = self.max_length.min(bound.unwrap_or(UNREACHED));
                self.next_bound = if bound.is_some() { u64::MAX } else { 4 * trail.steps };
                trail.spend(patience);
            } else if let Some(rank) = self.ranks.next() {
                self.layers.grow(problem, rank, self.max_length);
                self.expected = 0;
                trail.end_stretch();
            } else {
                return Outcome::Done;
            }
        }
        Outcome::Paused
    }

    fn arrive(&mut self, rising: u32, falling: u32, edge: Edge) {
        let tried = if self.pairs.len() % 2 == 1 { self.layers.first_parent(falling) } else { 0 };
        self.pairs.push(Pair { rising, falling, edge, tried, found: self.found });
    }

    /// Tries the next move from the last pair, or backs up.
    fn walk(&mut self, graph: &Graph) {
        let Self { layers, closing, pairs, dead_ends, .. } = self;
        let top = pairs.len() - 1;
        let half = closing.length() / 2;
        let pair = pairs[top];
        let rises = top % 2 == 0;
        let moved = top as u32 / 2 + 1;
        let next = if !rises {
            layers.parent(pair.tried).map(|parent| (parent.from, parent.edge, parent.next))
        } else if layers.arcs(pair.rising).len() > MANY_EDGES {
            if self.rises.is_empty() {
                layers.paths_to(closing.ends[0], &mut self.rises);
            }
            let place =
                self.rises.partition_point(|step| step.from < pair.rising) + pair.tried as usize;
            let step = self.rises.get(place).filter(|step| step.from == pair.rising);
            step.map(|step| (step.to, step.edge, pair.tried + 1))
        } else {
            let mut untried = layers.arcs(pair.rising).iter().zip(1..).skip(pair.tried as usize);
            untried
                .find(|((to, _), _)| layers.is_open_at(*to, moved))
                .map(|(&(to, edge), tried)| (to, edge, tried))
        };
        let Some((to, edge, tried)) = next else {
            if pair.found == self.found {
                dead_ends.insert((pair.rising, pair.falling));
            }
            pairs.pop();
            return;
        };
        pairs[top].tried = tried;
        let (rising, falling) = if rises { (to, pair.falling) } else { (pair.rising, to) };
        if (moved == closing.height && rising != closing.ends[0])
            || dead_ends.contains(&(rising, falling))
        {
            return;
        }
        // In an even cycle the two are opposite only after a rise. A short cut starts at a fork.
        if (rises || closing.second.is_none())
            && (layers.forks(rising) || layers.forks(falling))
            && !layers.are_apart(
                graph,
                [rising, falling],
                half,
                closing.ends[0],
                closing.height - moved,
            )
        {
            return;
        }
        self.arrive(rising, falling, edge);
    }
}

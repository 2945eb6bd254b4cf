//! The reduction from cycles to paths (the paper's Lemma 1), run backwards.
//!
//! The paper takes back edges out one at a time, and splits blocks. Here the search starts from
//! the DFS forest and puts them in, so that blocks only merge. The cycles whose last-inserted edge
//! is (u, z) are the paths from z up to u just before it goes in. Vertices take their turns from
//! the last in preorder to the first, so those paths stay below u.

use super::spine::Spines;
use crate::graph::{BlockTree, Forest, Link, Neighbor, Vertex};
use crate::list::kernel::Limits;
use crate::reduce::{Openings, Problem};
use crate::work::{Lister, Outcome, Trail};

pub struct Cycles {
    openings: Openings,
    problem: Problem,
    spines: Spines,
    /// The vertex whose turn it is, its rank, and its loops and back edges to come, the last first.
    root: Vertex,
    rank: u32,
    edges: Vec<Neighbor>,
    /// The back edge whose cycles are being listed.
    opening: Option<Link>,
}

impl Cycles {
    /// The ranks of `openings` are a preorder.
    pub fn new(problem: &Problem, openings: Openings, kernel: Limits, trail: &mut Trail) -> Self {
        let subgraph = &openings.subgraph;
        let forest = forest(&openings);
        let tree = BlockTree::of_tree_edges(&subgraph.graph, forest);
        trail.truncate(0);
        trail.reserve(subgraph.graph.vertex_count());
        Self {
            problem: problem.clone(),
            spines: Spines::new(problem, subgraph, tree, kernel),
            root: Vertex(0),
            rank: forest.preorder.len() as u32,
            edges: Vec::new(),
            opening: None,
            openings,
        }
    }

    /// Starts the spines on the next back edge whose cycles are wanted, or has a step to report.
    #[inline(never)]
    fn open_next(&mut self, trail: &mut Trail) -> Option<Outcome> {
        if let Some(link) = self.opening.take() {
            self.spines.insert(link, trail);
        }
        while !trail.pause_before(0) {
            let Some(next) = self.edges.pop() else {
                if self.rank == self.openings.ranks.start {
                    return Some(Outcome::Done);
                }
                self.next_root(trail);
                continue;
            };
            let u = self.root;
            let z = next.vertex;
            let link = Link { edge: next.dart.edge(), ends: [z, u], len: 1 };
            if self.openings.opens(u, next) {
                trail.truncate(0);
                let graph = &self.problem.graph;
                let dart = self.openings.subgraph.outer_dart(next.dart);
                trail.push(graph.tail(dart).0);
                trail.push(graph.item(dart, self.problem.output));
                if z == u {
                    return Some(Outcome::Found);
                }
                self.spines.start(z, u, trail);
                self.opening = Some(link);
                return None;
            } else if z != u {
                self.spines.insert(link, trail);
            }
        }
        Some(Outcome::Paused)
    }

    fn next_root(&mut self, trail: &mut Trail) {
        let forest = forest(&self.openings);
        self.rank -= 1;
        let u = forest.preorder[self.rank as usize];
        let closes_cycles = |next: &Neighbor| next.vertex == u || forest.is_back_edge(u, *next);
        self.edges.extend(self.openings.edges_of(u).filter(closes_cycles));
        self.edges.reverse();
        self.root = u;
        trail.spend(1);
    }
}

fn forest(openings: &Openings) -> &Forest {
    openings.roots.forest().expect("the optimal algorithm gets depth-first roots")
}

impl Lister for Cycles {
    #[inline(always)]
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        loop {
            match self.spines.advance(trail) {
                Outcome::Done => {}
                outcome => return outcome,
            }
            if let Some(outcome) = self.open_next(trail) {
                return outcome;
            }
        }
    }
}

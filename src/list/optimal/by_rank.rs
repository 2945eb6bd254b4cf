//! Lemma 1 as the paper has it, for cycles whose roots have ranks that are no preorder.
//!
//! In each round, every block lists the cycles through its vertex of lowest rank, and then loses
//! that vertex. Each edge of a block lies on one of those cycles, which pays for the round. The
//! blocks of a round are glued together at their roots, so that one search serves them all.

use super::cycles::Cycles;
use crate::graph::{Edge, Vertex, block_of, cyclic_owners};
use crate::list::kernel::Limits;
use crate::reduce::{Openings, Problem, Subgraph};
use crate::work::{Lister, Outcome, Trail};

const ROOT: Vertex = Vertex(0);

pub struct ByRank {
    problem: Problem,
    openings: Openings,
    kernel: Limits,
    /// The edges that may be on a cycle of a later round, in order.
    rest: Vec<Edge>,
    round: Option<Cycles>,
}

impl ByRank {
    /// For some of all cycles of a graph.
    pub fn new(problem: &Problem, openings: Openings, kernel: Limits) -> Self {
        let is_left = |&v: &Vertex| openings.roots.rank(v) >= openings.ranks.start;
        let rest = problem
            .graph
            .edges()
            .filter(|&edge| problem.graph.ends(edge).iter().all(is_left) && !problem.avoids(edge))
            .collect();
        Self { problem: problem.clone(), openings, kernel, rest, round: None }
    }

    #[inline(never)]
    fn next_round(&mut self, trail: &mut Trail) -> Cycles {
        let Self { problem, openings, rest, .. } = self;
        trail.spend(2 * rest.len());
        let piece = Subgraph::of_edges(&problem.graph, std::mem::take(rest));
        let graph = &*piece.graph;
        let owners = cyclic_owners(&piece.graph);
        let rank = |v: Vertex| openings.roots.rank(piece.outer_vertex(v));
        let mut lowest: Vec<u32> = owners.iter().map(|block| rank(block.top)).collect();
        for v in graph.vertices() {
            lowest[owners[v].id] = lowest[owners[v].id].min(rank(v));
        }

        // The top of a block gets a vertex of its own, so that blocks share only their roots.
        let mut edges = Vec::new();
        let mut ends = Vec::new();
        let count = graph.vertex_count() as u32;
        for edge in graph.edges() {
            let [u, v] = graph.ends(edge);
            let glued = match block_of(graph, &owners, edge) {
                Some(block) if block.edge_count > 1 && lowest[block.id] < openings.ranks.end => {
                    [u, v].map(|end| {
                        let number = if end == block.top { count + block.id.0 } else { end.0 };
                        if rank(end) == lowest[block.id] { ROOT } else { Vertex(1 + number) }
                    })
                }
                None if u == v && rank(u) < openings.ranks.end => [ROOT; 2],
                _ => continue,
            };
            if !glued.contains(&ROOT) {
                rest.push(piece.outer_edge(edge));
            }
            edges.push(piece.outer_edge(edge));
            ends.push(glued);
        }
        let inner =
            [ROOT].into_iter().chain(graph.vertices()).chain(owners.iter().map(|block| block.top));
        let glued = Subgraph::new(inner.map(|v| piece.outer_vertex(v)).collect(), edges, ends);
        Cycles::new(problem, openings.in_preorder(glued, ROOT), self.kernel, trail)
    }
}

impl Lister for ByRank {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        loop {
            match self.round.as_mut().map(|round| round.advance(trail)) {
                None | Some(Outcome::Done) => self.round = None,
                Some(step) => return step,
            }
            if self.rest.is_empty() {
                return Outcome::Done;
            } else if trail.pause_before(2 * self.rest.len()) {
                return Outcome::Paused;
            }
            self.round = Some(self.next_round(trail));
        }
    }
}

//! Lemma 1 as the paper has it, for cycles whose roots have ranks that are no preorder.
//!
//! In each round, every block lists the cycles through its vertex of lowest rank, and then loses
//! that vertex. Each edge of a block lies on one of those cycles, which pays for the round. The
//! blocks of a round are glued together at their roots, so that one search serves them all.

use super::cycles::Cycles;
use crate::graph::{Edge, Subgraph, Vertex, block_of, cyclic_owners};
use crate::kernel::Limits;
use crate::query::{Openings, Query};
use crate::work::{Lister, Step, Trail};

const ROOT: Vertex = Vertex(0);

pub struct ByRank {
    query: Query,
    openings: Openings,
    kernel: Limits,
    /// The edges that may be on a cycle of a later round, in order.
    rest: Vec<Edge>,
    round: Option<Cycles>,
}

impl ByRank {
    /// For some of all cycles of a graph.
    pub fn new(query: &Query, openings: Openings, kernel: Limits) -> Self {
        let is_left = |&v: &Vertex| openings.roots.rank(v) >= openings.ranks.start;
        let rest = query
            .graph
            .edges()
            .filter(|&edge| query.graph.ends(edge).iter().all(is_left) && !query.avoids(edge))
            .collect();
        Self { query: query.clone(), openings, kernel, rest, round: None }
    }

    #[inline(never)]
    fn next_round(&mut self, trail: &mut Trail) -> Cycles {
        let Self { query, openings, rest, .. } = self;
        trail.spend(2 * rest.len());
        let piece = Subgraph::of_edges(&query.graph, std::mem::take(rest));
        let (graph, owners) = (&*piece.graph, cyclic_owners(&piece.graph));
        let rank = |v: Vertex| openings.roots.rank(piece.outer_vertex(v));
        let mut lowest: Vec<u32> = owners.iter().map(|block| rank(block.top)).collect();
        graph.vertices().for_each(|v| lowest[owners[v].id] = lowest[owners[v].id].min(rank(v)));

        // The top of a block gets a vertex of its own, so that blocks share only their roots.
        let (mut edges, mut ends, count) = (Vec::new(), Vec::new(), graph.vertex_count() as u32);
        for edge in graph.edges() {
            let [u, v] = graph.ends(edge);
            let glued = match block_of(graph, &owners, edge) {
                Some(block) if block.edge_count > 1 && lowest[block.id] < openings.ranks.end => {
                    [u, v].map(|end| {
                        let own = if end == block.top { count + block.id.0 } else { end.0 };
                        if rank(end) == lowest[block.id] { ROOT } else { Vertex(1 + own) }
                    })
                }
                None if u == v && rank(u) < openings.ranks.end => [ROOT; 2],
                _ => continue,
            };
            rest.extend((!glued.contains(&ROOT)).then_some(piece.outer_edge(edge)));
            edges.push(piece.outer_edge(edge));
            ends.push(glued);
        }
        let inner =
            [ROOT].into_iter().chain(graph.vertices()).chain(owners.iter().map(|block| block.top));
        let glued = Subgraph::new(inner.map(|v| piece.outer_vertex(v)).collect(), edges, ends);
        Cycles::new(query, openings.in_preorder(glued, ROOT), self.kernel, trail)
    }
}

impl Lister for ByRank {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            match self.round.as_mut().map(|round| round.advance(trail)) {
                None | Some(Step::Done) => self.round = None,
                Some(step) => return step,
            }
            if self.rest.is_empty() {
                return Step::Done;
            } else if trail.pause_before(2 * self.rest.len()) {
                return Step::Paused;
            }
            self.round = Some(self.next_round(trail));
        }
    }
}

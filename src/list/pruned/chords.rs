//! No chords. Once a walk has left a vertex, all neighbors of that vertex are blocked.
//!
//! A walk that gets to a neighbor of the goal must end there. So such a vertex is blocked too,
//! while it has no open closing edge.
//!
//! In a graph without directions or parallel edges, a shortest way around the blocked vertices has
//! no chord. So the distance bounds are as good as for simple results, and the delay is polynomial.
//! With directions it is NP-hard to tell whether there is any chordless path (Bang-Jensen, Havet
//! and Trotignon, 2012).

use super::ball::{Ball, GOAL, NOWHERE};
use super::walk::{Site, Walk};
use crate::graph::Csr;

#[derive(Default)]
pub struct Chords {
    /// True if the goal is a vertex of the user's graph, so that an edge to it can be a chord.
    pub goal_has_chords: bool,
    /// The neighbors of each vertex. Empty if the ball's arcs tell all.
    neighbors: Csr<u32>,
    /// The neighbors of the start, some of whose edges a ball may always lack.
    around_start: Vec<u32>,
    /// The vertices that it has blocked, and where those of each vertex of the path start.
    pub blocked: Vec<u32>,
    pub blocked_from: Vec<usize>,
}

impl Chords {
    /// Visits the neighbors of `v` in the ball, by edges in any direction, and perhaps `GOAL` and
    /// `NOWHERE`.
    #[inline]
    pub fn for_each_neighbor(&self, ball: &Ball, v: u32, visit: impl FnMut(u32)) {
        if self.neighbors.row_count() == 0 {
            ball.arcs(v).iter().map(|arc| arc.to).for_each(visit);
        } else {
            self.neighbors.row(v).iter().copied().for_each(visit);
        }
    }

    /// Whether a walk that has come to `v` can only close.
    #[inline]
    pub fn must_close(&self, ball: &Ball, v: u32) -> bool {
        self.goal_has_chords && ball.open_edges(v).count > 0
    }

    /// Prepares for a new ball. Returns the steps taken.
    pub fn reset(&mut self, Walk { ball, hops, path, .. }: &mut Walk, site: Site) -> usize {
        let mut steps = 0;
        self.blocked.clear();
        self.blocked_from.clear();
        self.goal_has_chords = site.problem.target_has_chords();
        if self.goal_has_chords {
            for v in around(site, ball, GOAL) {
                hops.block(v);
                steps += 1;
            }
        }
        self.around_start.clear();
        if path[0] != NOWHERE {
            self.around_start.extend(around(site, ball, path[0]));
        }
        self.neighbors.clear();
        if ball.is_assembled() {
            for v in 0..ball.len() as u32 {
                self.neighbors.push_row(around(site, ball, v).take(if v > GOAL {
                    usize::MAX
                } else {
                    0
                }));
            }
        }
        steps + self.neighbors.items().len()
    }

    /// Blocks `v`, which has been put on the path, and its neighbors.
    #[inline]
    pub fn block_around(&mut self, Walk { ball, hops, path, .. }: &mut Walk, v: u32) {
        let mut blocked = std::mem::take(&mut self.blocked);
        self.blocked_from.push(blocked.len());
        let mut block = |w: u32| {
            if w > GOAL && !hops.is_blocked(w) {
                hops.block(w);
                blocked.push(w);
            }
        };
        block(v);
        if path.len() == 1 {
            self.around_start.iter().copied().for_each(block);
        } else {
            self.for_each_neighbor(ball, v, block);
        }
        self.blocked = blocked;
    }
}

/// The vertices of the ball, other than the goal, that are next to `v` in the query's own graph.
fn around(site: Site, ball: &Ball, v: u32) -> impl Iterator<Item = u32> {
    let neighbors = site.vertex(ball, v).map_or(&[][..], |v| site.problem.graph.neighbors(v));
    let inner = neighbors.iter().filter_map(move |next| site.subgraph.inner_vertex(next.vertex));
    inner.map(|w| ball.number(w)).filter(|&w| w > GOAL)
}

//! No chords. Once a walk has left a vertex, all neighbors of that vertex are blocked.
//!
//! A walk that gets to a neighbor of the goal must end there. So such a vertex is blocked too,
//! while it has no open closing edge.
//!
//! In a graph without directions or parallel edges, a shortest way around the blocked vertices has
//! no chord. So the distance bounds are as good as for simple results, and the delay is polynomial.
//! With directions it is NP-hard to tell whether there is any chordless path (Bang-Jensen, Havet
//! and Trotignon, 2012).

use super::{Condition, KernelTerms, Site};
use crate::graph::Dart;
use crate::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::pruned::walk::Walk;
use crate::query::Query;

#[derive(Default)]
pub struct Chords {
    /// True if the goal is a vertex of the user's graph, so that an edge to it can be a chord.
    pub goal_has_chords: bool,
    /// The neighbors of `v` are `neighbors[first[v]..first[v + 1]]`. Empty if the ball's arcs tell
    /// all.
    first: Vec<u32>,
    neighbors: Vec<u32>,
    /// The neighbors of the start, some of whose edges a ball may always lack.
    around_start: Vec<u32>,
}

impl Chords {
    /// Visits the neighbors of `v` in the ball, by edges in any direction, and perhaps `GOAL` and
    /// `NOWHERE`.
    #[inline]
    pub fn for_each_neighbor(&self, ball: &Ball, v: u32, visit: impl FnMut(u32)) {
        match self.first.get(v as usize..v as usize + 2) {
            Some(&[start, end]) => {
                self.neighbors[start as usize..end as usize].iter().copied().for_each(visit)
            }
            _ => ball.arcs(v).iter().map(|arc| arc.to).for_each(visit),
        }
    }
}

impl Condition for Chords {
    type Carried = ();

    fn start(&self, _: &Query, _: &[Dart]) -> Option<()> {
        Some(())
    }

    #[inline]
    fn step(&self, _: &Walk, (): (), _: usize, _: u32) -> ((), bool) {
        ((), true)
    }

    #[inline]
    fn horizon(&self, walk: &Walk, v: u32, (): ()) -> u32 {
        if self.goal_has_chords && walk.ball.open_edges(v).count > 0 { GOAL + 1 } else { u32::MAX }
    }

    fn reset(&mut self, walk: &mut Walk, site: Site) -> usize {
        let Walk { ball, hops, path, .. } = walk;
        let mut steps = 0;
        self.goal_has_chords = site.query.target_has_chords();
        if self.goal_has_chords {
            steps = around(site, ball, GOAL).map(|v| hops.block(v)).count();
        }
        self.around_start.clear();
        if path[0] != NOWHERE {
            self.around_start.extend(around(site, ball, path[0]));
        }
        self.first.clear();
        self.neighbors.clear();
        if ball.is_assembled() {
            self.first.extend([0; 3]);
            for v in GOAL + 1..ball.len() as u32 {
                self.neighbors.extend(around(site, ball, v));
                self.first.push(self.neighbors.len() as u32);
            }
        }
        steps + self.neighbors.len()
    }

    #[inline]
    fn enter(&mut self, walk: &mut Walk, v: u32) {
        let Walk { ball, hops, path, blocked_ahead, blocked_from, .. } = walk;
        blocked_from.push(blocked_ahead.len());
        let mut block = |w: u32| {
            if w > GOAL && !hops.is_blocked(w) {
                hops.block(w);
                blocked_ahead.push(w);
            }
        };
        block(v);
        if path.len() == 1 {
            self.around_start.iter().copied().for_each(block);
        } else {
            self.for_each_neighbor(ball, v, block);
        }
    }

    #[inline]
    fn blocks_ahead(&self) -> bool {
        true
    }

    #[inline]
    fn must_close(&self, (): ()) -> bool {
        self.goal_has_chords
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        true
    }

    #[inline]
    fn for_kernel<'a>(&'a self, (): (), terms: KernelTerms<'a>) -> Option<KernelTerms<'a>> {
        Some(KernelTerms { chords: Some(self), ..terms })
    }
}

/// The vertices of the ball, other than the goal, that are next to `v` in the query's own graph.
fn around(Site { query, subgraph, .. }: Site, ball: &Ball, v: u32) -> impl Iterator<Item = u32> {
    // The origin of several sources is no vertex of that graph.
    let outer = Some(subgraph.outer_vertex(ball.vertex(v)))
        .filter(|v| (v.0 as usize) < query.graph.vertex_count());
    outer
        .map_or(&[][..], |v| query.graph.neighbors(v))
        .iter()
        .filter_map(|next| Some(ball.number(subgraph.inner_vertex(next.vertex)?)))
        .filter(|&w| w > GOAL)
}

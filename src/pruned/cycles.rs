//! Short cycles: one root after another, each in its own ball.
//!
//! The edges of a root take turns. Each opens the cycles that close by an earlier one, and then
//! becomes a door for those to come. A root is left out of all later balls.

use std::sync::Arc;

use super::ball::{Door, SHUT};
use super::walk::Walk;
use crate::graph::{Block, BlockTree, Dart, Forest, Output, Subgraph, Vertex};
use crate::query::{Openings, Query};
use crate::work::{QUANTUM, Step, Trail};

/// Blocks fall apart as roots leave, and balls that keep to the old ones are too large: a ring that
/// is too long would be searched again from each of its vertices. So the steps of growing balls are
/// a debt, of which each root and each result pays this much. When the debt is as large as the
/// graph, the blocks are found again; the next time it must be twice as large.
const CREDIT: usize = 64;

pub struct Rounds {
    openings: Openings,
    output: Output,
    lengths: (u32, u32),
    via: Option<Vertex>,
    walk: Walk,
    /// The block that owns each vertex. A cycle stays in one, so they are the zones of the balls.
    owners: Arc<Vec<Block>>,
    /// A guess at the steps of the next ball, so that the search can pause before a large one.
    expected: usize,
    debt: usize,
    debt_limit: usize,
    /// The root, with its loops and its doors. `doors[..turn]` have had their turns.
    root: Vertex,
    next_rank: u32,
    loops: Vec<Dart>,
    doors: Vec<Door>,
    turn: usize,
}

impl Rounds {
    pub fn new(
        query: &Query,
        openings: Openings,
        owners: Arc<Vec<Block>>,
        max_length: u32,
    ) -> Self {
        let graph = &openings.subgraph.graph;
        Self {
            output: query.output,
            lengths: (query.min_length, max_length),
            via: query.via().and_then(|v| openings.subgraph.inner_vertex(v)),
            walk: Walk::new(graph.vertex_count(), max_length, true),
            owners,
            expected: 0,
            debt: 0,
            debt_limit: graph.size(),
            root: Vertex(0),
            next_rank: openings.ranks.start,
            loops: Vec::new(),
            doors: Vec::new(),
            turn: 0,
            openings,
        }
    }

    #[inline]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            match self.walk.advance(trail) {
                Step::Done => {}
                step => return step,
            }
            if let Some(step) = self.open_next(trail) {
                return step;
            }
        }
    }

    /// Starts the walk on the next opening edge, or has a step to report.
    #[inline(never)]
    fn open_next(&mut self, trail: &mut Trail) -> Option<Step> {
        while !trail.pause_before(self.expected) {
            if let Some(dart) = self.loops.pop() {
                trail.truncate(1);
                trail.push(self.openings.subgraph.item(dart, self.output));
                return Some(Step::Found);
            } else if let Some(&Door { next, .. }) = self.doors.get(self.turn) {
                self.walk.open_door(self.doors[self.turn - 1].next.vertex, trail);
                self.turn += 1;
                if self.openings.opens(self.root, next) {
                    self.walk
                        .leave_by(next.vertex, self.openings.subgraph.item_of(next, self.output));
                    return None;
                }
            } else if self.next_rank == self.openings.ranks.end {
                return Some(Step::Done);
            } else if self.debt < self.debt_limit + CREDIT * self.walk.found {
                self.next_root(trail);
            } else if trail.pause_before(self.openings.subgraph.graph.size()) {
                break;
            } else {
                self.find_blocks(trail);
            }
        }
        Some(Step::Paused)
    }

    fn next_root(&mut self, trail: &mut Trail) {
        let Self { openings, owners, walk, .. } = self;
        let ((min_length, max_length), rank) = (self.lengths, self.next_rank);
        let root = openings.roots.order()[rank as usize];
        (self.root, self.next_rank, self.turn) = (root, rank + 1, 1);
        self.doors.clear();
        for next in openings.edges_of(root) {
            let far_side = &owners[next.vertex];
            let block = if far_side.top == root { far_side } else { &owners[root] };
            if next.vertex == root {
                let is_wanted = openings.opens(root, next) && self.via.is_none();
                self.loops.extend(is_wanted.then_some(next.dart));
            } else if max_length > 1 && block.edge_count > 1 && block.owned + 1 >= min_length {
                self.doors.push(Door { next, zone: block.id });
            }
        }
        trail.spend(1 + openings.subgraph.graph.neighbors(root).len());
        trail.truncate(0);
        trail.push(openings.subgraph.outer_vertex(root).0);
        if self.doors.len() < 2 {
            return;
        }

        let inside = |zone: Vertex, v: Vertex| {
            openings.roots.rank(v) > rank && (owners[v].id == zone || v == owners[zone].top)
        };
        let patience = 2 * self.expected + QUANTUM as usize;
        let subgraph = (&openings.subgraph, self.output);
        let Some(steps) =
            walk.ball.grow(subgraph, root, &self.doors, (max_length, patience), inside)
        else {
            // Try this root again, with a larger guess.
            (self.next_rank, self.expected) = (rank, 2 * patience);
            self.doors.clear();
            self.loops.clear();
            return trail.spend(patience);
        };
        self.expected = steps;
        self.debt = (self.debt + steps).saturating_sub(CREDIT * (1 + walk.found));
        trail.spend(steps);
        if walk.ball.len() <= min_length as usize {
            self.doors.clear();
        }
        walk.reset(SHUT, 0);
        walk.via = self.via.map(|v| walk.ball.number(v));
    }

    #[cold]
    fn find_blocks(&mut self, trail: &mut Trail) {
        let graph = &self.openings.subgraph.graph;
        let is_left = |v: &Vertex| self.openings.roots.rank(*v) >= self.next_rank;
        let rest =
            Subgraph::filtered(graph, |edge| graph.ends(edge).iter().all(is_left)).build().graph;
        self.owners =
            Arc::new(BlockTree::of(&rest, &Forest::new(&rest, rest.vertices())).into_owners());
        (self.debt, self.debt_limit) = (0, 2 * self.debt_limit);
        trail.spend(graph.size());
    }
}

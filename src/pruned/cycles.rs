//! Cycles: one root after another, each in its own ball. A root is left out of all later balls.
//!
//! The edges of an undirected root take turns. Each opens the cycles that close by an earlier one,
//! and then becomes a door for those to come. Of a directed root, all arcs in are doors at once.

use std::sync::Arc;

use super::ball::{Door, SHUT};
use super::walk::Walk;
use crate::graph::{
    Block, Dart, Near, Neighbor, Output, Subgraph, UNREACHED, Vertex, cyclic_owners,
    drop_even_blocks,
};
use crate::query::{Openings, Query};
use crate::work::{QUANTUM, Step, Trail};

/// Blocks fall apart as roots leave, and balls that keep to the old ones are too large: a ring that
/// is too long would be searched again from each of its vertices. So the steps of growing balls are
/// a debt, of which each root and each result pays this much. When the debt is as large as the
/// graph, the blocks are found again. Under a bound it must be twice as large the next time, since
/// that may not help. Without one it does: each root that is left in a block then has a cycle.
const CREDIT: usize = 64;

pub struct Rounds {
    openings: Openings,
    output: Output,
    min_length: u32,
    bound: Option<u32>,
    /// Whether one odd length alone is wanted, so that bipartite blocks can be passed over.
    wants_odd: bool,
    /// For a directed graph.
    near: Option<Near>,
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
    pub fn new(query: &Query, openings: Openings, mut owners: Arc<Vec<Block>>) -> Self {
        let graph = &openings.subgraph.graph;
        let binds =
            |&max: &u32| !graph.is_directed() || owners.iter().any(|block| block.owned >= max);
        let bound = query.max_length.filter(binds);
        let wants_odd = query.min_length % 2 == 1
            && query.max_length.unwrap_or(graph.vertex_count() as u32) == query.min_length;
        if wants_odd {
            drop_even_blocks(graph, Arc::make_mut(&mut owners));
        }
        Self {
            wants_odd,
            output: query.output,
            min_length: query.min_length,
            bound,
            near: graph.is_directed().then(|| Near::new(graph)),
            via: query.via().and_then(|v| openings.subgraph.inner_vertex(v)),
            walk: Walk::new(query, graph, bound, true),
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

    #[inline(always)]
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
            } else if self.near.is_some() && !self.doors.is_empty() {
                self.open_arcs(trail);
                return None;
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

    fn open_arcs(&mut self, trail: &mut Trail) {
        let Self { openings, walk, root, .. } = self;
        walk.open_all(&self.doors, trail);
        self.doors.clear();
        for next in openings.edges_of(*root) {
            if next.vertex != *root && openings.opens(*root, next) {
                walk.leave_by(next.vertex, openings.subgraph.item_of(next, self.output));
            }
        }
    }

    fn next_root(&mut self, trail: &mut Trail) {
        let Self { openings, owners, walk, .. } = self;
        let (max_length, rank) = (self.bound.unwrap_or(UNREACHED), self.next_rank);
        let (root, graph) = (openings.roots.order()[rank as usize], &openings.subgraph.graph);
        (self.root, self.next_rank, self.turn) = (root, rank + 1, 1);
        self.doors.clear();
        let (own, is_later) = (owners[root], |v: Vertex| openings.roots.rank(v) > rank);
        let in_block_of_root =
            |v: Vertex| owners[v].top == root || owners[v].id == own.id || v == own.top;
        let door = |next: Neighbor| {
            let block = if owners[next.vertex].top == root { &owners[next.vertex] } else { &own };
            let has_room = block.edge_count > 1 && block.owned + 1 >= self.min_length;
            (has_room && max_length > 1).then_some(Door { next, zone: block.id })
        };
        for next in openings.edges_of(root) {
            if next.vertex == root {
                let is_wanted = openings.opens(root, next) && self.via.is_none();
                self.loops.extend(is_wanted.then_some(next.dart));
            } else if self.near.is_none() {
                self.doors.extend(door(next));
            }
        }
        if self.near.is_some() {
            let closing = graph.incoming(root).iter().copied();
            let closing =
                closing.filter(|next| is_later(next.vertex) && in_block_of_root(next.vertex));
            self.doors.extend(closing.filter_map(door));
        }
        trail.spend(1 + graph.neighbors(root).len());
        trail.truncate(0);
        trail.push(openings.subgraph.outer_vertex(root).0);
        if self.doors.len() < 2 - usize::from(self.near.is_some()) {
            return;
        }

        let sizes = (max_length, 2 * self.expected + QUANTUM as usize);
        let (items, patience) = ((&openings.subgraph, self.output), sizes.1);
        let grown = if let Some(near) = &mut self.near {
            let inside = |Neighbor { vertex, .. }| {
                vertex == root || (is_later(vertex) && in_block_of_root(vertex))
            };
            let steps = near.find(graph, (root, &[root]), sizes, inside);
            steps.map(|steps| steps + walk.ball.assemble(items, root, &near.hops))
        } else {
            let inside = |zone: Vertex, v: Vertex| {
                is_later(v) && (owners[v].id == zone || v == owners[zone].top)
            };
            walk.ball.grow(items, root, &self.doors, sizes, inside)
        };
        let Some(steps) = grown else {
            // Try this root again, with a larger guess.
            (self.next_rank, self.expected) = (rank, 2 * patience);
            self.doors.clear();
            self.loops.clear();
            return trail.spend(patience);
        };
        self.expected = steps;
        self.debt = (self.debt + steps).saturating_sub(CREDIT * (1 + walk.found));
        trail.spend(steps);
        if walk.ball.len() <= self.min_length as usize {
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
        self.owners = Arc::new(cyclic_owners(&rest));
        if self.wants_odd {
            drop_even_blocks(&rest, Arc::make_mut(&mut self.owners));
        }
        (self.debt, self.debt_limit) = (0, self.debt_limit << u32::from(self.bound.is_some()));
        trail.spend(graph.size());
    }
}

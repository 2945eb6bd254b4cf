//! Cycles: one root after another, each in its own ball. A root is left out of all later balls.
//!
//! The edges of an undirected root take turns. Each opens the cycles that close by an earlier one,
//! and then becomes a door for those to come. Of a directed root, all arcs in are doors at once.

use std::sync::Arc;

use super::ball::{Door, SHUT};
use super::walk::Walk;
use crate::graph::{
    Block, Bundle, Edge, LightWalks, Neighbor, ShortWalks, Subgraph, UNREACHED, Vertex,
    cyclic_owners, drop_even_blocks, shares_block,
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
    query: Query,
    openings: Openings,
    bound: Option<u32>,
    /// Whether one odd length alone is wanted, so that bipartite blocks can be passed over.
    wants_odd: bool,
    /// What finds the hops of a ball that cannot be grown: by edges, by weight, or by either.
    near: Option<ShortWalks>,
    light: Option<LightWalks>,
    via: Option<Vertex>,
    walk: Walk,
    /// The block that owns each vertex. A cycle stays in one, so they are the zones of the balls.
    owners: Arc<Vec<Block>>,
    /// A guess at the steps of the next ball, so that the search can pause before a large one.
    expected: usize,
    debt: usize,
    debt_limit: usize,
    /// The root, with its short cycles and its doors. `doors[..turn]` have had their turns.
    root: Vertex,
    next_rank: u32,
    end_rank: u32,
    /// The items of loops, and of chordless cycles of two edges, which need no ball.
    short: Vec<(u32, Option<u32>)>,
    doors: Vec<Door>,
    turn: usize,
}

impl Rounds {
    pub fn new(query: &Query, openings: Openings, trail: &mut Trail) -> Self {
        let graph = &openings.subgraph.graph;
        let mut owners = openings.roots.owners(graph);
        trail.reserve(query.max_length.map_or(graph.vertex_count(), |max| max as usize) + 1);
        let binds =
            |&max: &u32| !graph.is_directed() || owners.iter().any(|block| block.owned >= max);
        let bound = query.max_length.filter(binds);
        let longest = query.max_length.unwrap_or(graph.vertex_count() as u32);
        let wants_odd = query.min_length % 2 == 1 && longest == query.min_length;
        if wants_odd {
            drop_even_blocks(graph, Arc::<Vec<Block>>::make_mut(&mut owners));
        }
        let by_edges = Walk::needs_hops(query) && (bound.is_some() || query.max_weight.is_none());
        Self {
            query: query.clone(),
            bound,
            wants_odd,
            near: by_edges.then(|| ShortWalks::new(graph)),
            light: query.max_weight.map(|_| LightWalks::new(graph)),
            via: query.via().and_then(|v| openings.subgraph.inner_vertex(v)),
            walk: Walk::new(query, graph, bound, true),
            owners,
            expected: 0,
            debt: 0,
            debt_limit: graph.size(),
            root: Vertex(0),
            next_rank: openings.ranks.start,
            end_rank: openings.ranks.end,
            short: Vec::new(),
            doors: Vec::new(),
            turn: 0,
            openings,
        }
    }

    /// At the start, or when it is done: leaves all roots to others, but for one later one.
    pub fn take_only(&mut self, rank: u32) {
        (self.next_rank, self.end_rank) = (rank, rank + 1);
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
            if let Some((first, second)) = self.short.pop() {
                trail.truncate(1);
                [first].into_iter().chain(second).for_each(|item| trail.push(item));
                return Some(Step::Found);
            } else if self.query.graph.is_directed() && !self.doors.is_empty() {
                self.walk.open_all(&self.doors, trail);
                self.doors.clear();
                let Self { query, openings, walk, root, .. } = self;
                openings
                    .edges_of(*root)
                    .for_each(|next| leave_by(query, openings, walk, *root, next));
                return None;
            } else if let Some(&Door { next, .. }) = self.doors.get(self.turn) {
                self.walk.open_door(self.doors[self.turn - 1].next, trail);
                self.turn += 1;
                leave_by(&self.query, &self.openings, &mut self.walk, self.root, next);
                return None;
            } else if self.next_rank == self.end_rank {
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
        let rank = self.next_rank;
        (self.root, self.next_rank, self.turn) =
            (self.openings.roots.order()[rank as usize], rank + 1, 1);
        self.find_doors();
        trail.spend(1 + self.openings.subgraph.graph.neighbors(self.root).len());
        trail.truncate(0);
        trail.push(self.openings.subgraph.outer_vertex(self.root).0);
        if self.doors.len() < 2 - usize::from(self.query.graph.is_directed()) {
            return;
        }
        let patience = 2 * self.expected + QUANTUM as usize;
        let Some(steps) = self.find_ball(patience) else {
            // Try this root again, with a larger guess.
            (self.next_rank, self.expected) = (rank, 2 * patience);
            self.doors.clear();
            self.short.clear();
            return trail.spend(patience);
        };
        let Self { query, walk, .. } = self;
        self.expected = steps;
        self.debt = (self.debt + steps).saturating_sub(CREDIT * (1 + walk.found));
        trail.spend(steps);
        if walk.ball.len() <= query.min_length as usize {
            self.doors.clear();
        }
        let left = query.max_weight.map_or(0, |budget| budget.limit);
        trail.spend(walk.reset((query, &self.openings.subgraph), SHUT, 0, left));
        walk.via = self.via.map(|v| walk.ball.number(v));
    }

    /// Finds the root's short cycles, and the edges by which its cycles can close.
    fn find_doors(&mut self) {
        let Self { query, openings, owners, root, .. } = self;
        let (root, graph, max_length) =
            (*root, &openings.subgraph.graph, self.bound.unwrap_or(UNREACHED));
        let door = |next: Neighbor| {
            let block =
                if owners[next.vertex].top == root { &owners[next.vertex] } else { &owners[root] };
            let has_room = block.edge_count > 1 && block.owned + 1 >= query.min_length;
            let may_close = query.may_use(openings.subgraph.outer_edge(next.dart.edge()));
            (has_room && may_close && max_length > 1).then_some(Door { next, zone: block.id })
        };
        self.doors.clear();
        for next in openings.edges_of(root) {
            if (next.vertex == root || query.is_chordless()) && self.via.is_none() {
                self.short.extend(short_cycle(query, openings, root, next));
            }
            if next.vertex != root && !graph.is_directed() {
                self.doors.extend(door(next));
            }
        }
        if graph.is_directed() {
            let is_later = |v: Vertex| openings.roots.rank(v) > openings.roots.rank(root);
            let closing = graph.incoming(root).iter().copied();
            let closing = closing
                .filter(|next| is_later(next.vertex) && shares_block(owners, root, next.vertex));
            self.doors.extend(closing.filter_map(door));
        }
    }

    /// Returns the steps taken, or gives up once they pass `patience`.
    fn find_ball(&mut self, patience: usize) -> Option<usize> {
        let Self { query, openings, owners, walk, root, .. } = self;
        let (root, subgraph, rank) = (*root, &openings.subgraph, openings.roots.rank(*root));
        let (items, sizes) =
            ((subgraph, query.output), (self.bound.unwrap_or(UNREACHED), patience));
        let is_later = |v: Vertex| openings.roots.rank(v) > rank;
        if !Walk::needs_hops(query) {
            let inside = |zone: Vertex, v: Vertex| {
                is_later(v) && (owners[v].id == zone || v == owners[zone].top)
            };
            return walk.ball.grow(items, root, &self.doors, sizes, inside);
        }
        let inside = |Neighbor { vertex, dart }| {
            (vertex == root || (is_later(vertex) && shares_block(owners, root, vertex)))
                && query.may_use(subgraph.outer_edge(dart.edge()))
        };
        if let Some(near) = &mut self.near
            && let Some(steps) = near.find(&subgraph.graph, (root, &[root]), sizes, inside)
        {
            return Some(steps + walk.ball.assemble(items, root, &near.hops));
        }
        let (light, budget) = self.light.as_mut().zip(query.max_weight)?;
        let cost = |next: Neighbor| {
            inside(next).then(|| query.cost(subgraph.outer_edge(next.dart.edge())))
        };
        let steps = light.find(&subgraph.graph, (root, &[root]), (budget.limit, patience), cost)?;
        Some(steps + walk.ball.assemble(items, root, &light.hops))
    }

    #[cold]
    fn find_blocks(&mut self, trail: &mut Trail) {
        let graph = &self.openings.subgraph.graph;
        let is_left = |v: &Vertex| self.openings.roots.rank(*v) >= self.next_rank;
        let rest =
            Subgraph::filtered(graph, |edge| graph.ends(edge).iter().all(is_left)).build().graph;
        self.owners = Arc::new(cyclic_owners(&rest));
        if self.wants_odd {
            drop_even_blocks(&rest, Arc::<Vec<Block>>::make_mut(&mut self.owners));
        }
        (self.debt, self.debt_limit) =
            (0, self.debt_limit << u32::from(self.bound.is_some() || self.light.is_some()));
        trail.spend(graph.size());
    }
}

/// The items of the loop, or the chordless cycle of two edges, that opens with `next`, if it is wanted.
fn short_cycle(
    query: &Query,
    openings: &Openings,
    root: Vertex,
    next: Neighbor,
) -> Option<(u32, Option<u32>)> {
    let (subgraph, graph) = (&openings.subgraph, &query.graph);
    let edge = subgraph.outer_edge(next.dart.edge());
    let twin = match query.is_chordless().then(|| graph.bundle(edge)) {
        None | Some(Bundle::Lone) if next.vertex == root => None,
        Some(Bundle::Twin(twin))
            if (graph.is_directed() || twin < edge) && query.max_length != Some(1) =>
        {
            Some(twin)
        }
        _ => return None,
    };
    let back = |twin: Edge| query.output.item(twin, subgraph.outer_vertex(root));
    (openings.opens(root, next) && query.affords([edge].into_iter().chain(twin)))
        .then(|| (subgraph.item_of(next, query.output), twin.map(back)))
}

/// Gives the walk the cycles that open with an edge of `root`, if they are wanted.
fn leave_by(query: &Query, openings: &Openings, walk: &mut Walk, root: Vertex, next: Neighbor) {
    let edge = openings.subgraph.outer_edge(next.dart.edge());
    let cost = query.cost(edge);
    let left = query.max_weight.map_or(Some(0), |budget| budget.limit.checked_sub(cost));
    if let Some(left) =
        left.filter(|_| next.vertex != root && openings.opens(root, next) && query.may_use(edge))
    {
        walk.leave_by(next.vertex, openings.subgraph.item_of(next, query.output), left);
    }
}

//! Finds the ball of each root in turn, and the edges by which its cycles can close. A root is left
//! out of all later balls.

use std::ops::Range;
use std::sync::Arc;

use super::ball::{Ball, ClosingEdge};
use crate::distance::{Ends, LightWalks, ShortWalks, UNREACHED};
use crate::graph::{
    Block, Company, Dart, Neighbor, Vertex, cyclic_owners, drop_even_blocks, shares_block,
};
use crate::query::{Class, Classes, Conditions};
use crate::reduce::{Openings, Problem, Subgraph};
use crate::work::{QUANTUM, Trail};

/// Blocks fall apart as roots leave, and balls that keep to the old ones are too large: a ring that
/// is too long would be searched again from each of its vertices. So the steps of growing balls are
/// a debt, of which each root and each result pays this much. When the debt is as large as the
/// graph, the blocks are found again. Under a bound it must be twice as large the next time, since
/// that may not help. Without one it does: each root that is left in a block then has a cycle.
const CREDIT: usize = 64;

pub struct RootBalls {
    pub problem: Problem,
    pub openings: Openings,
    bound: Option<u32>,
    /// Whether one odd length alone is wanted, so that bipartite blocks can be passed over.
    wants_odd: bool,
    /// What finds the hops of a ball that cannot be grown: by edges, by weight, or by either.
    near: Option<ShortWalks>,
    light: Option<LightWalks>,
    /// The block that owns each vertex. A cycle stays in one.
    owners: Arc<Vec<Block>>,
    /// A guess at the steps of the next ball, so that the search can pause before a large one.
    pub expected: usize,
    debt: usize,
    debt_limit: usize,
    /// The ranks of the roots to come.
    pub ranks: Range<u32>,
    pub root: Vertex,
    /// The items of the root's loops, and of its chordless cycles of two edges, which need no ball.
    pub short: Vec<(u32, Option<u32>)>,
    /// What those are tested by. Their company tells at once whether they have a chord.
    for_short: Conditions,
    pub closing: Vec<ClosingEdge>,
}

impl RootBalls {
    pub fn new(problem: &Problem, openings: Openings, bound: Option<u32>) -> Self {
        let graph = &openings.subgraph.graph;
        let mut owners = Arc::clone(graph.cyclic_owners());
        let longest = problem.max_length.unwrap_or(graph.vertex_count() as u32);
        let wants_odd = problem.min_length % 2 == 1 && longest == problem.min_length;
        if wants_odd {
            drop_even_blocks(graph, Arc::<Vec<Block>>::make_mut(&mut owners));
        }
        let by_edges = !Ball::can_grow(problem, graph)
            && (bound.is_some() || problem.conditions.budget().is_none());
        Self {
            problem: problem.clone(),
            bound,
            wants_odd,
            near: by_edges.then(|| ShortWalks::new(graph)),
            light: problem.conditions.budget().map(|_| LightWalks::new(graph)),
            owners,
            expected: 0,
            debt: 0,
            debt_limit: graph.size(),
            ranks: openings.ranks.clone(),
            root: Vertex(0),
            short: Vec::new(),
            for_short: problem.conditions.partition(Classes::of(&[Class::Chordless])).1,
            closing: Vec::new(),
            openings,
        }
    }

    /// `found` is the number of cycles of the last ball.
    pub fn needs_new_blocks(&self, found: usize) -> bool {
        self.debt >= self.debt_limit + CREDIT * found
    }

    /// Goes on to the next root, and says whether it has grown a ball that is worth a search.
    pub fn next_root(&mut self, ball: &mut Ball, found: usize, trail: &mut Trail) -> bool {
        self.root = self.openings.roots.order()[self.ranks.start as usize];
        self.ranks.start += 1;
        self.find_closing_edges();
        trail.spend(1 + self.openings.subgraph.graph.neighbors(self.root).len());
        trail.truncate(0);
        trail.push(self.openings.subgraph.outer_vertex(self.root).0);
        if self.closing.len() >= 2 - usize::from(self.problem.graph.is_directed()) {
            let patience = 2 * self.expected + QUANTUM as usize;
            if let Some(steps) = self.find_ball(ball, patience) {
                self.expected = steps;
                self.debt = (self.debt + steps).saturating_sub(CREDIT * (1 + found));
                trail.spend(steps);
                if ball.len() > self.problem.min_length as usize {
                    return true;
                }
            } else {
                // Try this root again, with a larger guess.
                self.ranks.start -= 1;
                self.expected = 2 * patience;
                self.short.clear();
                trail.spend(patience);
            }
        }
        self.closing.clear();
        false
    }

    /// Finds the root's short cycles, and the edges by which its cycles can close.
    fn find_closing_edges(&mut self) {
        let Self { problem, openings, owners, root, .. } = self;
        let root = *root;
        let graph = &openings.subgraph.graph;
        let max_length = self.bound.unwrap_or(UNREACHED);
        let closing_edge = |next: Neighbor| {
            let block =
                if owners[next.vertex].top == root { &owners[next.vertex] } else { &owners[root] };
            let has_room = block.edge_count > 1 && block.owned + 1 >= problem.min_length;
            let may_close = problem.may_use(openings.subgraph.outer_edge(next.dart.edge()));
            (has_room && may_close && max_length > 1)
                .then_some(ClosingEdge { next, block: block.id })
        };
        self.closing.clear();
        for next in openings.edges_of(root) {
            if next.vertex == root || problem.conditions.is_chordless() {
                self.short.extend(short_cycle(problem, &self.for_short, openings, root, next));
            }
            if next.vertex != root && !graph.is_directed() {
                self.closing.extend(closing_edge(next));
            }
        }
        if graph.is_directed() {
            let is_later = |v: Vertex| openings.roots.rank(v) > openings.roots.rank(root);
            let closing = graph.incoming(root).iter().copied();
            let closing = closing
                .filter(|next| is_later(next.vertex) && shares_block(owners, root, next.vertex));
            self.closing.extend(closing.filter_map(closing_edge));
        }
    }

    /// Returns the steps taken, or gives up once they pass `patience`.
    fn find_ball(&mut self, ball: &mut Ball, patience: usize) -> Option<usize> {
        let Self { problem, openings, owners, root, .. } = self;
        let rank = openings.roots.rank(*root);
        let subgraph = &openings.subgraph;
        let root = *root;
        let span = self.bound.unwrap_or(UNREACHED);
        let is_later = |v: Vertex| openings.roots.rank(v) > rank;
        if Ball::can_grow(problem, &subgraph.graph) {
            let inside = |block: Vertex, v: Vertex| {
                is_later(v) && (owners[v].id == block || v == owners[block].top)
            };
            return ball.grow(subgraph, root, &self.closing, span, patience, inside);
        }
        let inside = |Neighbor { vertex, dart }| {
            (vertex == root || (is_later(vertex) && shares_block(owners, root, vertex)))
                && problem.may_use(subgraph.outer_edge(dart.edge()))
        };
        if let Some(near) = &mut self.near
            && let Some(steps) =
                near.find(&subgraph.graph, Ends::around(&root), span, patience, inside)
        {
            return Some(steps + ball.assemble(subgraph, root, &near.hops));
        }
        let (light, budget) = self.light.as_mut().zip(problem.conditions.budget())?;
        let cost = |next: Neighbor| {
            inside(next).then(|| budget.cost(subgraph.outer_edge(next.dart.edge())))
        };
        let steps =
            light.find(&subgraph.graph, Ends::around(&root), budget.limit, patience, cost)?;
        Some(steps + ball.assemble(subgraph, root, &light.hops))
    }

    #[cold]
    pub fn find_blocks(&mut self, trail: &mut Trail) {
        let graph = &self.openings.subgraph.graph;
        let is_left = |v: &Vertex| self.openings.roots.rank(*v) >= self.ranks.start;
        let rest =
            Subgraph::filtered(graph, |edge| graph.ends(edge).iter().all(is_left)).build().graph;
        self.owners = Arc::new(cyclic_owners(&rest));
        if self.wants_odd {
            drop_even_blocks(&rest, Arc::<Vec<Block>>::make_mut(&mut self.owners));
        }
        self.debt = 0;
        self.debt_limit <<= u32::from(self.bound.is_some() || self.light.is_some());
        trail.spend(graph.size());
    }
}

/// The items of the loop, or the chordless cycle of two edges, that opens with `next`, if it is
/// wanted.
fn short_cycle(
    problem: &Problem,
    conditions: &Conditions,
    openings: &Openings,
    root: Vertex,
    next: Neighbor,
) -> Option<(u32, Option<u32>)> {
    let subgraph = &openings.subgraph;
    let graph = &problem.graph;
    let edge = subgraph.outer_edge(next.dart.edge());
    let twin = match problem.conditions.is_chordless().then(|| graph.company(edge)) {
        None | Some(Company::Lone) if next.vertex == root => None,
        Some(Company::Twin(twin))
            if (graph.is_directed() || twin < edge) && problem.max_length != Some(1) =>
        {
            Some(twin)
        }
        _ => return None,
    };
    let outer_root = subgraph.outer_vertex(root);
    let out = graph.dart_from(outer_root, edge);
    let back = twin.map(|twin| graph.dart_from(graph.head(out), twin));
    let darts: Vec<Dart> = [out].into_iter().chain(back).collect();
    let is_wanted =
        openings.opens(root, next) && problem.accepts_by(conditions, outer_root, &darts);
    let item = |dart| graph.item(dart, problem.output);
    is_wanted.then(|| (item(out), back.map(item)))
}

//! Starts the search on cycles: one root after another, each in a ball of its own.
//!
//! The edges of an undirected root take turns. Each opens the cycles that close by an earlier one,
//! and then becomes a closing edge for those to come. Of a directed root, all arcs in are closing
//! edges from the start.

use super::Options;
use super::ball::{Ball, NOWHERE};
use super::conditions::{Binding, Build, Condition, Site, compile};
use super::root_balls::RootBalls;
use super::search::{Search, Shape};
use crate::graph::Neighbor;
use crate::query::{Openings, Query};
use crate::work::{Lister, RootLister, Step, Trail};

/// The search for the cycles of some openings.
pub fn cycles(
    query: &Query,
    openings: Openings,
    Options { kernel, is_long_first }: Options,
    trail: &mut Trail,
) -> Box<dyn RootLister> {
    let (graph, bound) = (&openings.subgraph.graph, openings.bound(query));
    trail.reserve(bound.map_or(graph.vertex_count(), |max| max as usize) + 1);
    let shape = Shape { bound, is_symmetric: Ball::can_grow(query, graph), kernel };
    let binding = Binding {
        length: bound,
        weight: query.max_weight.is_some(),
        stops: query.stops.is_some(),
        min_length: is_long_first,
    };
    compile(query, binding, (RootBalls::new(query, openings, bound), shape))
}

impl Build for (RootBalls, Shape) {
    type Output = Box<dyn RootLister>;

    fn build(self, condition: impl Condition) -> Self::Output {
        let ball = Ball::new(self.0.openings.subgraph.graph.vertex_count());
        Box::new(Cycles { roots: self.0, search: Search::new(condition, ball, self.1), turn: 0 })
    }
}

struct Cycles<C: Condition> {
    roots: RootBalls,
    search: Search<C>,
    /// So many of the root's closing edges have had their turns.
    turn: usize,
}

impl<C: Condition> Cycles<C> {
    /// Starts the search on the next opening edge, or has a step to report.
    #[inline(never)]
    fn open_next(&mut self, trail: &mut Trail) -> Option<Step> {
        let Self { roots, search, turn } = self;
        while !trail.pause_before(roots.expected) {
            if let Some((first, second)) = roots.short.pop() {
                trail.truncate(1);
                [first].into_iter().chain(second).for_each(|item| trail.push(item));
                return Some(Step::Found);
            } else if roots.query.graph.is_directed() && !roots.closing.is_empty() {
                search.open_all(roots.closing.drain(..).map(|edge| edge.next), trail);
                roots.openings.edges_of(roots.root).for_each(|next| open_with(roots, search, next));
                return None;
            } else if let Some(edge) = roots.closing.get(*turn) {
                search.open_one(roots.closing[*turn - 1].next, trail);
                open_with(roots, search, edge.next);
                *turn += 1;
                return None;
            } else if roots.ranks.is_empty() {
                return Some(Step::Done);
            } else if roots.needs_new_blocks(search.found) {
                if trail.pause_before(roots.openings.subgraph.graph.size()) {
                    break;
                }
                roots.find_blocks(trail);
            } else if roots.next_root(&mut search.walk.ball, search.found, trail) {
                let site =
                    Site { query: &roots.query, subgraph: &roots.openings.subgraph, prefix: &[] };
                search.reset(site, NOWHERE, trail);
                *turn = 1;
            }
        }
        Some(Step::Paused)
    }
}

/// Gives the search the cycles that open with an edge of the root, if they are wanted.
fn open_with(roots: &RootBalls, search: &mut Search<impl Condition>, next: Neighbor) {
    let RootBalls { query, openings, root, .. } = roots;
    let dart = openings.subgraph.outer_dart(next.dart);
    if next.vertex != *root && openings.opens(*root, next) && query.may_use(dart.edge()) {
        search.open_with(query, dart, next.vertex);
    }
}

impl<C: Condition> Lister for Cycles<C> {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            match self.search.advance(trail) {
                Step::Done => {}
                step => return step,
            }
            if let Some(step) = self.open_next(trail) {
                return step;
            }
        }
    }
}

impl<C: Condition> RootLister for Cycles<C> {
    fn take_root(&mut self, rank: u32) {
        self.roots.ranks = rank..rank + 1;
    }
}

//! Starts the search on the paths of a route, in one ball around its target.

use super::ball::{Ball, ClosingEdge, NOWHERE};
use super::blocking::Blocking;
use super::compile::{Build, Options, compile};
use super::pruners::Pruner;
use super::search::Search;
use super::walk::{Site, Walk};
use crate::distance::UNREACHED;
use crate::graph::Hop;
use crate::list::kernel::Limits;
use crate::reduce::{Prefix, Route};
use crate::work::{Lister, Trail};

/// `None` if there is plainly no path. The trail ends at the route's source.
pub fn paths(mut route: Route, options: Options, trail: &mut Trail) -> Option<Box<dyn Lister>> {
    let ball = ball_of(&mut route, trail)?;
    let builder = Builder { route: &route, ball, kernel: options.kernel, trail };
    Some(compile(route.prefix.problem, route.binding(), options, builder))
}

fn ball_of(route: &mut Route, trail: &mut Trail) -> Option<Ball> {
    let on_string = route.on_bead_string();
    let Route { prefix: Prefix { problem, .. }, ref subgraph, target, .. } = *route;
    let graph = &subgraph.graph;
    let mut ball = Ball::new(graph.vertex_count(), problem.output);
    trail.spend(if Ball::can_grow(problem, graph) {
        let closing = graph
            .incoming(target)
            .iter()
            .filter(|next| next.vertex != target && on_string[next.vertex]);
        let closing: Vec<_> = closing.map(|&next| ClosingEdge { next, block: target }).collect();
        let span = 2 * route.bound.unwrap_or(UNREACHED - 1);
        ball.grow(subgraph, target, &closing, span, usize::MAX, |_, v| on_string[v])?
    } else {
        let hops = graph
            .vertices()
            .flat_map(|from| graph.leaving(from).map(move |next| Hop { from, next }));
        let is_useful = |hop: &Hop| {
            hop.from != hop.next.vertex && on_string[hop.from] && on_string[hop.next.vertex]
        };
        ball.assemble(subgraph, target, &hops.filter(is_useful).collect::<Vec<_>>())
    });
    (ball.number(route.source) != NOWHERE).then_some(ball)
}

struct Builder<'a> {
    route: &'a Route<'a>,
    ball: Ball,
    kernel: Limits,
    trail: &'a mut Trail,
}

impl Build for Builder<'_> {
    type Output = Box<dyn Lister>;

    fn build<B: Blocking>(self, pruner: impl Pruner) -> Self::Output {
        let Self { route, ball, kernel, trail } = self;
        let Route { subgraph, prefix, source, target, bound, .. } = route;
        let Prefix { problem, vertices, darts } = prefix;
        let source = ball.number(*source);
        let walk = Walk::new(ball, *bound, false);
        let mut search = Box::new(Search::<_, B>::new(problem, walk, pruner, kernel));
        search.reset(Site { problem, subgraph, prefix: vertices, bound: *bound }, source, trail);
        search.open_all(subgraph.graph.incoming(*target).iter().copied(), trail);
        search.start_after(darts, trail);
        search
    }
}

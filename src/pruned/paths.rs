//! Starts the search on the paths of a route, in one ball around its target.

use super::Options;
use super::ball::{Ball, ClosingEdge, NOWHERE};
use super::conditions::{Binding, Build, Condition, Site, compile};
use super::search::{Search, Shape};
use crate::graph::{Hop, UNREACHED};
use crate::kernel::Limits;
use crate::query::{Query, Route};
use crate::work::{Lister, Trail};

/// `None` if there is plainly no path. The trail ends at the route's source.
pub fn paths(
    query: &Query,
    mut route: Route,
    Options { kernel, is_long_first }: Options,
    trail: &mut Trail,
) -> Option<Box<dyn Lister>> {
    let ball = ball_of(query, &mut route, trail)?;
    let length = route.bound.map(|bound| bound + route.prefix.darts.len() as u32);
    let binding = Binding {
        length,
        weight: route.has_budget,
        stops: route.has_stops,
        min_length: is_long_first,
    };
    Some(compile(query, binding, Paths { query, route: &route, ball, kernel, trail }))
}

fn ball_of(query: &Query, route: &mut Route, trail: &mut Trail) -> Option<Ball> {
    let on_string = route.on_bead_string();
    let (graph, items, target) =
        (&route.subgraph.graph, (&route.subgraph, query.output), route.target);
    let mut ball = Ball::new(graph.vertex_count());
    trail.spend(if Ball::can_grow(query, graph) {
        let closing = graph
            .incoming(target)
            .iter()
            .filter(|next| next.vertex != target && on_string[next.vertex]);
        let closing: Vec<_> = closing.map(|&next| ClosingEdge { next, block: target }).collect();
        let sizes = (2 * route.bound.unwrap_or(UNREACHED - 1), usize::MAX);
        ball.grow(items, target, &closing, sizes, |_, v| on_string[v])?
    } else {
        let hops = graph
            .vertices()
            .flat_map(|from| graph.leaving(from).map(move |next| Hop { from, next }));
        let is_useful = |hop: &Hop| {
            hop.from != hop.next.vertex && on_string[hop.from] && on_string[hop.next.vertex]
        };
        ball.assemble(items, target, &hops.filter(is_useful).collect::<Vec<_>>())
    });
    (ball.number(route.source) != NOWHERE).then_some(ball)
}

struct Paths<'a> {
    query: &'a Query,
    route: &'a Route<'a>,
    ball: Ball,
    kernel: Limits,
    trail: &'a mut Trail,
}

impl Build for Paths<'_> {
    type Output = Box<dyn Lister>;

    fn build(self, condition: impl Condition) -> Self::Output {
        let Self { query, route, ball, kernel, trail } = self;
        let Route { subgraph, prefix, source, target, bound, .. } = route;
        let (source, shape) =
            (ball.number(*source), Shape { bound: *bound, is_symmetric: false, kernel });
        let mut search = Box::new(Search::new(condition, ball, shape));
        search.reset(Site { query, subgraph, prefix: &prefix.vertices }, source, trail);
        search.open_all(subgraph.graph.incoming(*target).iter().copied(), trail);
        search.start_after(query, &prefix.darts, trail);
        search
    }
}

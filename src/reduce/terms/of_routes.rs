//! The term of a route, along its bead string.

use super::compact::{Compactor, as_it_is, closed};
use super::emitter::Emitter;
use super::term::Span;
use crate::distance::{UNREACHED, distances};
use crate::graph::{Edge, Vertex};
use crate::query::{Cell, Classes};
use crate::reduce::route::Route;
use crate::work::{Halt, Resources};

impl Emitter<'_, '_> {
    /// One term. If it is undirected, it has a factor for each bead.
    pub fn of_route(&mut self, cell: &Cell, resources: &mut Resources) -> Result<(), Halt> {
        let mut steps = 0;
        let route = Route::new(self.problem, cell, &mut steps);
        (resources.poll)(4 * steps)?;
        let Some(mut route) = route else { return Ok(()) };
        route.tighten();
        self.has_totals = route.binding().has_any_of(Classes::TOTALS);
        let Route { prefix, subgraph, source, target, longest, bound, .. } = route;
        let by_origin = prefix.vertices.first().and_then(|&v| self.problem.edge_from_origin(v));
        let edges = prefix.darts.iter().map(|dart| dart.edge()).chain(by_origin);
        let mut fixed: Vec<Span> = edges.map(|edge| Span::of_prefix(self.problem, edge)).collect();
        let longest = fixed.len() as u32 + longest;

        let whole = &subgraph.graph;
        let from_source =
            distances(whole, [source], |v| if v == target { &[] } else { whole.outgoing(v) });
        let to_target =
            distances(whole, [target], |v| if v == source { &[] } else { whole.incoming(v) });
        let shortest = from_source[target];
        let most = bound.unwrap_or(UNREACHED - 1);
        if shortest > most {
            return Ok(());
        }
        let fits = |u: Vertex, v: Vertex| u != v && from_source[u] + 1 + to_target[v] <= most;
        let is_useful = |&edge: &Edge| {
            let [u, v] = whole.ends(edge);
            fits(u, v) || (!whole.is_directed() && fits(v, u))
        };
        let kept: Vec<Edge> = whole.edges().filter(is_useful).collect();
        let span = |edge: Edge| Span::new(&subgraph, kept[edge]);
        let graph =
            whole.like(whole.vertex_count(), kept.iter().map(|&edge| whole.ends(edge)).collect());
        if graph.is_directed() {
            let core = closed(as_it_is(&graph, graph.edges(), [source, target], span, bound));
            return self.emit(fixed, vec![core.outside(&subgraph)], longest, resources);
        }

        let mut compactor = Compactor::new(&graph, [target]);
        let mut cores = Vec::new();
        for (entry, bead) in compactor.tree.bead_string(source, target).collect::<Vec<_>>() {
            resources.watch.check()?;
            if bead.edge_count == 1 {
                fixed.push(span(bead.first));
                continue;
            }
            let share =
                bound.map(|bound| bound - shortest + from_source[bead.top] - from_source[entry]);
            let core = compactor.core(bead, entry, span, share.filter(|&share| share < bead.owned));
            cores.push(closed(core).outside(&subgraph));
        }
        self.emit(fixed, cores, longest, resources)
    }
}

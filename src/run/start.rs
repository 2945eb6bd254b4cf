//! Starts the method that the planner has chosen: for a whole query, or for one cell of it.

use super::by_first_edge::ByFirstEdge;
use super::by_root::ByRoot;
use super::from_diagram::FromDiagram;
use super::in_order::InOrder;
use crate::optimal;
use crate::plan::{Method, Plan, Planner};
use crate::pruned;
use crate::query::{Cell, Dag, Openings, Query, Route};
use crate::rings::Rings;
use crate::special::{
    AcyclicPaths, AllTargets, BellmanFord, Metapaths, Rotations, ShortCycles, TinyGraph,
};
use crate::temporal::TemporalListing;
use crate::work::{Lister, Trail};

/// `None` if the plan goes cell by cell, or if its method gives up.
#[inline]
pub fn whole(
    query: &Query,
    planner: &Planner,
    plan: &Plan,
    trail: &mut Trail,
) -> Option<Box<dyn Lister>> {
    Some(match plan.method {
        Method::TinyGraph => Box::new(TinyGraph::new(query, trail)?),
        Method::AllTargets => Box::new(AllTargets::new(query, trail)),
        Method::Metapaths => Box::new(Metapaths::new(query, trail)?),
        Method::Diagram => Box::new(FromDiagram::new(query, planner, u64::MAX).ok()??),
        Method::Rotations => Box::new(Rotations::new(query, trail)?),
        Method::Rings => Box::new(Rings::new(query)),
        Method::Deviations | Method::Bands => Box::new(InOrder::new(query, planner, plan)),
        Method::Bundles => Box::new(TemporalListing::new(query)),
        _ if query.goes_by_first_edge() => {
            Box::new(ByFirstEdge::new(query, planner.for_pruned(), trail))
        }
        _ => return None,
    })
}

/// `None` if the cell plainly has no result.
pub fn cell(
    query: &Query,
    planner: &Planner,
    cell: &Cell,
    trail: &mut Trail,
) -> Option<(Method, Box<dyn Lister>)> {
    trail.truncate(0);
    if Openings::fit(query, cell) {
        let openings = Openings::new(query, cell)?;
        trail.spend(openings.subgraph.graph.size());
        if query.max_weight.is_none()
            && query.range.is_none()
            && planner.tries_acyclic(query)
            && let Some(dag) = Dag::of_openings(query, &openings, &mut trail.steps)
        {
            return Some((Method::Acyclic, Box::new(AcyclicPaths::new(query, &dag, trail))));
        }
        let method = planner.for_openings(query, &openings);
        let lister: Box<dyn Lister> = match method {
            Method::ShortCycles => Box::new(ShortCycles::new(query, openings, trail)),
            Method::MeetInTheMiddle => Box::new(ByRoot::new(query, planner, openings, trail)),
            Method::BellmanFord => Box::new(BellmanFord::new(query, openings, trail)),
            Method::Optimal => optimal::cycles(query, openings, planner.kernel, trail),
            _ => pruned::cycles(query, openings, planner.for_pruned(), trail),
        };
        return Some((method, lister));
    }
    let route = Route::new(query, cell, &mut trail.steps)?;
    if !route.has_budget
        && query.range.is_none()
        && planner.tries_acyclic(query)
        && let Some(dag) = Dag::of_route(query, &route, &mut trail.steps)
    {
        return Some((Method::Acyclic, Box::new(AcyclicPaths::new(query, &dag, trail))));
    }
    trail.reserve(route.prefix.vertices.len() + route.subgraph.graph.vertex_count());
    route.prefix.vertices.iter().take(1).for_each(|v| trail.push(v.0));
    route.prefix.darts.iter().for_each(|&dart| trail.push(query.graph.item(dart, query.output)));
    if trail.len() + (route.longest as usize) < trail.shortest {
        return None;
    }
    let method = planner.for_route(query, &route);
    let lister: Box<dyn Lister> = match method {
        Method::Optimal => Box::new(optimal::Spines::along(query, route, planner.kernel, trail)),
        _ => pruned::paths(query, route, planner.for_pruned(), trail)?,
    };
    Some((method, lister))
}

//! Vertices and edges to pass, in any order. A walk carries those that it still owes.
//!
//! It heads for them by the lightest tour, which is also a bound. When the search is fruitless,
//! bisection finds the last vertex of the path from which each stop could still be passed. For one
//! stop and one bound in an undirected graph that test is exact. Each measuring then makes one more
//! step of a result certain, and the delay is polynomial.

use std::sync::Arc;

use super::arc_costs::ArcCosts;
use super::legs;
use super::roles::{Place, Roles, bit};
use super::tour::{MOST_POINTS, Tours};
use crate::distance::DisjointPaths;
use crate::graph::{Dart, Graph, Vertex};
use crate::list::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::list::pruned::pruners::pruner::Pruner;
use crate::list::pruned::walk::{Site, Walk};
use crate::query::{Budget, Stops};
use crate::work::Trail;

#[derive(Clone, Copy, Default)]
pub struct Owed {
    count: u32,
    mask: u64,
    /// True if nothing was owed before the last step either.
    was_done: bool,
    /// What is left of the budget.
    budget: u64,
}

/// The places of the two metrics, wherever there is a value for each.
const BY_LENGTH: usize = 0;
const BY_BUDGET: usize = 1;

/// The bound on length, or on weight.
#[derive(Default)]
struct Bound {
    arcs: ArcCosts,
    tours: Tours,
    /// Made when the ball is measured.
    network: Option<DisjointPaths>,
    /// For some stops, by their bits: what a flow by each takes from each vertex, around the first
    /// `Heading::flows_after` vertices of the path.
    flows: Vec<(u64, Vec<u64>)>,
}

impl Bound {
    /// The lightest way from `v` by some stops to the goal, without what the stops themselves cost.
    /// In a directed graph there must be just one.
    fn way_by(
        &mut self,
        ball: &Ball,
        is_directed: bool,
        v: u32,
        stops: &[Place],
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let Self { arcs, network, .. } = self;
        if is_directed {
            return legs::lightest(ball, arcs, v, stops[0].ends, is_barred);
        }
        let ends: Vec<[u32; 2]> = stops.iter().map(|stop| stop.ends).collect();
        network.get_or_insert_with(|| arcs.network(ball)).by_stops([v, GOAL], &ends, is_barred)
    }
}

#[derive(Default)]
pub struct Heading {
    stops: Arc<Stops>,
    budget: Option<Budget>,
    graph: Arc<Graph>,
    is_directed: bool,
    /// The vertex that all results start with, unless they are cycles.
    first: Option<Vertex>,
    roles: Roles,
    /// For each point of the tours: the stops that make it owed.
    points: Vec<u64>,
    bounds: Vec<Bound>,
    /// What was owed at each vertex of the path but the first.
    along: Vec<Owed>,
    /// From the last measuring: the most vertices of the path after which a result is possible.
    /// Each step from there is tested, until one passes.
    last_chance: Option<usize>,
    flows_after: usize,
    /// For each vertex: the next one on a way to a stop that a measuring has found.
    hint: Vec<u32>,
}

impl Heading {
    pub fn new(stops: &Arc<Stops>, budget: Option<&Budget>) -> Self {
        Self { stops: Arc::clone(stops), budget: budget.cloned(), ..Self::default() }
    }

    /// A lower bound on what the rest of a result takes from `v`, by one of the bounds.
    #[inline]
    fn least(&self, metric: usize, v: u32, owed: Owed) -> u64 {
        let set = self
            .points
            .iter()
            .rev()
            .fold(0, |set, &stops| set << 1 | usize::from(stops & owed.mask != 0));
        let Bound { tours, flows, .. } = &self.bounds[metric];
        let by_flows =
            flows.iter().filter(|flow| flow.0 & owed.mask != 0).map(|flow| flow.1[v as usize]);
        by_flows.fold(tours.least(v, set), u64::max)
    }

    #[inline]
    fn budget_after(&self, owed: Owed, place: usize) -> u64 {
        owed.budget
            .saturating_sub(self.bounds.get(BY_BUDGET).map_or(0, |bound| bound.arcs.cost(place)))
    }

    /// Whether the goal can be reached by each stop that is owed, from `v` after so many
    /// vertices of the path.
    fn is_possible(
        &mut self,
        walk: &Walk,
        depth: usize,
        v: u32,
        owed: Owed,
        steps: &mut usize,
    ) -> bool {
        let ball = &walk.ball;
        let before = &walk.path[..depth];
        let left = [walk.left_after(depth).into(), owed.budget];
        let Self { bounds, hint, roles, is_directed, .. } = self;
        let mut is_barred = vec![false; ball.len()];
        for &v in before.iter().chain(&[NOWHERE, GOAL, v]) {
            is_barred[v as usize] = true;
        }
        let stops: Vec<Place> =
            roles.among(owed.mask).take(MOST_POINTS).map(|(_, place)| place).collect();
        let is_lost = |Place { ends, .. }: &Place| {
            ends.iter().any(|&end| end == NOWHERE || before.contains(&end))
                || (*is_directed && ends[0] == GOAL)
        };
        let mut nearest: Option<Vec<u32>> = None;
        let count = bounds.len();
        for (metric, bound) in bounds.iter_mut().enumerate().rev() {
            *steps += ball.size();
            let is_too_far = || {
                bound
                    .arcs
                    .way(ball, [v, GOAL], &is_barred)
                    .is_none_or(|(cost, _)| cost > left[metric])
            };
            if stops.iter().any(is_lost) || (stops.is_empty() && is_too_far()) {
                return false;
            }
            for some in stops.chunks(1).chain(stops.windows(2).filter(|_| !*is_directed)) {
                *steps += 8 * some.len().pow(2) * ball.size();
                let at_stops =
                    some.iter().fold(0, |sum: u64, stop| sum.saturating_add(stop.costs[metric]));
                let found = bound.way_by(ball, *is_directed, v, some, &is_barred);
                let Some((_, way)) =
                    found.filter(|(cost, _)| cost.saturating_add(at_stops) <= left[metric])
                else {
                    return false;
                };
                let is_better = |known: &Vec<u32>| match some.len() {
                    1 => way.len() < known.len() && owed.count > 1,
                    _ => owed.count == 2 && metric + 1 == count && way.last() != Some(&GOAL),
                };
                if nearest.as_ref().is_none_or(is_better) {
                    nearest = Some(way);
                }
            }
        }
        hint.clear();
        hint.resize(ball.len(), NOWHERE);
        for step in nearest.unwrap_or_default().windows(2) {
            hint[step[0] as usize] = step[1];
        }
        true
    }

    /// Finds the flows by the stops that are owed, around the whole path, unless they are known.
    fn measure_flows(&mut self, Walk { ball, path, .. }: &Walk, owed: Owed) -> usize {
        if self.is_directed || self.flows_after == path.len() {
            return 0;
        }
        self.flows_after = path.len();
        let mut is_barred = vec![false; ball.len()];
        for &v in path.iter() {
            is_barred[v as usize] = true;
        }
        let is_free =
            |ends: &[u32; 2]| ends.iter().all(|&end| end != NOWHERE && !is_barred[end as usize]);
        let all =
            self.roles.among(owed.mask).filter(|(_, place)| is_free(&place.ends)).take(MOST_POINTS);
        for (metric, Bound { arcs, network, flows, .. }) in self.bounds.iter_mut().enumerate() {
            let network = network.get_or_insert_with(|| arcs.network(ball));
            flows.clear();
            for (bit, Place { ends, costs }) in all.clone() {
                let from_all = network.by_stop_from_all(ends, GOAL, &is_barred).into_iter();
                flows
                    .push((bit, from_all.map(|cost| cost.saturating_add(costs[metric])).collect()));
            }
        }
        8 * ball.size() * self.bounds.len() * all.count()
    }
}

impl Pruner for Heading {
    type Carried = Owed;

    fn start(&self, darts: &[Dart]) -> Option<Owed> {
        let budget = self.budget.as_ref().map_or(Some(0), |budget| budget.left_after(darts))?;
        let mut owed = Owed { budget, ..Owed::default() };
        let ends = darts.iter().flat_map(|dart| self.graph.ends(dart.edge()));
        for i in self.stops.owed(ends.chain(self.first), darts.iter().map(|dart| dart.edge())) {
            owed.count += 1;
            owed.mask |= bit(i);
        }
        Some(owed)
    }

    #[inline]
    fn step(&self, walk: &Walk, before: Owed, place: usize, to: u32) -> (Owed, bool) {
        if before.count == 0 {
            return (
                Owed { was_done: true, budget: self.budget_after(before, place), ..before },
                true,
            );
        }
        let tail = self.roles.of_vertices[walk.last() as usize];
        let head = self.roles.of_vertices[to as usize];
        let arc = self.roles.of_arcs.get(place).copied().unwrap_or_default();
        let count = before.count.wrapping_sub(head.count + arc.count);
        let mask = before.mask & !(head.mask | arc.mask);
        let owed = Owed { count, mask, was_done: false, budget: self.budget_after(before, place) };
        (owed, mask & (tail.lost_on_exit | head.lost_on_entry) == 0 && (to != GOAL || count == 0))
    }

    #[inline]
    fn accepts(&self, owed: Owed) -> bool {
        owed.count == 0
    }

    fn may_enter(&mut self, walk: &Walk, v: u32, owed: Owed, trail: &mut Trail) -> bool {
        let depth = walk.path.len();
        let left = [walk.left().into(), owed.budget];
        self.last_chance.take_if(|last| depth < *last);
        if depth < self.flows_after {
            self.flows_after = 0;
            for bound in self.bounds.iter_mut() {
                bound.flows.clear();
            }
        }
        if self.last_chance.is_some_and(|last| depth > last)
            || (owed.mask != 0
                && (0..self.bounds.len()).any(|metric| self.least(metric, v, owed) > left[metric]))
        {
            return false;
        }
        if self.last_chance == Some(depth) {
            let mut steps = 0;
            let is_possible = self.is_possible(walk, depth, v, owed, &mut steps);
            trail.spend(steps);
            if !is_possible {
                // The other steps from here are told all at once.
                trail.spend(self.measure_flows(walk, owed));
                return false;
            }
            self.last_chance = None;
        }
        self.along.truncate(depth - 1);
        self.along.push(owed);
        true
    }

    #[inline]
    fn is_ordered(&self, owed: Owed) -> bool {
        owed.mask != 0
    }

    #[inline]
    fn lateness(&self, walk: &Walk, v: u32, owed: Owed) -> u32 {
        if owed.mask == 0 || self.hint.get(walk.last() as usize) == Some(&v) {
            return 0;
        }
        self.least(BY_LENGTH, v, owed).min(u32::MAX.into()) as u32
    }

    fn reset(&mut self, ball: &Ball, site: Site) -> usize {
        self.graph = Arc::clone(&site.problem.graph);
        self.is_directed = site.subgraph.graph.is_directed();
        self.first = site.prefix.first().copied();
        self.roles.find(ball, site, &self.stops);
        let mut points: Vec<(u32, u64)> = Vec::new();
        for (bit, Place { ends, .. }) in self.roles.among(u64::MAX) {
            for end in ends.into_iter().filter(|&end| end != GOAL) {
                match points.iter_mut().find(|point| point.0 == end) {
                    Some(point) => point.1 |= bit,
                    None => points.push((end, bit)),
                }
            }
        }
        points.truncate(MOST_POINTS);
        let (vertices, masks): (Vec<u32>, _) = points.into_iter().unzip();
        let metrics = [ArcCosts::default()]
            .into_iter()
            .chain(self.budget.as_ref().map(|budget| ArcCosts::of_budget(ball, site, budget)));
        self.bounds = metrics
            .map(|arcs| Bound {
                tours: Tours::new(ball, &arcs, &vertices),
                arcs,
                network: None,
                flows: Vec::new(),
            })
            .collect();
        self.points = masks;
        self.last_chance = None;
        self.flows_after = 0;
        self.hint.clear();
        self.bounds.len() * (1 + vertices.len()) * ball.size()
    }

    /// Finds the last chance by bisection.
    fn measure(&mut self, walk: &Walk) -> usize {
        let path = &walk.path;
        let depths: Vec<usize> = (1..path.len()).collect();
        let mut steps = 0;
        // An earlier last chance holds for as long as the path keeps its vertices.
        if path.len() > 1 && self.last_chance.is_none_or(|last| path.len() < last) {
            let is_possible = |&depth: &usize| {
                self.is_possible(walk, depth, path[depth], self.along[depth - 1], &mut steps)
            };
            let depth = 1 + depths.partition_point(is_possible);
            self.last_chance = Some(depth);
        }
        steps
    }

    /// A new closing edge may give new chances.
    fn repair(&mut self, _: &Walk, _: u32, end: u32) -> usize {
        if end == GOAL + 1 {
            self.last_chance = None;
            self.flows_after = 0;
            for bound in self.bounds.iter_mut() {
                bound.network = None;
                bound.flows.clear();
            }
        }
        0
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.roles.of_arcs.is_empty()
    }

    #[inline]
    fn is_idle(&self, owed: Owed) -> bool {
        owed.was_done
    }
}

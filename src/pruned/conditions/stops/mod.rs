//! Vertices and edges to pass, in any order. A walk carries those that it still owes.
//!
//! It heads for them by the lightest tour, which is also a bound. When the search is fruitless,
//! bisection finds the last vertex of the path from which each stop could still be passed. For one
//! stop and one bound in an undirected graph that test is exact. Each measuring then makes one more
//! step of a result certain, and the delay is polynomial.

mod legs;
mod metric;
mod tour;

use std::sync::Arc;

use metric::{FAR, Metric};
use tour::{MOST_POINTS, Tours};

use super::{Binding, Condition, KernelTerms, Site};
use crate::graph::{Dart, DisjointPaths, Vertex};
use crate::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::pruned::walk::Walk;
use crate::query::{self, Query, Stop};
use crate::work::Trail;

/// So many stops have a bit in a mask. Any others are only counted.
const BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default)]
pub struct Owed {
    count: u32,
    mask: u64,
    /// True if nothing was owed before the last step either.
    was_done: bool,
    /// What is left of the bound on length, and of the budget.
    left: [u64; 2],
}

/// What a vertex or an arc of the ball is to the stops.
#[derive(Clone, Copy, Default)]
struct Role {
    count: u32,
    mask: u64,
    /// For a vertex: the edges that can no longer be taken once it has been entered, and left.
    lost: [u64; 2],
}

/// The bound on length, or on weight.
#[derive(Default)]
struct Bound {
    metric: Metric,
    tours: Tours,
    /// Made when the ball is measured.
    network: Option<DisjointPaths>,
    /// For some stops, by their bits: what a flow by each takes from each vertex, around the first
    /// `Stops::flows_after` vertices of the path.
    flows: Vec<(u64, Vec<u64>)>,
}

#[derive(Default)]
pub struct Stops {
    stops: Arc<query::Stops>,
    length: Option<u32>,
    has_budget: bool,
    is_directed: bool,
    /// The vertex that all results start with, unless they are cycles.
    first: Option<Vertex>,
    of_vertices: Vec<Role>,
    of_arcs: Vec<Role>,
    /// For each stop that has a bit: its vertex twice, or the ends of its edges; and what those
    /// cost.
    ends: Vec<([u32; 2], [u64; 2])>,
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

impl Stops {
    pub fn new(stops: &Arc<query::Stops>, binding: Binding) -> Self {
        Self {
            stops: Arc::clone(stops),
            length: binding.length,
            has_budget: binding.weight,
            ..Self::default()
        }
    }

    /// A lower bound on what the rest of a result takes from `v`, by one of the bounds.
    #[inline]
    fn least(&self, bound: usize, v: u32, owed: Owed) -> u64 {
        let set = self
            .points
            .iter()
            .rev()
            .fold(0, |set, &stops| set << 1 | usize::from(stops & owed.mask != 0));
        let Bound { tours, flows, .. } = &self.bounds[bound];
        let by_flows =
            flows.iter().filter(|flow| flow.0 & owed.mask != 0).map(|flow| flow.1[v as usize]);
        by_flows.fold(tours.least(v, set), u64::max)
    }

    #[inline]
    fn left_after(&self, Owed { left, .. }: Owed, place: usize) -> [u64; 2] {
        let cost = self.bounds.get(1).map_or(0, |bound| bound.metric.cost(place));
        [left[0].saturating_sub(1), left[1].saturating_sub(cost)]
    }

    fn find_roles(
        &mut self,
        ball: &Ball,
        Site { query, subgraph, .. }: Site,
        stops: &query::Stops,
    ) {
        let number = |v| subgraph.inner_vertex(v).map_or(NOWHERE, |v| ball.number(v));
        let bit = |i: usize| if i < BITS { 1 << i } else { 0 };
        self.of_vertices.clear();
        self.of_vertices.resize(ball.len(), Role::default());
        self.ends.clear();
        for (i, stop) in stops.list.iter().enumerate() {
            let (ends, costs) = match stop {
                &Stop::Vertex(v) => {
                    let role = &mut self.of_vertices[number(v) as usize];
                    (role.count, role.mask) = (1, bit(i));
                    ([number(v); 2], [0; 2])
                }
                Stop::Edges(edges) => {
                    let ends = query.graph.ends(edges[0]).map(number);
                    self.of_vertices[ends[0] as usize].lost[1] |= bit(i);
                    self.of_vertices[ends[1] as usize].lost[usize::from(!self.is_directed)] |=
                        bit(i);
                    (ends, [1, edges.iter().map(|&edge| query.cost(edge)).min().unwrap_or(0)])
                }
            };
            self.ends.extend((i < BITS).then_some((ends, costs)));
        }
        // A cycle comes back to its root, which was passed from the start.
        self.of_vertices[..=GOAL as usize].fill(Role::default());
        self.of_arcs.clear();
        self.of_arcs.extend(ball.edges.iter().take_while(|_| stops.has_edges()).map(|&edge| {
            let stop = stops.of_edge(subgraph.outer_edge(edge));
            stop.map_or(Role::default(), |i| Role { count: 1, mask: bit(i as usize), lost: [0; 2] })
        }));
    }

    /// Whether the goal can be reached by each stop that is owed, from `v` after the vertices
    /// `before`.
    fn is_possible(
        &mut self,
        ball: &Ball,
        (before, v): (&[u32], u32),
        owed: Owed,
        steps: &mut usize,
    ) -> bool {
        let Self { bounds, hint, ends, .. } = self;
        let mut is_barred = vec![false; ball.len()];
        before.iter().chain(&[NOWHERE, GOAL, v]).for_each(|&v| is_barred[v as usize] = true);
        let (mut nearest, count): (Option<Vec<u32>>, _) = (None, bounds.len());
        for (b, Bound { metric, network, .. }) in bounds.iter_mut().enumerate().rev() {
            *steps += ball.size();
            if owed.mask == 0
                && metric
                    .way(ball, [v, GOAL], &is_barred)
                    .is_none_or(|(cost, _)| cost > owed.left[b])
            {
                return false;
            }
            let all = ends.iter().enumerate().filter(|(i, _)| owed.mask >> i & 1 == 1);
            let all: Vec<_> = all.take(MOST_POINTS).map(|(_, &stop)| stop).collect();
            let is_lost = |&(ends, _): &([u32; 2], _)| {
                ends.iter().any(|&end| end == NOWHERE || before.contains(&end))
                    || (self.is_directed && ends[0] == GOAL)
            };
            if all.iter().any(is_lost) {
                return false;
            }
            let pairs = all.windows(2).filter(|_| !self.is_directed);
            for some in all.chunks(1).chain(pairs) {
                *steps += 8 * some.len().pow(2) * ball.size();
                let ends: Vec<[u32; 2]> = some.iter().map(|stop| stop.0).collect();
                let found = if self.is_directed {
                    legs::lightest(ball, metric, v, ends[0], &is_barred)
                } else {
                    network.get_or_insert_with(|| metric.network(ball)).by_stops(
                        [v, GOAL],
                        &ends,
                        &is_barred,
                    )
                };
                let own = some.iter().fold(0, |sum: u64, stop| sum.saturating_add(stop.1[b]));
                let Some((_, way)) =
                    found.filter(|(cost, _)| cost.saturating_add(own) <= owed.left[b])
                else {
                    return false;
                };
                let is_better = |known: &Vec<u32>| match some.len() {
                    1 => way.len() < known.len() && owed.count > 1,
                    _ => owed.count == 2 && b + 1 == count && way.last() != Some(&GOAL),
                };
                if nearest.as_ref().is_none_or(is_better) {
                    nearest = Some(way);
                }
            }
        }
        hint.clear();
        hint.resize(ball.len(), NOWHERE);
        nearest.unwrap_or_default().windows(2).for_each(|step| hint[step[0] as usize] = step[1]);
        true
    }

    /// Finds the flows by the stops that are owed, around the whole path, unless they are known.
    fn measure_flows(&mut self, Walk { ball, path, .. }: &Walk, owed: Owed) -> usize {
        if self.is_directed || std::mem::replace(&mut self.flows_after, path.len()) == path.len() {
            return 0;
        }
        let mut is_barred = vec![false; ball.len()];
        path.iter().for_each(|&v| is_barred[v as usize] = true);
        let all = self.ends.iter().enumerate().filter(|(i, _)| owed.mask >> i & 1 == 1);
        let is_free =
            |ends: &[u32; 2]| ends.iter().all(|&end| end != NOWHERE && !is_barred[end as usize]);
        let all = all.filter(|(_, (ends, _))| is_free(ends)).take(MOST_POINTS);
        for (b, Bound { metric, network, flows, .. }) in self.bounds.iter_mut().enumerate() {
            let network = network.get_or_insert_with(|| metric.network(ball));
            flows.clear();
            for (i, &(ends, costs)) in all.clone() {
                let from_all = network.by_stop_from_all(ends, GOAL, &is_barred).into_iter();
                flows.push((1 << i, from_all.map(|cost| cost.saturating_add(costs[b])).collect()));
            }
        }
        8 * ball.size() * self.bounds.len() * all.count()
    }
}

impl Condition for Stops {
    type Carried = Owed;

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<Owed> {
        let length = self
            .length
            .map_or(Some(FAR - 1), |length| u64::from(length).checked_sub(darts.len() as u64))?;
        let mut owed = Owed { left: [length, query.budget_after(darts)?], ..Owed::default() };
        let ends = darts.iter().flat_map(|dart| query.graph.ends(dart.edge()));
        for i in self.stops.owed(ends.chain(self.first), darts.iter().map(|dart| dart.edge())) {
            (owed.count, owed.mask) =
                (owed.count + 1, owed.mask | if i < BITS { 1 << i } else { 0 });
        }
        Some(owed)
    }

    #[inline]
    fn step(&self, walk: &Walk, before: Owed, place: usize, to: u32) -> (Owed, bool) {
        if before.count == 0 {
            return (Owed { was_done: true, left: self.left_after(before, place), ..before }, true);
        }
        let (tail, head) = (
            self.of_vertices[walk.path[walk.path.len() - 1] as usize],
            self.of_vertices[to as usize],
        );
        let arc = self.of_arcs.get(place).copied().unwrap_or_default();
        let (count, mask) = (
            before.count.wrapping_sub(head.count + arc.count),
            before.mask & !(head.mask | arc.mask),
        );
        let owed = Owed { count, mask, was_done: false, left: self.left_after(before, place) };
        (owed, mask & (tail.lost[1] | head.lost[0]) == 0 && (to != GOAL || count == 0))
    }

    #[inline]
    fn accepts(&self, owed: Owed) -> bool {
        owed.count == 0
    }

    fn may_enter(&mut self, walk: &Walk, v: u32, owed: Owed, trail: &mut Trail) -> bool {
        let depth = walk.path.len();
        self.last_chance.take_if(|last| depth < *last);
        if depth < self.flows_after {
            self.flows_after = 0;
            self.bounds.iter_mut().for_each(|bound| bound.flows.clear());
        }
        if self.last_chance.is_some_and(|last| depth > last)
            || (owed.mask != 0
                && (0..self.bounds.len()).any(|b| self.least(b, v, owed) > owed.left[b]))
        {
            return false;
        }
        if self.last_chance == Some(depth) {
            let mut steps = 0;
            let is_possible = self.is_possible(&walk.ball, (&walk.path, v), owed, &mut steps);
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
        if owed.mask == 0 || self.hint.get(walk.path[walk.path.len() - 1] as usize) == Some(&v) {
            return 0;
        }
        self.least(0, v, owed).min(u32::MAX.into()) as u32
    }

    fn reset(&mut self, Walk { ball, .. }: &mut Walk, site: Site) -> usize {
        let stops = Arc::clone(&self.stops);
        (self.is_directed, self.first) =
            (site.subgraph.graph.is_directed(), site.prefix.first().copied());
        self.find_roles(ball, site, &stops);
        let mut points: Vec<(u32, u64)> = Vec::new();
        for (i, &(ends, _)) in self.ends.iter().enumerate() {
            for end in ends.into_iter().filter(|&end| end != GOAL) {
                match points.iter_mut().find(|point| point.0 == end) {
                    Some(point) => point.1 |= 1 << i,
                    None => points.push((end, 1 << i)),
                }
            }
        }
        points.truncate(MOST_POINTS);
        let (vertices, masks): (Vec<u32>, _) = points.into_iter().unzip();
        let metrics = [Metric::default()]
            .into_iter()
            .chain(self.has_budget.then(|| Metric::of_budget(ball, site)));
        self.bounds = metrics
            .map(|metric| Bound {
                tours: Tours::new(ball, &metric, &vertices),
                metric,
                network: None,
                flows: Vec::new(),
            })
            .collect();
        (self.points, self.last_chance, self.flows_after) = (masks, None, 0);
        self.hint.clear();
        self.bounds.len() * (1 + vertices.len()) * ball.size()
    }

    /// Finds the last chance by bisection.
    fn measure(&mut self, Walk { ball, path, .. }: &mut Walk) -> usize {
        let (depths, mut steps): (Vec<usize>, _) = ((1..path.len()).collect(), 0);
        // An earlier last chance holds for as long as the path keeps its vertices.
        if path.len() > 1 && self.last_chance.is_none_or(|last| path.len() < last) {
            let is_possible = |&depth: &usize| {
                self.is_possible(
                    ball,
                    (&path[..depth], path[depth]),
                    self.along[depth - 1],
                    &mut steps,
                )
            };
            let depth = 1 + depths.partition_point(is_possible);
            self.last_chance = Some(depth);
        }
        steps
    }

    /// A new closing edge may give new chances.
    fn repair(&mut self, _: &mut Walk, _: u32, end: u32) -> usize {
        if end == GOAL + 1 {
            self.last_chance = None;
            self.flows_after = 0;
            self.bounds
                .iter_mut()
                .for_each(|bound| (bound.network, bound.flows) = (None, Vec::new()));
        }
        0
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        self.of_arcs.is_empty()
    }

    #[inline]
    fn for_kernel<'a>(&'a self, owed: Owed, terms: KernelTerms<'a>) -> Option<KernelTerms<'a>> {
        owed.was_done.then_some(terms)
    }
}

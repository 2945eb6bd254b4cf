//! Finds the numbers that can follow a prefix in the key of a result.

use rustc_hash::FxHashSet;

use crate::graph::{Dart, Light, Neighbor, Reach, Vertex};
use crate::query::{Goal, Query, Shadow, Stem};

const UNSEEN: u32 = u32::MAX - 1;
const BEHIND: u32 = u32::MAX;

pub struct Scout<'a> {
    pub query: &'a Query,
    /// Each number, with its promise.
    pub found: Vec<(u32, f64)>,
    /// To the nearest target; `UNSEEN` between calls.
    distance: Vec<u32>,
    queue: Vec<Vertex>,
    light: Option<Light>,
    shadow: Option<Shadow<'a>>,
    pub steps: usize,
}

impl<'a> Scout<'a> {
    pub fn new(query: &'a Query) -> Self {
        let distance = vec![UNSEEN; query.graph.vertex_count()];
        Self {
            query,
            found: Vec::new(),
            distance,
            queue: Vec::new(),
            light: query.max_weight.map(|_| Light::new(&query.graph)),
            shadow: None,
            steps: 0,
        }
    }

    /// Extends `prefix` as far as it is plainly forced, and fills `found`. If telling the dead ends
    /// would take more than `effort` steps, some are left in.
    pub fn explore(&mut self, prefix: &mut Vec<u32>, effort: usize) {
        self.found.clear();
        if self.query.is_cycles() && prefix.is_empty() {
            return self.find_roots();
        }
        let Some(mut stem) = Stem::new(self.query, prefix) else { return };
        if self.query.is_chordless() {
            self.shadow = Shadow::of(self.query, &stem);
            let Some(shadow) = &self.shadow else { return };
            self.steps += shadow.steps;
        }
        for &v in stem.behind().iter().chain([&stem.tip()]) {
            self.distance[v] = BEHIND;
        }
        while let Some(dart) = self.forced(&stem) {
            prefix.push(dart.edge().0);
            stem.push(dart);
            self.distance[stem.tip()] = BEHIND;
        }
        self.find_edges(&stem, effort);
        self.steps += 1 + stem.vertices.len();
        for v in self.queue.drain(..).chain(stem.vertices) {
            self.distance[v] = UNSEEN;
        }
    }

    fn find_roots(&mut self) {
        let graph = &self.query.graph;
        if self.query.goal != Goal::Cycles {
            return self.found.push((0, 1.0));
        }
        let roots = self.query.roots();
        for (rank, &root) in (0..).zip(roots.order()) {
            let later = |list: &[Neighbor]| {
                list.iter().filter(|next| roots.rank(next.vertex) >= rank).count()
            };
            let closing =
                later(graph.incoming(root)).saturating_sub(usize::from(!graph.is_directed()));
            let promise = later(graph.outgoing(root)) * closing;
            self.found.extend((promise > 0).then_some((rank, promise as f64)));
        }
    }

    /// The edges from the tip that do not plainly break a rule.
    fn onward(&self, stem: &Stem) -> impl Iterator<Item = Neighbor> {
        self.query.graph.leaving(stem.tip()).filter(|next| {
            let is_free = self.distance[next.vertex] != BEHIND || stem.is_end(next.vertex);
            is_free && stem.admits(next.dart.edge()) && (stem.darts.is_empty() || self.spares(next))
        })
    }

    fn spares(&self, next: &Neighbor) -> bool {
        self.shadow.as_ref().is_none_or(|shadow| shadow.spares(next.dart.edge()))
    }

    fn forced(&self, stem: &Stem) -> Option<Dart> {
        if (self.query.is_cycles() && stem.darts.is_empty()) || self.shadow.is_some() {
            return None;
        }
        let mut onward = self.onward(stem);
        let only =
            onward.next().filter(|next| !stem.is_end(next.vertex) && onward.next().is_none())?;
        (!self.query.may_stop_at(stem.tip())).then_some(only.dart)
    }

    fn find_edges(&mut self, stem: &Stem, effort: usize) {
        let query = self.query;
        let length = stem.darts.len() as u32;
        let mut found = std::mem::take(&mut self.found);
        let max_length = query.max_length.unwrap_or(UNSEEN - 1);
        if let Some(left) = max_length.checked_sub(length + 1) {
            let unseen = self.measure(stem, left, effort);
            let by_weight = self.weigh(stem, effort);
            let is_light =
                |next: &Neighbor| by_weight.as_ref().is_none_or(|light| light.contains(&next.dart));
            for next in self.onward(stem).filter(is_light) {
                let distance = self.distance[next.vertex];
                if stem.is_end(next.vertex) {
                    let is_wanted = length + 1 >= query.min_length
                        && query.via().is_none_or(|v| stem.vertices.contains(&v));
                    found.extend(is_wanted.then_some((next.dart.edge().0, 0.0)));
                } else if distance.min(unseen) <= left {
                    found.push((
                        next.dart.edge().0,
                        query.graph.outgoing(next.vertex).len().max(1) as f64,
                    ));
                }
            }
            self.steps += query.graph.neighbors(stem.tip()).len();
        }
        if self.query.may_stop_at(stem.tip()) && (query.min_length..=max_length).contains(&length) {
            found.push((query.graph.edge_count() as u32, 0.0));
        }
        self.found = found;
    }

    /// Under a budget: the darts from the tip after which it may be kept, if that is soon told.
    fn weigh(&mut self, stem: &Stem, effort: usize) -> Option<FxHashSet<Dart>> {
        let (query, light) = (self.query, self.light.as_mut()?);
        let Some(Reach { weight: Some((_, left)), .. }) = query.reach_after(&stem.darts) else {
            return Some(FxHashSet::default());
        };
        let cost = |next: Neighbor| {
            let is_free = self.distance[next.vertex] != BEHIND
                || stem.is_end(next.vertex)
                || next.vertex == stem.tip();
            (is_free && (stem.darts.is_empty() || stem.admits(next.dart.edge())))
                .then(|| query.cost(next.dart.edge()))
        };
        let steps = light.find(&query.graph, (stem.tip(), stem.targets()), (left, effort), cost);
        self.steps += steps.unwrap_or(effort);
        let affordable =
            query.graph.leaving(stem.tip()).filter(|next| query.cost(next.dart.edge()) <= left);
        let onward: FxHashSet<Dart> = light
            .hops
            .iter()
            .filter(|hop| hop.from == stem.tip())
            .map(|hop| hop.next.dart)
            .collect();
        let may_lead_on = |next: &Neighbor| {
            steps.is_none() || next.vertex == stem.tip() || onward.contains(&next.dart)
        };
        Some(affordable.filter(may_lead_on).map(|next| next.dart).collect())
    }

    /// Breadth-first search from the targets. Returns a lower bound on the distance of the vertices
    /// that it did not get to.
    fn measure(&mut self, stem: &Stem, radius: u32, effort: usize) -> u32 {
        if self.query.is_cycles() && stem.darts.is_empty() {
            return 1;
        }
        let stop = self.steps + effort;
        self.steps += stem.targets().len();
        for &target in stem.targets() {
            if self.distance[target] == UNSEEN {
                self.distance[target] = 0;
                self.queue.push(target);
            }
        }
        let mut done = 0;
        while let Some(&v) = self.queue.get(done) {
            let further = self.distance[v] + 1;
            if further > radius || self.steps > stop {
                return further;
            }
            let neighbors = self.query.graph.incoming(v);
            for next in neighbors {
                if self.distance[next.vertex] == UNSEEN
                    && stem.admits(next.dart.edge())
                    && self.spares(next)
                {
                    self.distance[next.vertex] = further;
                    self.queue.push(next.vertex);
                }
            }
            self.steps += neighbors.len();
            done += 1;
        }
        UNSEEN
    }
}

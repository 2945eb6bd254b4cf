//! Finds the numbers that can follow a prefix in the key of a result.

use rustc_hash::FxHashSet;

use crate::distance::{Ends, LightWalks, UNREACHED, distances};
use crate::graph::{Dart, Neighbor, Vertex};
use crate::query::Goal;
use crate::reduce::{Prefix, PrefixChords, Problem};

const UNSEEN: u32 = u32::MAX - 1;
const BEHIND: u32 = u32::MAX;

pub struct Children<'a> {
    pub problem: &'a Problem,
    /// Each number, with a guess at how many results follow it, or 0 if it ends one.
    pub found: Vec<(u32, f64)>,
    /// To the nearest target; `UNSEEN` between calls.
    distance: Vec<u32>,
    queue: Vec<Vertex>,
    /// Empty, or for each vertex its distance to a target in the whole graph.
    least: Vec<u32>,
    light: Option<LightWalks>,
    chords: Option<PrefixChords<'a>>,
    pub steps: usize,
}

impl<'a> Children<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let distance = vec![UNSEEN; problem.graph.vertex_count()];
        Self {
            problem,
            found: Vec::new(),
            distance,
            queue: Vec::new(),
            least: Vec::new(),
            light: problem.conditions.budget().map(|_| LightWalks::new(&problem.graph)),
            chords: None,
            steps: 0,
        }
    }

    /// Spends a pass over the graph to tell more dead ends, however far the targets are.
    pub fn with_distances(mut self) -> Self {
        let graph = &self.problem.graph;
        let anchor = Vec::from_iter(self.problem.goal.anchor());
        let targets =
            if let Goal::Paths(_, targets) = &self.problem.goal { targets } else { &anchor[..] };
        if !targets.is_empty() {
            self.least = distances(graph, targets.iter().copied(), |v| graph.incoming(v));
        }
        self
    }

    /// Extends `key` as far as it is plainly forced, and fills `found`. If telling the dead ends
    /// would take more than `effort` steps, some are left in.
    pub fn explore(&mut self, key: &mut Vec<u32>, effort: usize) {
        self.found.clear();
        if self.problem.goal.is_cycles() && key.is_empty() {
            return self.find_roots();
        } else if self.problem.goal.has_choice_of_source() && key.is_empty() {
            let degree = |v: Vertex| self.problem.graph.outgoing(v).len().max(1) as f64;
            return self
                .found
                .extend(self.problem.goal.sources().iter().map(|&v| (v.0, degree(v))));
        }
        let Some(mut prefix) = Prefix::new(self.problem, key) else { return };
        if self.problem.conditions.is_chordless() {
            self.chords = PrefixChords::of(self.problem, &prefix);
            let Some(chords) = &self.chords else { return };
            self.steps += chords.steps;
        }
        for &v in prefix.behind().iter().chain([&prefix.last()]) {
            self.distance[v] = BEHIND;
        }
        while let Some(dart) = self.forced(&prefix) {
            key.push(dart.edge().0);
            prefix.push(dart);
            self.distance[prefix.last()] = BEHIND;
        }
        self.find_edges(&prefix, effort);
        self.steps += 1 + prefix.vertices.len();
        for v in self.queue.drain(..).chain(prefix.vertices) {
            self.distance[v] = UNSEEN;
        }
    }

    fn find_roots(&mut self) {
        let graph = &self.problem.graph;
        if self.problem.goal != Goal::Cycles {
            self.found.push((0, 1.0));
            return;
        }
        let roots = self.problem.roots();
        let count = self.problem.first_root_count().unwrap_or(usize::MAX);
        for (rank, &root) in (0..).zip(roots.order()).take(count) {
            let later = |list: &[Neighbor]| {
                list.iter().filter(|next| roots.rank(next.vertex) >= rank).count()
            };
            let closing =
                later(graph.incoming(root)).saturating_sub(usize::from(!graph.is_directed()));
            let size_guess = later(graph.outgoing(root)) * closing;
            if size_guess > 0 {
                self.found.push((rank, size_guess as f64));
            }
        }
    }

    /// The edges from the last vertex that do not plainly break a rule.
    fn onward(&self, prefix: &Prefix) -> impl Iterator<Item = Neighbor> {
        self.problem.graph.leaving(prefix.last()).filter(|next| {
            let is_free = self.distance[next.vertex] != BEHIND || prefix.is_end(next.vertex);
            is_free
                && prefix.admits(next.dart.edge())
                && (prefix.darts.is_empty() || self.allows(next))
        })
    }

    fn allows(&self, next: &Neighbor) -> bool {
        self.chords.as_ref().is_none_or(|chords| chords.allows(next.dart.edge()))
    }

    fn forced(&self, prefix: &Prefix) -> Option<Dart> {
        if (self.problem.goal.is_cycles() && prefix.darts.is_empty()) || self.chords.is_some() {
            return None;
        }
        let mut onward = self.onward(prefix);
        let only =
            onward.next().filter(|next| !prefix.is_end(next.vertex) && onward.next().is_none())?;
        (!self.problem.goal.may_stop_at(prefix.last())).then_some(only.dart)
    }

    fn find_edges(&mut self, prefix: &Prefix, effort: usize) {
        let problem = self.problem;
        let length = prefix.darts.len() as u32;
        let is_result = |last: Option<Neighbor>| {
            let darts = prefix.darts.iter().copied().chain(last.map(|last| last.dart));
            let pattern = problem.conditions.pattern();
            pattern.is_none_or(|pattern| pattern.accepts(prefix.vertices[0], darts.clone()))
                && problem
                    .conditions
                    .passes_stops(prefix.vertices.iter().copied(), darts.map(Dart::edge))
                && problem
                    .conditions
                    .any_stop()
                    .is_none_or(|any| prefix.vertices.iter().any(|&v| any.has(v)))
        };
        let state =
            problem.conditions.pattern().map(|pattern| (pattern, pattern.after(&prefix.darts)));
        let mut found = std::mem::take(&mut self.found);
        let max_length = problem.max_length.unwrap_or(UNSEEN - 1);
        if let Some(left) = max_length.checked_sub(length + 1) {
            let unseen = self.measure(prefix, left, effort);
            let by_weight = self.weigh(prefix, effort);
            let is_light =
                |next: &Neighbor| by_weight.as_ref().is_none_or(|light| light.contains(&next.dart));
            for next in self.onward(prefix).filter(is_light) {
                let distance = self.distance[next.vertex];
                let least = self
                    .least
                    .get(next.vertex.0 as usize)
                    .map_or(0, |&d| if d == UNREACHED { UNSEEN } else { d });
                if prefix.is_end(next.vertex) {
                    if length + 1 >= problem.min_length && is_result(Some(next)) {
                        found.push((next.dart.edge().0, 0.0));
                    }
                } else if distance.min(unseen).max(least) <= left
                    && state.is_none_or(|(pattern, state)| {
                        pattern.to_end(pattern.step(state, next.dart), next.vertex)
                            <= left.min(UNREACHED - 1)
                    })
                {
                    found.push((
                        next.dart.edge().0,
                        problem.graph.outgoing(next.vertex).len().max(1) as f64,
                    ));
                }
            }
            self.steps += problem.graph.neighbors(prefix.last()).len();
        }
        if self.problem.goal.may_stop_at(prefix.last())
            && (problem.min_length..=max_length).contains(&length)
            && is_result(None)
        {
            found.push((problem.graph.edge_count() as u32, 0.0));
        }
        self.found = found;
    }

    /// Under a budget: the darts from the last vertex after which it may be kept, if that is soon
    /// told.
    fn weigh(&mut self, prefix: &Prefix, effort: usize) -> Option<FxHashSet<Dart>> {
        let problem = self.problem;
        let light = self.light.as_mut()?;
        let Some(left) = problem.conditions.budget_after(&prefix.darts) else {
            return Some(FxHashSet::default());
        };
        let cost = |next: Neighbor| {
            let is_free = self.distance[next.vertex] != BEHIND
                || prefix.is_end(next.vertex)
                || next.vertex == prefix.last();
            (is_free && (prefix.darts.is_empty() || prefix.admits(next.dart.edge())))
                .then(|| problem.conditions.cost(next.dart.edge()))
        };
        let ends = Ends { sources: &[prefix.last()], targets: prefix.targets() };
        let steps = light.find(&problem.graph, ends, left, effort, cost);
        self.steps += steps.unwrap_or(effort);
        let affordable = problem
            .graph
            .leaving(prefix.last())
            .filter(|next| problem.conditions.cost(next.dart.edge()) <= left);
        let onward: FxHashSet<Dart> = light
            .hops
            .iter()
            .filter(|hop| hop.from == prefix.last())
            .map(|hop| hop.next.dart)
            .collect();
        let may_lead_on = |next: &Neighbor| {
            steps.is_none() || next.vertex == prefix.last() || onward.contains(&next.dart)
        };
        Some(affordable.filter(may_lead_on).map(|next| next.dart).collect())
    }

    /// Breadth-first search from the targets. Returns a lower bound on the distance of the vertices
    /// that it did not get to.
    fn measure(&mut self, prefix: &Prefix, radius: u32, effort: usize) -> u32 {
        if self.problem.goal.is_cycles() && prefix.darts.is_empty() {
            return 1;
        }
        let stop = self.steps + effort;
        self.steps += prefix.targets().len();
        for &target in prefix.targets() {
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
            let neighbors = self.problem.graph.incoming(v);
            for next in neighbors {
                if self.distance[next.vertex] == UNSEEN
                    && prefix.admits(next.dart.edge())
                    && self.allows(next)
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

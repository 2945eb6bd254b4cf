//! A weighted sample of a query's results, by random descents of its recursion tree.
//!
//! One descent that multiplies the branching it meets estimates the size of the tree (Knuth, 1975),
//! but so roughly that parts cut by it are far from equal. Here a population goes down together,
//! one level at a time, and is thinned whenever it grows too large; those that stay take on the
//! weight of those that go. A tree that fits in the population is measured exactly.

use fastrand::Rng;

use crate::graph::{Dart, Neighbor, Vertex};
use crate::query::{Goal, Query};
use crate::stem::Stem;
use crate::watch::{Stopped, Watch};

/// The steps that the whole sample may take, and one level of it, for each of the population.
const STEPS: usize = 1 << 14;
const STEPS_PER_LEVEL: usize = 1 << 11;
/// The most nodes that the tree, or one level before thinning, may have.
const MOST_NODES: usize = 1 << 22;

/// A prefix of some keys. Node 0 is the empty one. The children of a node are in order of key.
#[derive(Clone, Copy)]
pub struct Node {
    pub parent: u32,
    pub key: u32,
}

/// A node of the sample, and the number of results that it stands for.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub node: u32,
    pub weight: f64,
}

pub struct Sample {
    pub nodes: Vec<Node>,
    pub leaves: Vec<Leaf>,
}

/// A child of a node in the population, before thinning.
#[derive(Clone, Copy)]
struct Child {
    node: Node,
    weight: f64,
    /// A guess at how many results are below it, against its siblings. 0 if it is a result.
    promise: f64,
}

impl Sample {
    /// The same for the same query and population, on every run.
    pub fn take(query: &Query, population: usize, watch: &Watch) -> Result<Self, Stopped> {
        let mut sample = Self { nodes: vec![Node { parent: 0, key: 0 }], leaves: Vec::new() };
        let mut scout = Scout::new(query);
        let mut rng = Rng::with_seed(0);
        let mut level = vec![Leaf { node: 0, weight: 1.0 }];
        let mut children = Vec::new();
        let budget = STEPS * population + 64 * query.graph.size();
        while !level.is_empty() {
            let effort = STEPS_PER_LEVEL * population / level.len();
            for &parent in &level {
                watch.check()?;
                if scout.steps > budget || children.len().max(sample.nodes.len()) > MOST_NODES {
                    // Too deep to finish: take the subtrees of this level to be alike.
                    sample.leaves.append(&mut level);
                    return Ok(sample);
                }
                sample.expand(parent, &mut scout, effort, &mut children);
            }
            level = sample.thin(&children, population, &mut rng);
            children.clear();
            if level.iter().any(|leaf| leaf.weight > 1e100) {
                level.iter_mut().chain(&mut sample.leaves).for_each(|leaf| leaf.weight *= 1e-100);
            }
        }
        Ok(sample)
    }

    pub fn key(&self, mut node: u32) -> Vec<u32> {
        let mut key = Vec::new();
        while node != 0 {
            key.push(self.nodes[node as usize].key);
            node = self.nodes[node as usize].parent;
        }
        key.reverse();
        key
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn expand(
        &mut self,
        parent: Leaf,
        scout: &mut Scout,
        effort: usize,
        children: &mut Vec<Child>,
    ) {
        let mut prefix = self.key(parent.node);
        let known = prefix.len();
        scout.explore(&mut prefix, effort);
        let forced = prefix[known..].iter();
        let node = forced.fold(parent.node, |parent, &key| self.add(Node { parent, key }));
        for &(key, promise) in &scout.found {
            prefix.push(key);
            if scout.query.part.meets(&prefix) {
                children.push(Child {
                    node: Node { parent: node, key },
                    weight: parent.weight,
                    promise,
                });
            }
            prefix.pop();
        }
    }

    /// Keeps about `population` of the children, each with a chance in proportion to its weight
    /// and promise. The draws are evenly spaced, so that no range of keys is passed over by luck.
    fn thin(&mut self, children: &[Child], population: usize, rng: &mut Rng) -> Vec<Leaf> {
        let size = |child: &Child| child.weight * child.promise;
        // Children of at least this size are sure to stay. The others share the places left.
        let mut sure = f64::INFINITY;
        if children.iter().filter(|child| child.promise > 0.0).count() <= population {
            sure = 0.0;
        }
        for _ in 0..8 {
            let (small, large) =
                children.iter().map(size).fold((0.0, 0), |(small, large), size| {
                    if size < sure || size == 0.0 {
                        (small + size, large)
                    } else {
                        (small, large + 1)
                    }
                });
            sure = sure.min(small / population.saturating_sub(large).max(1) as f64);
        }

        let mut level = Vec::new();
        let mut luck = rng.f64();
        for child in children {
            if child.promise == 0.0 {
                let node = self.add(child.node);
                self.leaves.push(Leaf { node, weight: child.weight });
                continue;
            }
            let chance = if size(child) < sure { size(child) / sure } else { 1.0 };
            luck += chance;
            if luck >= 1.0 {
                luck -= 1.0;
                level.push(Leaf { node: self.add(child.node), weight: child.weight / chance });
            }
        }
        level
    }
}

const UNSEEN: u32 = u32::MAX - 1;
const BEHIND: u32 = u32::MAX;

/// Finds the numbers that can follow a prefix in the key of a result.
struct Scout<'a> {
    query: &'a Query,
    /// Each number, with its promise.
    found: Vec<(u32, f64)>,
    /// To the nearest target; `UNSEEN` between calls.
    distance: Vec<u32>,
    queue: Vec<Vertex>,
    steps: usize,
}

impl<'a> Scout<'a> {
    fn new(query: &'a Query) -> Self {
        let distance = vec![UNSEEN; query.graph.vertex_count()];
        Self { query, found: Vec::new(), distance, queue: Vec::new(), steps: 0 }
    }

    /// Extends `prefix` as far as it is plainly forced, and fills `found`. If telling the dead ends
    /// would take more than `effort` steps, some are left in.
    fn explore(&mut self, prefix: &mut Vec<u32>, effort: usize) {
        self.found.clear();
        if self.query.is_cycles() && prefix.is_empty() {
            return self.find_roots();
        }
        let Some(mut stem) = Stem::new(self.query, prefix) else { return };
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
            let later = graph.neighbors(root).iter().filter(|next| roots.rank(next.vertex) >= rank);
            let degree = later.count() as f64;
            self.found.extend((degree > 1.0).then_some((rank, degree * (degree - 1.0))));
        }
    }

    /// The edges from the tip that do not plainly break a rule.
    fn onward(&self, stem: &Stem) -> impl Iterator<Item = Neighbor> {
        self.query.graph.leaving(stem.tip()).filter(|next| {
            let is_free = self.distance[next.vertex] != BEHIND || stem.is_end(next.vertex);
            is_free && stem.admits(next.dart.edge())
        })
    }

    fn forced(&self, stem: &Stem) -> Option<Dart> {
        if self.query.is_cycles() && stem.darts.is_empty() {
            return None;
        }
        let mut onward = self.onward(stem);
        let only =
            onward.next().filter(|next| !stem.is_end(next.vertex) && onward.next().is_none())?;
        (!self.may_stop(stem)).then_some(only.dart)
    }

    fn may_stop(&self, stem: &Stem) -> bool {
        self.query.has_sink() && stem.targets().binary_search(&stem.tip()).is_ok()
    }

    fn find_edges(&mut self, stem: &Stem, effort: usize) {
        let query = self.query;
        let length = stem.darts.len() as u32;
        let mut found = std::mem::take(&mut self.found);
        let max_length = query.max_length.unwrap_or(UNSEEN - 1);
        if let Some(left) = max_length.checked_sub(length + 1) {
            let unseen = self.measure(stem, left, effort);
            for next in self.onward(stem) {
                let distance = self.distance[next.vertex];
                if stem.is_end(next.vertex) {
                    let is_wanted = length + 1 >= query.min_length
                        && query.via().is_none_or(|v| stem.vertices.contains(&v));
                    found.extend(is_wanted.then_some((next.dart.edge().0, 0.0)));
                } else if distance.min(unseen) <= left {
                    found.push((
                        next.dart.edge().0,
                        query.graph.neighbors(next.vertex).len() as f64,
                    ));
                }
            }
            self.steps += query.graph.neighbors(stem.tip()).len();
        }
        if self.may_stop(stem) && (query.min_length..=max_length).contains(&length) {
            found.push((query.graph.edge_count() as u32, 0.0));
        }
        self.found = found;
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
            let neighbors = self.query.graph.neighbors(v);
            for next in neighbors {
                if self.distance[next.vertex] == UNSEEN && stem.admits(next.dart.edge()) {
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

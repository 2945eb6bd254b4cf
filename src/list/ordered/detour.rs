//! The lightest way to finish a result whose prefix is given.
//!
//! The distances of the tree are lower bounds, whatever the prefix blocks. Mostly the tree's way
//! avoids the prefix, and there is nothing to do. Else A* goes round the prefix, until it gets to a
//! spot whose way in the tree is clear.
//!
//! If the lightest way breaks a limit, the search is made again with labels, in `within_limits.rs`.
//!
//! The cycles of a whole graph have a different target for each root, and no tree.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::labels::Labels;
use super::limits::Limit;
use super::measure::Measure;
use super::tolls::{Outset, TollTrees};
use super::tree::{FAR, STOP, Tree};
use crate::distance::{Dijkstra, Heap, SparseLabels, Ties};
use crate::graph::{Block, Dart, Neighbor, Vertex, shares_block};
use crate::query::Goal;
use crate::reduce::{Problem, Stages, Start};
use crate::work::Trail;

/// A limit that a way of so few edges breaks may leave few enough results to list them all.
const SHORT: usize = 12;

/// A result that is to be finished.
#[derive(Clone, Copy)]
pub struct Unfinished {
    pub start: Start,
    /// The place of its first dart.
    pub begin: usize,
    /// The spot that it has come to.
    pub from: u32,
    /// About the most steps that the search may take.
    pub effort: usize,
}

#[derive(Clone, Copy)]
pub enum Detour {
    /// The rest was added to the darts, and has this weight.
    Found(i128),
    /// The effort was not enough. The rest weighs at least this.
    AtLeast(i128),
    /// The lightest way has this weight, but comes to one vertex at these two spots.
    Crossed(i128, [u32; 2]),
    Impossible,
}

pub struct Detours {
    pub stages: Stages,
    pub(super) tree: Option<Tree>,
    /// Without a tree: the block that owns each vertex.
    owners: Arc<Vec<Block>>,
    /// For each vertex: the last round in which it was on the prefix. For each spot: the last in
    /// which it was barred, and in which its way in the tree was not clear. They start as zeros, so
    /// that a large graph costs nothing.
    blocked: Vec<u64>,
    barred: Vec<u64>,
    unclear: Vec<u64>,
    round: u64,
    /// A* is Dijkstra's search by the weight so far plus the lower bound on the rest.
    search: Dijkstra<SparseLabels<i128>>,
    /// For each spot: the dart by which that came to it, and the spot before.
    came_by: Vec<[u32; 2]>,
    pub(super) limits: Vec<Limit>,
    pub(super) tolls: TollTrees,
    pub labels: Labels,
    /// Whether a short way has broken a limit since this was last taken.
    pub has_dropped_short_way: bool,
}

impl Detours {
    pub fn new(problem: &Problem, trail: &mut Trail) -> Self {
        let graph = &*problem.graph;
        let stages = Stages::new(problem);
        let spots = stages.spot_count();
        trail.spend(if problem.goal == Goal::Cycles { 4 * graph.size() } else { 1 });
        let tree = Tree::new(problem, &stages, Measure::Worth);
        let owners =
            if tree.is_none() { Arc::clone(graph.cyclic_owners()) } else { Arc::default() };
        // Among ties the latest goes first, which heads straight for the target.
        let search =
            Dijkstra::with_queue(SparseLabels::new(vec![0; spots]), Heap::breaking(Ties::Latest));
        Self {
            tree,
            owners,
            blocked: vec![0; graph.vertex_count()],
            barred: vec![0; if stages.are_plain() { 0 } else { spots }],
            unclear: vec![0; spots],
            round: 0,
            search,
            came_by: vec![[0; 2]; spots],
            limits: Limit::all_of(problem),
            tolls: TollTrees::default(),
            labels: Labels::default(),
            has_dropped_short_way: false,
            stages,
        }
    }

    /// A lower bound on the weight from a spot to the end of a result.
    #[inline]
    pub fn least(&self, spot: u32) -> i128 {
        self.tree.as_ref().map_or(0, |tree| tree.least(spot))
    }

    /// Whether that bound will stay as it is.
    #[inline]
    pub fn knows(&self, spot: u32) -> bool {
        self.tree.as_ref().is_none_or(|tree| tree.knows(spot))
    }

    pub fn grow_tree(&mut self, problem: &Problem, trail: &mut Trail) {
        if let Some(tree) = &mut self.tree {
            tree.grow(problem, &self.stages, trail);
        }
    }

    /// Starts afresh, with no vertex blocked and no spot barred.
    pub fn clear(&mut self) {
        self.round += 1;
    }

    #[inline]
    pub fn block(&mut self, v: Vertex) {
        self.blocked[v] = self.round;
    }

    pub fn bar(&mut self, spot: u32) {
        self.barred[spot as usize] = self.round;
    }

    #[inline]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.blocked[v] != self.round
    }

    #[inline]
    fn is_barred(&self, spot: u32) -> bool {
        self.barred.get(spot as usize) == Some(&self.round)
    }

    /// The spot to which a result with this `start` steps from a stage, if it may.
    #[inline(always)]
    pub fn step(&self, problem: &Problem, start: Start, stage: u32, next: Neighbor) -> Option<u32> {
        let spot = if self.stages.are_plain() {
            next.vertex.0
        } else {
            self.spot_in_stages(problem, start, stage, next)?
        };
        let is_free = self.is_free(next.vertex);
        let is_allowed = if problem.goal.is_cycles() {
            let is_near = || match self.tree {
                Some(_) => self.least(spot) < FAR,
                None => shares_block(&self.owners, start.vertex, next.vertex),
            };
            (next.vertex == start.vertex || (is_free && is_near()))
                && start.admits(problem, next.dart.edge())
        } else {
            is_free
                && self.least(spot) < FAR
                && problem.conditions.avoided().is_none_or(|avoided| !avoided.bars(next))
        };
        is_allowed.then_some(spot)
    }

    /// `None` if the stages rule the step out, or its spot is barred.
    #[inline(never)]
    fn spot_in_stages(
        &self,
        problem: &Problem,
        start: Start,
        stage: u32,
        next: Neighbor,
    ) -> Option<u32> {
        let stage = self.stages.after(stage, next.dart)?;
        let spot = self.stages.spot(next.vertex, stage);
        let ends_early =
            start.is_end(problem, next.vertex) && !self.stages.is_final(next.vertex, stage);
        (!ends_early && !self.is_barred(spot)).then_some(spot)
    }

    /// Finishes the darts from `begin` on, which lead to the spot `from`. The vertices before that
    /// are blocked.
    pub fn finish(
        &mut self,
        problem: &Problem,
        task: Unfinished,
        darts: &mut Vec<Dart>,
        trail: &mut Trail,
    ) -> Detour {
        let Unfinished { begin, from, .. } = task;
        let known = darts.len();
        let Some(left) = self.left_at(problem, &darts[begin..], from) else {
            return Detour::Impossible;
        };
        // No way comes back to the end of the prefix, in whatever stage.
        self.block(self.stages.at(from).0);
        let mut outcome = self.lightest(problem, task, darts, trail);
        if let Detour::Found(least) = outcome
            && self.breaks_limit(problem, &darts[begin..])
        {
            self.has_dropped_short_way = darts.len() - begin <= SHORT;
            darts.truncate(known);
            let outset = Outset { from, left: &left, weight: least };
            self.grow_trees_for_labels(problem, outset, task.effort, trail);
            outcome = match self.lightest_within_limits(problem, task, &left, darts, trail) {
                Detour::AtLeast(rest) => Detour::AtLeast(rest.max(least)),
                outcome => outcome,
            };
        }
        match outcome {
            Detour::Found(rest) => match self.crossing(problem, from, &darts[known..], trail) {
                Some(spots) => Detour::Crossed(rest, spots),
                None => outcome,
            },
            _ => outcome,
        }
    }

    /// Adds the lightest way, whatever limit it breaks. It may cross itself.
    fn lightest(
        &mut self,
        problem: &Problem,
        Unfinished { start, from, effort, .. }: Unfinished,
        darts: &mut Vec<Dart>,
        trail: &mut Trail,
    ) -> Detour {
        let graph = &*problem.graph;
        let deadline = trail.steps + (self.stages.price() * effort) as u64;
        self.search.restart();
        self.search.reach(from, self.least(from));
        while let Some((spot, key)) = self.search.settle() {
            let (v, stage) = self.stages.at(spot);
            if start.is_end(problem, v) || self.is_clear(problem, start, spot, trail) {
                self.append_way(problem, start, from, spot, darts);
                return Detour::Found(key);
            }
            if trail.steps > deadline {
                return Detour::AtLeast(key);
            }
            let so_far = key - self.least(spot);
            for &next in graph.outgoing(v) {
                let Some(onward) = self.step(problem, start, stage, next) else { continue };
                let key = so_far + problem.reduced_worth(next.dart.edge()) + self.least(onward);
                if self.search.reach(onward, key) {
                    self.came_by[onward as usize] = [next.dart.0, spot];
                }
            }
            trail.spend(self.stages.price() * (4 + 2 * graph.outgoing(v).len()));
        }
        Detour::Impossible
    }

    /// Whether the tree's way from a spot may be taken.
    fn is_clear(&mut self, problem: &Problem, start: Start, spot: u32, trail: &mut Trail) -> bool {
        let Some(tree) = self.tree.as_ref().filter(|tree| tree.knows(spot)) else { return false };
        let mut at = spot;
        while self.unclear[at as usize] != self.round {
            // If the walk fails, no spot on it has a clear way. If not, the round ends anyway.
            self.unclear[at as usize] = self.round;
            let dart = tree.toward(at);
            if dart == STOP {
                return true;
            }
            at = self.stages.spot_after(problem, at, dart);
            let v = problem.graph.head(dart);
            trail.spend(1);
            if problem.goal.is_cycles() && v == start.vertex {
                return start.admits(problem, dart.edge());
            } else if !self.is_free(v) || self.is_barred(at) {
                return false;
            }
        }
        false
    }

    /// Adds the way that A* found from one spot to another, and the tree's way from there.
    fn append_way(
        &self,
        problem: &Problem,
        start: Start,
        from: u32,
        mut last: u32,
        darts: &mut Vec<Dart>,
    ) {
        let known = darts.len();
        let mut at = last;
        while at != from {
            let [dart, before] = self.came_by[at as usize];
            darts.push(Dart(dart));
            at = before;
        }
        darts[known..].reverse();
        while let Some(tree) = self.tree.as_ref()
            && !start.is_end(problem, self.stages.at(last).0)
        {
            darts.push(tree.toward(last));
            if tree.toward(last) == STOP {
                break;
            }
            last = self.stages.spot_after(problem, last, tree.toward(last));
        }
    }

    /// The two spots at the first vertex that a way comes back to, if there is one.
    #[inline]
    fn crossing(
        &self,
        problem: &Problem,
        from: u32,
        way: &[Dart],
        trail: &mut Trail,
    ) -> Option<[u32; 2]> {
        if self.stages.count == 1 {
            return None;
        }
        trail.spend(4 * way.len());
        let mut spots = FxHashMap::default();
        let mut at = from;
        way.iter().filter(|&&dart| dart != STOP).find_map(|&dart| {
            at = self.stages.spot_after(problem, at, dart);
            spots.insert(problem.graph.head(dart), at).map(|earlier| [earlier, at])
        })
    }
}

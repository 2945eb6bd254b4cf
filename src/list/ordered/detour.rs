//! The lightest way to finish a result whose prefix is given.
//!
//! The distances of the tree are lower bounds, whatever the prefix blocks. Mostly the tree's way
//! avoids the prefix, and there is nothing to do. Else A* goes round the prefix, until it gets to a
//! vertex whose way in the tree is clear.
//!
//! The cycles of a whole graph have a different target for each root, and no tree.

use std::sync::Arc;

use super::tree::{FAR, STOP, Tree};
use crate::distance::{Dijkstra, Heap, SparseLabels, Ties};
use crate::graph::{Block, Dart, Neighbor, Vertex, shares_block};
use crate::query::Goal;
use crate::reduce::{Problem, Start};
use crate::work::Trail;

pub enum Detour {
    /// The rest was added to the darts, and has this weight.
    Found(i128),
    /// The effort was not enough. The rest weighs at least this.
    AtLeast(i128),
    Impossible,
}

pub struct Detours {
    tree: Option<Tree>,
    /// Without a tree: the block that owns each vertex.
    owners: Arc<Vec<Block>>,
    /// For each vertex: the last round in which it was on the prefix, and the last in which its way
    /// in the tree was not clear. They start as zeros, so that a large graph costs nothing.
    blocked: Vec<u64>,
    unclear: Vec<u64>,
    round: u64,
    /// A* is Dijkstra's search by the weight so far plus the lower bound on the rest.
    search: Dijkstra<SparseLabels<i128>>,
    came_by: Vec<u32>,
}

impl Detours {
    pub fn new(problem: &Problem, trail: &mut Trail) -> Self {
        let graph = &*problem.graph;
        let n = problem.graph.vertex_count();
        trail.spend(if problem.goal == Goal::Cycles { 4 * graph.size() } else { 1 });
        let tree = match &problem.goal {
            Goal::Paths(_, targets) => Some(Tree::new(problem, targets)),
            goal => goal.anchor().map(|root| Tree::new(problem, &[root])),
        };
        let owners =
            if tree.is_none() { Arc::clone(graph.cyclic_owners()) } else { Arc::default() };
        // Among ties the latest goes first, which heads straight for the target.
        let search =
            Dijkstra::with_queue(SparseLabels::new(vec![0; n]), Heap::breaking(Ties::Latest));
        Self {
            tree,
            owners,
            blocked: vec![0; n],
            unclear: vec![0; n],
            round: 0,
            search,
            came_by: vec![0; n],
        }
    }

    /// A lower bound on the weight from `v` to the end of a result.
    #[inline]
    pub fn least(&self, v: Vertex) -> i128 {
        self.tree.as_ref().map_or(0, |tree| tree.least(v))
    }

    /// Whether that bound will stay as it is.
    #[inline]
    pub fn knows(&self, v: Vertex) -> bool {
        self.tree.as_ref().is_none_or(|tree| tree.knows(v))
    }

    pub fn grow_tree(&mut self, problem: &Problem, trail: &mut Trail) {
        if let Some(tree) = &mut self.tree {
            tree.grow(problem, trail);
        }
    }

    /// Starts afresh, with no vertex blocked.
    pub fn clear(&mut self) {
        self.round += 1;
    }

    #[inline]
    pub fn block(&mut self, v: Vertex) {
        self.blocked[v] = self.round;
    }

    #[inline]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.blocked[v] != self.round
    }

    /// Whether a result with this `start` may step to a neighbor.
    #[inline(always)]
    pub fn allows(&self, problem: &Problem, start: Start, next: Neighbor) -> bool {
        let is_free = self.is_free(next.vertex);
        if !problem.goal.is_cycles() {
            return is_free
                && self.least(next.vertex) < FAR
                && problem.conditions.avoided().is_none_or(|avoided| !avoided.bars(next));
        }
        let is_near = || match self.tree {
            Some(_) => self.least(next.vertex) < FAR,
            None => shares_block(&self.owners, start.vertex, next.vertex),
        };
        (next.vertex == start.vertex || (is_free && is_near()))
            && start.admits(problem, next.dart.edge())
    }

    /// Finishes `darts`, which lead to `from`. The vertices before that are blocked.
    pub fn finish(
        &mut self,
        problem: &Problem,
        start: Start,
        from: Vertex,
        effort: usize,
        darts: &mut Vec<Dart>,
        trail: &mut Trail,
    ) -> Detour {
        let graph = &*problem.graph;
        let deadline = trail.steps + effort as u64;
        self.search.restart();
        self.search.reach(from.0, self.least(from));
        while let Some((v, key)) = self.search.settle() {
            let v = Vertex(v);
            if start.is_end(problem, v) || self.is_clear(problem, start, v, trail) {
                self.append_way(problem, start, from, v, darts);
                return Detour::Found(key);
            }
            if trail.steps > deadline {
                return Detour::AtLeast(key);
            }
            let so_far = key - self.least(v);
            for &next in graph.outgoing(v) {
                let w = next.vertex;
                let key = so_far + problem.reduced_worth(next.dart.edge()) + self.least(w);
                if key < self.search.distance(w.0) && self.allows(problem, start, next) {
                    self.search.reach(w.0, key);
                    self.came_by[w] = next.dart.0;
                }
            }
            trail.spend(4 + 2 * graph.outgoing(v).len());
        }
        Detour::Impossible
    }

    /// Whether the tree's way from `v` may be taken.
    fn is_clear(&mut self, problem: &Problem, start: Start, v: Vertex, trail: &mut Trail) -> bool {
        let Some(tree) = self.tree.as_ref().filter(|tree| tree.knows(v)) else { return false };
        let graph = &problem.graph;
        let mut at = v;
        while self.unclear[at] != self.round && self.blocked[at] != self.round {
            // If the walk fails, no vertex on it has a clear way. If not, the round ends anyway.
            self.unclear[at] = self.round;
            let dart = tree.toward(at);
            if dart == STOP {
                return true;
            }
            at = graph.head(dart);
            trail.spend(1);
            if problem.goal.is_cycles() && at == start.vertex {
                return start.admits(problem, dart.edge());
            }
        }
        false
    }

    /// Adds the way that A* found from one vertex to another, and the tree's way from there.
    fn append_way(
        &self,
        problem: &Problem,
        start: Start,
        from: Vertex,
        mut last: Vertex,
        darts: &mut Vec<Dart>,
    ) {
        let graph = &problem.graph;
        let known = darts.len();
        let mut at = last;
        while at != from {
            let dart = Dart(self.came_by[at]);
            darts.push(dart);
            at = graph.tail(dart);
        }
        darts[known..].reverse();
        while let Some(tree) = self.tree.as_ref()
            && !start.is_end(problem, last)
        {
            darts.push(tree.toward(last));
            if tree.toward(last) == STOP {
                break;
            }
            last = graph.head(tree.toward(last));
        }
    }
}

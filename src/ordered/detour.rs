//! The lightest way to finish a result whose prefix is given.
//!
//! The distances of the tree are lower bounds, whatever the prefix blocks. Mostly the tree's way
//! avoids the prefix, and there is nothing to do. Else A* goes round the prefix, until it gets to a
//! vertex whose way in the tree is clear.
//!
//! The cycles of a whole graph have a different target for each root, and no tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::tree::{FAR, STOP, Tree};
use crate::graph::{Block, Dart, Neighbor, Vertex, shares_block};
use crate::query::{Goal, Query, Start};
use crate::work::Trail;

pub enum Outcome {
    /// The rest was added to the darts, and has this weight.
    Found(i128),
    /// The effort was not enough. The rest weighs at least this.
    AtLeast(i128),
    Impossible,
}

/// For a vertex: the last rounds in which it was on the prefix, had a way in the tree that is not
/// clear, and was reached by A*; and the dart by which it was reached. A plain array starts as
/// zeros, so that the memory of a large graph is not touched.
type Visit = [u64; 4];
const BLOCKED: usize = 0;
const UNCLEAR: usize = 1;
const REACHED: usize = 2;
const BY: usize = 3;

pub struct Detours {
    pub tree: Option<Tree>,
    /// Without a tree: the block that owns each vertex.
    owners: Arc<Vec<Block>>,
    visits: Vec<Visit>,
    so_far: Vec<i128>,
    round: u64,
    heap: BinaryHeap<(Reverse<i128>, u32, Vertex)>,
}

impl Detours {
    pub fn new(query: &Query, trail: &mut Trail) -> Self {
        let (graph, n) = (&*query.graph, query.graph.vertex_count());
        trail.spend(if query.goal == Goal::Cycles { 4 * graph.size() } else { 1 });
        let tree = match &query.goal {
            Goal::Cycles => None,
            Goal::Paths(_, targets) => Some(Tree::new(query, targets)),
            &(Goal::Through(root) | Goal::ThroughEdge(root, ..)) => Some(Tree::new(query, &[root])),
        };
        let owners =
            if tree.is_none() { Arc::clone(graph.cyclic_owners()) } else { Arc::default() };
        Self {
            tree,
            owners,
            visits: vec![[0; 4]; n],
            so_far: vec![0; n],
            round: 0,
            heap: BinaryHeap::new(),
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

    /// Starts afresh, with no vertex blocked.
    pub fn clear(&mut self) {
        self.round += 1;
    }

    #[inline]
    pub fn block(&mut self, v: Vertex) {
        self.visits[v][BLOCKED] = self.round;
    }

    #[inline]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.visits[v][BLOCKED] != self.round
    }

    /// Whether a result with this `start` may step to a neighbor.
    #[inline(always)]
    pub fn allows(&self, query: &Query, start: Start, next: Neighbor) -> bool {
        let is_free = self.is_free(next.vertex);
        if !query.is_cycles() {
            return is_free
                && self.least(next.vertex) < FAR
                && query.avoided.as_ref().is_none_or(|avoided| !avoided.bars(next));
        }
        let is_near = || match self.tree {
            Some(_) => self.least(next.vertex) < FAR,
            None => shares_block(&self.owners, start.vertex, next.vertex),
        };
        (next.vertex == start.vertex || (is_free && is_near()))
            && start.admits(query, next.dart.edge())
    }

    /// Finishes `darts`, which lead to `from`. The vertices before that are blocked.
    pub fn finish(
        &mut self,
        query: &Query,
        start: Start,
        from: Vertex,
        effort: usize,
        darts: &mut Vec<Dart>,
        trail: &mut Trail,
    ) -> Outcome {
        let (graph, deadline, mut pushed) = (&*query.graph, trail.steps + effort as u64, 0);
        self.heap.clear();
        self.heap.push((Reverse(self.least(from)), 0, from));
        (self.visits[from][REACHED], self.so_far[from]) = (self.round, 0);
        while let Some((Reverse(key), _, v)) = self.heap.pop() {
            if key > self.so_far[v] + self.least(v) {
                continue;
            }
            if start.is_end(query, v) || self.is_clear(query, start, v, trail) {
                self.append_way(query, start, (from, v), darts);
                return Outcome::Found(key);
            }
            if trail.steps > deadline {
                return Outcome::AtLeast(key);
            }
            for &next in graph.outgoing(v) {
                let (w, weight) =
                    (next.vertex, self.so_far[v] + query.reduced_worth(next.dart.edge()));
                if (self.visits[w][REACHED] != self.round || weight < self.so_far[w])
                    && self.allows(query, start, next)
                {
                    (self.visits[w][REACHED], self.visits[w][BY], self.so_far[w]) =
                        (self.round, next.dart.0.into(), weight);
                    // Among ties the latest goes first, which heads straight for the target.
                    pushed += 1;
                    self.heap.push((Reverse(weight + self.least(w)), pushed, w));
                }
            }
            trail.spend(4 + 2 * graph.outgoing(v).len());
        }
        Outcome::Impossible
    }

    /// Whether the tree's way from `v` may be taken.
    fn is_clear(&mut self, query: &Query, start: Start, v: Vertex, trail: &mut Trail) -> bool {
        let Some(tree) = self.tree.as_ref().filter(|tree| tree.knows(v)) else { return false };
        let (graph, mut at) = (&query.graph, v);
        while self.visits[at][UNCLEAR] != self.round && self.visits[at][BLOCKED] != self.round {
            // If the walk fails, no vertex on it has a clear way. If not, the round ends anyway.
            self.visits[at][UNCLEAR] = self.round;
            let dart = tree.toward(at);
            if dart == STOP {
                return true;
            }
            at = graph.head(dart);
            trail.spend(1);
            if query.is_cycles() && at == start.vertex {
                return start.admits(query, dart.edge());
            }
        }
        false
    }

    /// Adds the way that A* found from one vertex to another, and the tree's way from there.
    fn append_way(
        &self,
        query: &Query,
        start: Start,
        (from, mut last): (Vertex, Vertex),
        darts: &mut Vec<Dart>,
    ) {
        let (graph, known, mut at) = (&query.graph, darts.len(), last);
        while at != from {
            let dart = Dart(self.visits[at][BY] as u32);
            darts.push(dart);
            at = graph.head(dart.reversed());
        }
        darts[known..].reverse();
        while let Some(tree) = self.tree.as_ref().filter(|_| !start.is_end(query, last)) {
            darts.push(tree.toward(last));
            if tree.toward(last) == STOP {
                break;
            }
            last = graph.head(tree.toward(last));
        }
    }
}

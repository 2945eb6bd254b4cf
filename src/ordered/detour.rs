//! The lightest way to finish a result whose start is given.
//!
//! One search from the targets gives a tree of lightest ways, and its distances are lower bounds
//! whatever the start blocks. Mostly the tree's way avoids the start, and there is nothing to do.
//! Else A* goes round the start, until it gets to a vertex whose way in the tree is clear.
//!
//! The cycles of a whole graph have a different target for each root, and no tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::graph::{Block, Dart, Neighbor, Vertex, shares_block};
use crate::query::{Goal, Query, Start};
use crate::work::Trail;

/// In the place of a dart: a path to one of several targets ends here.
pub const STOP: Dart = Dart(u32::MAX);
pub const FAR: i128 = i128::MAX / 2;

pub enum Outcome {
    /// The rest was added to the darts, and has this weight.
    Found(i128),
    /// The effort was not enough. The rest weighs at least this.
    AtLeast(i128),
    Impossible,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The last rounds in which the vertex was on the start, had a way in the tree that is not
    /// clear, and was reached by A*.
    blocked: u64,
    spoiled: u64,
    reached: u64,
    by: Dart,
}

pub struct Detours {
    /// For each vertex: its distance to a target, and its first step there.
    tree: Option<(Vec<i128>, Vec<Dart>)>,
    /// Without a tree: the block that owns each vertex.
    owners: Arc<Vec<Block>>,
    marks: Vec<Mark>,
    so_far: Vec<i128>,
    round: u64,
    heap: BinaryHeap<(Reverse<i128>, u32, Vertex)>,
}

impl Detours {
    pub fn new(query: &Query, trail: &mut Trail) -> Self {
        let (graph, n) = (&*query.graph, query.graph.vertex_count());
        trail.spend(4 * graph.size());
        let tree = match &query.goal {
            Goal::Cycles => None,
            Goal::Paths(_, targets) => Some(tree(query, targets)),
            &(Goal::Through(root) | Goal::ThroughEdge(root, ..)) => Some(tree(query, &[root])),
        };
        let owners =
            if tree.is_none() { Arc::clone(graph.cyclic_owners()) } else { Arc::default() };
        Self {
            tree,
            owners,
            marks: vec![Mark::default(); n],
            so_far: vec![0; n],
            round: 0,
            heap: BinaryHeap::new(),
        }
    }

    /// A lower bound on the weight from `v` to the end of a result.
    #[inline]
    pub fn least(&self, v: Vertex) -> i128 {
        self.tree.as_ref().map_or(0, |(distance, _)| distance[v])
    }

    /// Starts afresh, with no vertex blocked.
    pub fn clear(&mut self) {
        self.round += 1;
    }

    #[inline]
    pub fn block(&mut self, v: Vertex) {
        self.marks[v].blocked = self.round;
    }

    #[inline]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.marks[v].blocked != self.round
    }

    /// Whether a result with this `start` may step to a neighbor.
    #[inline]
    pub fn allows(&self, query: &Query, start: Start, next: Neighbor) -> bool {
        let is_free = self.is_free(next.vertex);
        if !query.is_cycles() {
            return is_free && self.least(next.vertex) < FAR;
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
        (self.marks[from].reached, self.so_far[from]) = (self.round, 0);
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
                let (w, weight) = (next.vertex, self.so_far[v] + query.worth(next.dart.edge()));
                if (self.marks[w].reached != self.round || weight < self.so_far[w])
                    && self.allows(query, start, next)
                {
                    (self.marks[w].reached, self.marks[w].by, self.so_far[w]) =
                        (self.round, next.dart, weight);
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
        let Some((_, toward)) = &self.tree else { return false };
        let (graph, mut at) = (&query.graph, v);
        while self.marks[at].spoiled != self.round && self.marks[at].blocked != self.round {
            // The whole walk is spoiled if it fails, and does not matter if not.
            self.marks[at].spoiled = self.round;
            let dart = toward[at];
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
            darts.push(self.marks[at].by);
            at = graph.head(self.marks[at].by.reversed());
        }
        darts[known..].reverse();
        while let Some((_, toward)) = self.tree.as_ref().filter(|_| !start.is_end(query, last)) {
            darts.push(toward[last]);
            if toward[last] == STOP {
                break;
            }
            last = graph.head(toward[last]);
        }
    }
}

fn tree(query: &Query, targets: &[Vertex]) -> (Vec<i128>, Vec<Dart>) {
    let graph = &query.graph;
    let (mut distance, mut toward) =
        (vec![FAR; graph.vertex_count()], vec![STOP; graph.vertex_count()]);
    targets.iter().for_each(|&target| distance[target] = 0);
    let mut heap: BinaryHeap<_> = targets.iter().map(|&target| Reverse((0, target))).collect();
    // The one edge that all cycles open with closes none.
    let mut opening = query
        .toward()
        .into_iter()
        .flat_map(|v| graph.leaving(targets[0]).filter(move |next| next.vertex == v));
    let opening = opening.next().filter(|_| opening.next().is_none()).map(|next| next.dart.edge());
    while let Some(Reverse((known, v))) = heap.pop() {
        for next in if known == distance[v] { graph.incoming(v) } else { &[] } {
            let further = known + query.worth(next.dart.edge());
            if further < distance[next.vertex] && Some(next.dart.edge()) != opening {
                (distance[next.vertex], toward[next.vertex]) = (further, next.dart.reversed());
                heap.push(Reverse((further, next.vertex)));
            }
        }
    }
    (distance, toward)
}

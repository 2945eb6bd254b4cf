//! A vertex to pass on the way to the goal. A walk carries whether it has passed it.
//!
//! In an undirected graph, some path passes a vertex if, and only if, its bead string has that
//! vertex. So without a length bound each measuring makes one more step of a result certain, and
//! the delay is polynomial.

use super::{Condition, Site};
use crate::graph::{Dart, Vertex};
use crate::pruned::ball::{GOAL, NOWHERE};
use crate::pruned::beads::Beads;
use crate::pruned::walk::Walk;
use crate::query::Query;
use crate::work::Trail;

pub struct Via {
    vertex: Vertex,
    /// Its number in the ball. `NOWHERE` if it is outside.
    number: u32,
    /// True if it is on the start that all walks share.
    is_passed: bool,
    /// From the last measuring: the most vertices of the path after which it could still be passed,
    /// and the blocks of the ball without them.
    last_chance: Option<(usize, Beads)>,
    /// True while the path is the one that went on from there, and lost its chance.
    is_lost: bool,
}

impl Via {
    pub fn new(vertex: Vertex) -> Self {
        Self { vertex, number: NOWHERE, is_passed: false, last_chance: None, is_lost: false }
    }
}

impl Condition for Via {
    type Carried = bool;

    fn start(&self, query: &Query, darts: &[Dart]) -> Option<bool> {
        Some(darts.iter().any(|&dart| query.graph.head(dart) == self.vertex))
    }

    #[inline]
    fn step(&self, _: &Walk, is_passed: bool, _: usize, to: u32) -> (bool, bool) {
        (is_passed | (to == self.number), true)
    }

    #[inline]
    fn accepts(&self, is_passed: bool) -> bool {
        is_passed
    }

    fn may_enter(&mut self, walk: &Walk, v: u32, is_passed: bool, _: &mut Trail) -> bool {
        let Some((depth, beads)) = &mut self.last_chance else { return true };
        match walk.path.len().cmp(depth) {
            std::cmp::Ordering::Greater => return !self.is_lost,
            std::cmp::Ordering::Equal if !is_passed && !beads.lead(v, self.number) => return false,
            std::cmp::Ordering::Equal => self.is_lost = false,
            std::cmp::Ordering::Less => self.last_chance = None,
        }
        true
    }

    fn reset(&mut self, walk: &mut Walk, site: Site) -> usize {
        let inner = site.subgraph.inner_vertex(self.vertex);
        (self.number, self.last_chance) = (inner.map_or(NOWHERE, |v| walk.ball.number(v)), None);
        self.is_passed = site.prefix.contains(&self.vertex);
        0
    }

    /// Finds the last chance by bisection.
    fn measure(&mut self, Walk { ball, path, .. }: &mut Walk) -> usize {
        self.last_chance = None;
        if self.is_passed || path[1..].contains(&self.number) {
            return path.len();
        }
        let (depths, mut steps): (Vec<usize>, _) = ((1..path.len()).collect(), ball.size());
        let depth = 1 + depths.partition_point(|&depth| {
            steps += ball.size();
            Beads::without(ball, &path[..depth]).lead(path[depth], self.number)
        });
        (self.last_chance, self.is_lost) =
            (Some((depth, Beads::without(ball, &path[..depth]))), true);
        steps
    }

    /// A new closing edge may give new chances.
    fn repair(&mut self, _: &mut Walk, _: u32, end: u32) -> usize {
        self.last_chance.take_if(|_| end == GOAL + 1);
        0
    }

    #[inline]
    fn ignores_closing_edge(&self) -> bool {
        true
    }
}

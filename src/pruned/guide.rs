//! Lower bounds on the distance from each vertex of a ball to its goal, around the path.
//!
//! **Under a bound** they are exact distances around the first few vertices of the path, its
//! *walls*. They go stale as the rest of the path blocks short cuts. Once fruitless work has cost as
//! much as a breadth-first search, they are measured again around the whole path; as the search
//! backs up, walls come down and the distances are repaired. So the first step taken after a
//! measuring leads to a result, each measuring makes one more step of that result certain, and the
//! delay is polynomial.
//!
//! **Without one**, all that matters is whether a vertex is cut off, and failure tells that for
//! free: a vertex that led to no result stays blocked, until one that it leads to is freed. That is
//! Johnson's algorithm (1975), whose delay is O(n + m).

use super::ball::{Ball, GOAL, SHUT};
use crate::graph::UNREACHED;

/// Added to the distance of a vertex on the path, so that one comparison tests both.
const ON_PATH: u32 = 1 << 31;

pub struct Guide {
    distance: Vec<u32>,
    max_length: u32,
    /// Whether a vertex is no nearer the start of a walk than it is to the goal.
    is_symmetric: bool,
    /// How many vertices at the start of the path are walls; or when dead ends are blocked, have
    /// led to a result. Others may be waiting for those to leave.
    pub settled: usize,
    /// How many vertices are blocked as dead ends.
    blocked: usize,
    queue: Vec<u32>,
}

impl Guide {
    pub fn new(max_length: u32, is_symmetric: bool) -> Self {
        let (distance, queue) = Default::default();
        Self { distance, max_length, is_symmetric, settled: 1, blocked: 0, queue }
    }

    /// For a new ball, whose doors are all shut.
    pub fn reset(&mut self, ball: &Ball) {
        self.distance.clear();
        self.distance.resize(ball.len(), UNREACHED);
        self.distance[GOAL as usize] = 0;
        self.settled = 1;
    }

    /// Above any length for a vertex that is on the path or cut off.
    #[inline]
    pub fn distance(&self, v: u32) -> u32 {
        self.distance[v as usize]
    }

    #[inline]
    pub fn is_wall(&self, v: u32) -> bool {
        self.distance[v as usize] >= ON_PATH
    }

    pub fn distances(&self) -> &[u32] {
        &self.distance
    }

    #[inline]
    pub fn enter(&mut self, v: u32) {
        self.distance[v as usize] |= ON_PATH;
    }

    /// Takes `v`, which stood at `position`, off the end of the path. Returns the steps taken.
    #[inline(always)]
    pub fn leave(&mut self, ball: &Ball, v: u32, position: usize, blocks: bool) -> usize {
        self.distance[v as usize] &= !ON_PATH;
        if position < self.settled {
            self.settled = position;
            return if blocks { self.unblock(ball, v) } else { self.take_down(ball, v) };
        }
        if blocks {
            self.distance[v as usize] = UNREACHED;
            self.blocked += 1;
        }
        0
    }

    /// Frees a vertex that was covered against chords. Returns the steps taken.
    #[inline]
    pub fn uncover(&mut self, ball: &Ball, v: u32, was_wall: bool) -> usize {
        self.distance[v as usize] &= !ON_PATH;
        if was_wall { self.take_down(ball, v) } else { 0 }
    }

    /// Frees the dead ends that lead to `v`, and those that lead to them.
    #[inline]
    fn unblock(&mut self, ball: &Ball, v: u32) -> usize {
        let (mut next, mut steps) = (Some(v), 0);
        while let Some(v) = next.filter(|_| self.blocked > 0) {
            for arc in ball.arcs_in(v) {
                if self.distance[arc.to as usize] == UNREACHED {
                    self.distance[arc.to as usize] = 1;
                    self.blocked -= 1;
                    self.queue.push(arc.to);
                }
            }
            steps += ball.arcs_in(v).len();
            next = self.queue.pop();
        }
        self.queue.clear();
        steps
    }

    /// Finds the exact distances around the whole path and other `walls`, to the vertices with an
    /// `open` door.
    pub fn measure(
        &mut self,
        ball: &Ball,
        path: &[u32],
        walls: impl Iterator<Item = u32>,
        open: impl Iterator<Item = u32>,
    ) -> usize {
        self.distance[GOAL as usize + 1..].fill(UNREACHED);
        path.iter().copied().chain(walls).for_each(|v| self.enter(v));
        for v in open {
            if self.distance[v as usize] == UNREACHED {
                self.distance[v as usize] = 1;
                self.queue.push(v);
            }
        }
        self.settled = path.len();
        let steps = ball.len() + self.spread(ball);
        self.blocked =
            self.distance[GOAL as usize + 1..].iter().filter(|&&d| d == UNREACHED).count();
        steps
    }

    /// Repairs the distances now that `v` is no longer a wall.
    #[cold]
    fn take_down(&mut self, ball: &Ball, v: u32) -> usize {
        let arcs = ball.arcs(v);
        let nearest = arcs.iter().map(|arc| self.distance(arc.to)).fold(UNREACHED, u32::min);
        arcs.len() + self.lower(ball, v, nearest + 1)
    }

    /// Lowers the distance of `v`, and of all that this brings nearer.
    #[inline]
    pub fn lower(&mut self, ball: &Ball, v: u32, distance: u32) -> usize {
        if distance < self.distance[v as usize] {
            self.distance[v as usize] = distance;
            self.queue.push(v);
        }
        self.spread(ball)
    }

    /// Breadth-first search from the queue. Every vertex of the path is a wall when this runs.
    fn spread(&mut self, ball: &Ball) -> usize {
        let (mut done, mut steps) = (0, 0);
        while let Some(&v) = self.queue.get(done) {
            done += 1;
            let further = self.distance[v as usize] + 1;
            let Some(spare) = self.max_length.checked_sub(further + 1) else { break };
            // No walk gets to a vertex beyond this in time to use its new distance.
            let end = if self.is_symmetric { ball.end_of_layer(spare + 1) } else { u32::MAX };
            for arc in ball.arcs_in(v).iter().take_while(|arc| arc.to < end) {
                let known = &mut self.distance[arc.to as usize];
                if (further + 1..ON_PATH).contains(known) && arc.to != SHUT {
                    *known = further;
                    self.queue.push(arc.to);
                }
                steps += 1;
            }
        }
        self.queue.clear();
        done + steps
    }
}

//! Depth-first search in a ball, pruned by lower bounds on the distance to the goal.
//!
//! The bounds are exact distances around the first `walls` vertices of the path. They go stale as
//! the rest of the path blocks short cuts. Once fruitless work has cost as much as a breadth-first
//! search, they are measured again around the whole path; as the search backs up, walls come down
//! and the distances are repaired. So the first step taken after a measuring leads to a result, each
//! measuring makes one more step of that result certain, and the delay is polynomial.

use super::ball::{Ball, Door, GOAL, SHUT};
use super::via::Turn;
use crate::graph::{Output, Vertex};
use crate::query::Route;
use crate::work::{Step, Trail};

/// The distance of a vertex that is cut off from the goal. Above any length.
const FAR: u32 = 1 << 30;
/// Added to the distance of a vertex on the path, so that one comparison tests both.
const ON_PATH: u32 = 1 << 31;

/// A step that looked short enough, from the last of the path's first `depth` vertices.
#[derive(Clone, Copy, Default)]
struct Candidate {
    to: u32,
    item: u32,
    depth: u32,
}

/// The open doors of a vertex: how many, and the item of the last.
#[derive(Clone, Copy, Default)]
struct Doors {
    count: u32,
    item: u32,
}

pub struct Walk {
    pub ball: Ball,
    max_length: u32,
    /// Whether walks start at the goal too, so that a vertex is no nearer the start than its layer.
    is_closed: bool,
    distance: Vec<u32>,
    doors: Vec<Doors>,
    /// The vertices with an open door are below this.
    doors_end: u32,
    /// `path[0]` is where walks start. It stays, and is always a wall.
    path: Vec<u32>,
    walls: usize,
    /// The length of the trail before `path[0]`.
    base: usize,
    /// A stack, in `candidates[..top]`.
    candidates: Vec<Candidate>,
    top: usize,
    /// The steps since the last result or measuring.
    fruitless: usize,
    /// The results since the last `reset`.
    pub found: usize,
    queue: Vec<u32>,
    /// A vertex that results must pass. `SHUT` if that is outside the ball.
    pub via: Option<u32>,
}

impl Walk {
    pub fn new(vertex_count: usize, max_length: u32, is_closed: bool) -> Self {
        Self {
            ball: Ball::new(vertex_count),
            max_length,
            is_closed,
            distance: Vec::new(),
            doors: Vec::new(),
            doors_end: 0,
            path: Vec::new(),
            walls: 1,
            base: 0,
            candidates: Vec::new(),
            top: 0,
            fruitless: 0,
            found: 0,
            queue: Vec::new(),
            via: None,
        }
    }

    /// The search for the paths of `route`. The trail ends at the route's source.
    pub fn along(route: &mut Route, output: Output, trail: &mut Trail) -> Self {
        let max_length = route.bound.unwrap_or(route.longest);
        let on_string = route.on_bead_string();
        let Route { subgraph, source, target, .. } = &*route;
        let into_target = subgraph.graph.leaving(*target);
        let doors: Vec<Door> = into_target
            .filter(|next| next.vertex != *target && on_string[next.vertex])
            .map(|next| Door { next, zone: *target })
            .collect();

        let mut walk = Self::new(subgraph.graph.vertex_count(), max_length, false);
        let inside = |_, v: Vertex| on_string[v];
        let steps = walk.ball.grow(
            (subgraph, output),
            *target,
            &doors,
            (2 * max_length, usize::MAX),
            inside,
        );
        trail.spend(steps.expect("the patience is endless"));
        let source = walk.ball.number(*source);
        walk.reset(source, trail.len() - 1);
        walk.via = route.via.map(|v| walk.ball.number(v));
        doors.iter().for_each(|door| walk.open(door.next.vertex));
        trail.spend(walk.measure());
        trail.spend(walk.push_candidates(source, max_length));
        walk
    }

    /// Starts afresh in a newly grown ball, with all doors shut.
    pub fn reset(&mut self, start: u32, base: usize) {
        self.distance.clear();
        self.distance.resize(self.ball.len(), FAR);
        self.distance[GOAL as usize] = 0;
        self.doors.clear();
        self.doors.resize(self.ball.len(), Doors::default());
        self.doors_end = GOAL + 1;
        if self.candidates.len() < self.ball.size() {
            self.candidates.resize(self.ball.size(), Candidate::default());
        }
        self.path.clear();
        self.path.push(start);
        (self.walls, self.base, self.fruitless, self.found) = (1, base, 0, 0);
    }

    /// Opens the next door of `v`. The distances are left to the caller.
    fn open(&mut self, v: Vertex) {
        let v = self.ball.number(v);
        let doors = &mut self.doors[v as usize];
        *doors = Doors { count: doors.count + 1, item: self.ball.open(v, doors.count) };
        self.doors_end = self.doors_end.max(v + 1);
    }

    /// Between two searches: lets walks end by the next door of `v` too.
    pub fn open_door(&mut self, v: Vertex, trail: &mut Trail) {
        self.open(v);
        trail.spend(self.lower(self.ball.number(v), 1));
    }

    /// Starts on the walks that leave the goal for `v`, which puts `item` on the trail.
    pub fn leave_by(&mut self, v: Vertex, item: u32) {
        self.candidates[0] = Candidate { to: self.ball.number(v), item, depth: 1 };
        self.top = 1;
    }

    /// Moves the trail on to the next walk that reaches the goal.
    #[inline]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        while self.top > 0 {
            if trail.pause_before(0) {
                return Step::Paused;
            }
            let Candidate { to, item, depth } = self.candidates[self.top - 1];
            let left = self.max_length - depth;
            trail.truncate(self.base + depth as usize);
            trail.push(item);
            trail.spend(1);

            // The last two levels were filtered in bulk, and need no marks on the path.
            let doors = self.doors[to as usize];
            if to == GOAL || (left == 1 && doors.count == 1) {
                if to != GOAL {
                    trail.push(doors.item);
                }
                self.top -= 1;
                if self.via.is_some_and(|v| v != to && !self.path[1..depth as usize].contains(&v)) {
                    self.fruitless += depth as usize;
                    continue;
                }
                self.fruitless = 0;
                self.found += 1;
                return Step::Found;
            }

            self.back_up(depth as usize, trail);
            if self.fruitless > self.ball.size() {
                if trail.pause_before(self.ball.size()) {
                    return Step::Paused;
                }
                trail.spend(self.measure());
                if let Some(via) = self.via {
                    trail.spend(self.drop_what_misses(via));
                    continue;
                }
            }
            self.top -= 1;
            if self.distance[to as usize] <= left {
                self.distance[to as usize] |= ON_PATH;
                self.path.push(to);
                let steps = self.push_candidates(to, left);
                self.fruitless += steps;
                trail.spend(steps);
            }
        }
        self.back_up(1, trail);
        Step::Done
    }

    /// Pushes the steps from `v`, the end of the path, that may reach the goal in `left` edges.
    #[inline]
    fn push_candidates(&mut self, v: u32, left: u32) -> usize {
        let end = if left == 2 { self.doors_end } else { self.ball.end_of_layer(left - 1) };
        let (depth, mut top, mut steps) = (self.path.len() as u32, self.top, 1);
        for arc in self.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            // Writing first and keeping after is faster than a test that cannot be predicted.
            self.candidates[top] = Candidate { to: arc.to, item: arc.item, depth };
            top += usize::from(self.distance[arc.to as usize] < left);
            steps += 1;
        }
        self.top = top;
        steps
    }

    /// Shortens the path to `depth` vertices.
    #[inline]
    fn back_up(&mut self, depth: usize, trail: &mut Trail) {
        while self.path.len() > depth {
            let last = self.path.len() - 1;
            let v = self.path[last];
            self.path.truncate(last);
            self.distance[v as usize] &= !ON_PATH;
            if last < self.walls {
                self.walls = last;
                trail.spend(self.take_down(v));
            }
        }
    }

    /// Drops the candidates from which no path to the goal passes `via`, as far as one look tells.
    #[cold]
    fn drop_what_misses(&mut self, via: u32) -> usize {
        let Some(mut turn) = Turn::find(&self.ball, &self.path, via) else {
            return self.path.len();
        };
        let mut kept = 0;
        for i in 0..self.top {
            let candidate = self.candidates[i];
            self.candidates[kept] = candidate;
            kept += usize::from(turn.allows(candidate.depth as usize, candidate.to));
        }
        self.top = kept;
        turn.steps
    }

    /// Finds the exact distances around the whole path.
    #[cold]
    fn measure(&mut self) -> usize {
        self.distance[GOAL as usize + 1..].fill(FAR);
        for &v in &self.path {
            self.distance[v as usize] |= ON_PATH;
        }
        for v in GOAL + 1..self.doors_end {
            if self.doors[v as usize].count > 0 && self.distance[v as usize] == FAR {
                self.distance[v as usize] = 1;
                self.queue.push(v);
            }
        }
        (self.walls, self.fruitless) = (self.path.len(), 0);
        self.ball.len() + self.spread()
    }

    /// Repairs the distances now that `v` is no longer a wall.
    #[cold]
    fn take_down(&mut self, v: u32) -> usize {
        let arcs = self.ball.arcs(v);
        let nearest = arcs.iter().map(|arc| self.distance[arc.to as usize]).fold(FAR, u32::min);
        arcs.len() + self.lower(v, nearest + 1)
    }

    /// Lowers the distance of `v`, and of all that this brings nearer.
    #[inline]
    fn lower(&mut self, v: u32, distance: u32) -> usize {
        if distance < self.distance[v as usize] {
            self.distance[v as usize] = distance;
            self.queue.push(v);
        }
        self.spread()
    }

    /// Breadth-first search from the queue. Every vertex of the path is a wall when this runs.
    fn spread(&mut self) -> usize {
        let (mut done, mut steps) = (0, 0);
        while let Some(&v) = self.queue.get(done) {
            done += 1;
            let further = self.distance[v as usize] + 1;
            let Some(spare) = self.max_length.checked_sub(further + 1) else { break };
            // No walk gets to a vertex beyond this in time to use its new distance.
            let end = if self.is_closed { self.ball.end_of_layer(spare + 1) } else { u32::MAX };
            for arc in self.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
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

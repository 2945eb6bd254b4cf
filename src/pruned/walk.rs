//! Depth-first search in a ball, which steps only where its `Guide` sees a way to the goal.

use super::ball::{Ball, Door, GOAL, SHUT};
use super::guide::Guide;
use super::hand_over::HandOver;
use super::via::Turn;
use crate::graph::{Graph, Hop, UNREACHED, Vertex};
use crate::kernel::masks;
use crate::query::{Query, Route};
use crate::work::{Step, Trail};

/// A step that looked short enough, from the last of the path's first `depth` vertices.
#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub to: u32,
    pub item: u32,
    pub depth: u32,
}

/// The open doors of a vertex: how many, and the item of the last.
#[derive(Clone, Copy, Default)]
struct Doors {
    count: u32,
    item: u32,
}

pub struct Walk {
    pub ball: Ball,
    guide: Guide,
    /// Whether the guide blocks dead ends as Johnson's algorithm does, and does not measure.
    blocks: bool,
    /// The most edges of a walk, and whether any could have more.
    max_length: u32,
    is_bounded: bool,
    doors: Vec<Doors>,
    /// The vertices with an open door are below this.
    doors_end: u32,
    /// `path[0]` is where walks start. It stays.
    path: Vec<u32>,
    /// The length of the trail before `path[0]`.
    base: usize,
    /// A stack, in `candidates[..top]`.
    candidates: Vec<Candidate>,
    top: usize,
    /// The steps since the last result or measuring.
    fruitless: usize,
    /// The results since the last `reset`.
    pub found: usize,
    hand_over: HandOver,
    /// While the kernel is at work: the depth and the number of the candidates that it took.
    handed: Option<(usize, usize)>,
    /// A vertex that results must pass. `SHUT` if that is outside the ball.
    pub via: Option<u32>,
}

impl Walk {
    /// `is_closed` says that walks start at the goal too.
    pub fn new(query: &Query, graph: &Graph, bound: Option<u32>, is_closed: bool) -> Self {
        let max_length = bound.unwrap_or(UNREACHED - 1);
        let is_symmetric = is_closed && !graph.is_directed();
        Self {
            ball: Ball::new(graph.vertex_count()),
            guide: Guide::new(max_length, is_symmetric),
            blocks: bound.is_none() && query.via().is_none(),
            max_length,
            is_bounded: bound.is_some(),
            doors: Vec::new(),
            doors_end: 0,
            path: Vec::new(),
            base: 0,
            candidates: Vec::new(),
            top: 0,
            fruitless: 0,
            found: 0,
            hand_over: HandOver::new(query.tuning.kernel),
            handed: None,
            via: None,
        }
    }

    /// The search for the paths of `route`. The trail ends at the route's source.
    pub fn along(query: &Query, route: &mut Route, trail: &mut Trail) -> Option<Self> {
        let on_string = route.on_bead_string();
        let Route { subgraph, source, target, .. } = &*route;
        let (graph, items) = (&subgraph.graph, (subgraph, query.output));
        let into_target = graph.incoming(*target).iter();
        let doors: Vec<Door> = into_target
            .filter(|next| next.vertex != *target && on_string[next.vertex])
            .map(|&next| Door { next, zone: *target })
            .collect();

        let mut walk = Self::new(query, graph, route.bound, false);
        trail.spend(if graph.is_directed() {
            let hops = graph
                .vertices()
                .flat_map(|from| graph.leaving(from).map(move |next| Hop { from, next }));
            let hops = hops.filter(|hop| {
                hop.from != hop.next.vertex && on_string[hop.from] && on_string[hop.next.vertex]
            });
            walk.ball.assemble(items, *target, &hops.collect::<Vec<_>>())
        } else {
            let sizes = (2 * walk.max_length, usize::MAX);
            walk.ball.grow(items, *target, &doors, sizes, |_, v| on_string[v])?
        });
        let source = Some(walk.ball.number(*source)).filter(|&source| source != SHUT)?;
        walk.reset(source, trail.len() - 1);
        walk.via = route.via.map(|v| walk.ball.number(v));
        walk.open_all(&doors, trail);
        trail.spend(walk.push_candidates(source, walk.max_length));
        Some(walk)
    }

    /// Starts afresh in a newly grown ball, with all doors shut.
    pub fn reset(&mut self, start: u32, base: usize) {
        self.guide.reset(&self.ball);
        self.hand_over.reset(&self.ball);
        if self.blocks && self.ball.size() > masks::WORD {
            // Without a bound, all but the smallest balls are worth the kernel.
            self.hand_over.work[1][1] = u64::MAX;
        }
        self.doors.clear();
        self.doors.resize(self.ball.len(), Doors::default());
        self.doors_end = GOAL + 1;
        if self.candidates.len() < self.ball.size() {
            self.candidates.resize(self.ball.size(), Candidate::default());
        }
        self.path.clear();
        self.path.push(start);
        (self.base, self.fruitless, self.found) = (base, 0, 0);
    }

    /// Opens the next door of `v`, and returns the number of `v`.
    fn open(&mut self, v: Vertex) -> u32 {
        let v = self.ball.number(v);
        let doors = &mut self.doors[v as usize];
        *doors = Doors { count: doors.count + 1, item: self.ball.open(v, doors.count) };
        self.doors_end = self.doors_end.max(v + 1);
        v
    }

    /// Between two searches: lets walks end by the next door of `v` too.
    pub fn open_door(&mut self, v: Vertex, trail: &mut Trail) {
        let v = self.open(v);
        trail.spend(self.guide.lower(&self.ball, v, 1));
    }

    /// Before the first search: lets walks end by any of these doors that the ball has.
    pub fn open_all(&mut self, doors: &[Door], trail: &mut Trail) {
        for door in doors {
            let v = self.ball.number(door.next.vertex);
            let next_arc = self.ball.arcs(v).get(self.doors[v as usize].count as usize);
            if next_arc.is_some_and(|arc| arc.to == SHUT) {
                self.open(door.next.vertex);
            }
        }
        trail.spend(self.measure());
    }

    /// Adds the walks that leave the goal for `v`, which puts `item` on the trail.
    pub fn leave_by(&mut self, v: Vertex, item: u32) {
        let to = self.ball.number(v);
        if to != SHUT {
            // The arcs that leave the goal are not in the ball, and need room of their own.
            self.candidates.resize(
                self.candidates.len().max(self.top + 1 + self.ball.size()),
                Candidate::default(),
            );
            self.candidates[self.top] = Candidate { to, item, depth: 1 };
            self.top += 1;
        }
    }

    /// Moves the trail on to the next walk that reaches the goal.
    #[inline(always)]
    pub fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            if let (Some((depth, count)), Some(kernel)) = (self.handed, &mut self.hand_over.kernel)
            {
                match kernel.advance(trail) {
                    Step::Done => kernel.unload(),
                    step => {
                        self.found += 1;
                        return step;
                    }
                }
                let work = &mut self.hand_over.work[depth];
                (work[1], self.handed, self.fruitless) =
                    ((trail.steps - work[0]) / count as u64, None, 0);
            }
            let step =
                if self.blocks { self.search::<true>(trail) } else { self.search::<false>(trail) };
            if let Some(step) = step {
                return step;
            }
        }
    }

    /// `None` if the kernel is to go on.
    #[inline]
    fn search<const BLOCKS: bool>(&mut self, trail: &mut Trail) -> Option<Step> {
        while self.top > 0 {
            if trail.pause_before(0) {
                return Some(Step::Paused);
            }
            let Candidate { to, item, depth } = self.candidates[self.top - 1];
            let left = self.max_length - depth;
            let depth = depth as usize;
            trail.truncate(self.base + depth);
            trail.push(item);
            trail.spend(1);

            // The last two levels were filtered in bulk, and need no marks on the path.
            let doors = self.doors[to as usize];
            if to == GOAL || (!BLOCKS && left == 1 && doors.count == 1) {
                if to != GOAL {
                    trail.push(doors.item);
                }
                self.top -= 1;
                if BLOCKS {
                    self.back_up::<BLOCKS>(depth, trail);
                    self.guide.settled = depth;
                } else if self.via.is_some_and(|v| v != to && !self.path[1..depth].contains(&v)) {
                    self.fruitless += depth;
                    continue;
                }
                self.fruitless = 0;
                self.found += 1;
                return Some(Step::Found);
            }

            self.back_up::<BLOCKS>(depth, trail);
            if self.hand_over.is_due(depth) && self.offer::<BLOCKS>(depth, trail) {
                return None;
            }
            if !BLOCKS && self.fruitless > self.ball.size() {
                if trail.pause_before(self.ball.size()) {
                    return Some(Step::Paused);
                }
                trail.spend(self.measure());
                if let Some(via) = self.via {
                    trail.spend(self.drop_what_misses(via));
                    continue;
                }
            }
            self.top -= 1;
            if self.guide.distance(to) <= left {
                self.guide.enter(to);
                self.hand_over.work[depth][0] = trail.steps;
                self.path.push(to);
                let steps = self.push_candidates(to, left);
                self.fruitless += steps;
                trail.spend(steps);
            }
        }
        self.back_up::<BLOCKS>(1, trail);
        Some(Step::Done)
    }

    /// Pushes the steps from `v`, the end of the path, that may reach the goal in `left` edges.
    #[inline]
    fn push_candidates(&mut self, v: u32, left: u32) -> usize {
        let end = if left == 2 { self.doors_end } else { self.ball.end_of_layer(left - 1) };
        let (depth, mut top, mut steps) = (self.path.len() as u32, self.top, 1);
        for arc in self.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            // Writing first and keeping after is faster than a test that cannot be predicted.
            self.candidates[top] = Candidate { to: arc.to, item: arc.item, depth };
            top += usize::from(self.guide.distance(arc.to) < left);
            steps += 1;
        }
        self.top = top;
        steps
    }

    /// Shortens the path to `depth` vertices.
    #[inline]
    fn back_up<const BLOCKS: bool>(&mut self, depth: usize, trail: &mut Trail) {
        while self.path.len() > depth {
            let last = self.path.len() - 1;
            let v = self.path[last];
            self.path.truncate(last);
            trail.spend(self.guide.leave::<BLOCKS>(&self.ball, v, last));
            let work = &mut self.hand_over.work[last];
            work[1] = trail.steps - work[0];
        }
    }

    /// Offers the kernel all candidates of the path's last vertex.
    #[cold]
    fn offer<const BLOCKS: bool>(&mut self, depth: usize, trail: &mut Trail) -> bool {
        // Offers are fruitless work too, and must not add up to a long delay.
        if self.via.is_some() || self.fruitless > self.ball.size() {
            self.hand_over.work[depth][1] = 0;
            return false;
        }
        let siblings =
            self.candidates[..self.top].iter().rev().take_while(|c| c.depth as usize == depth);
        let (count, before) = (siblings.count(), trail.steps);
        let first = &self.candidates[self.top - count..self.top];
        let bound = self.is_bounded.then_some(self.max_length + 1 - depth as u32);
        trail.truncate(self.base + depth);
        if !self.hand_over.offer((&self.ball, self.guide.distances()), first, bound, trail) {
            trail.push(first[count - 1].item);
            self.fruitless += (trail.steps - before) as usize;
            return false;
        }
        if BLOCKS {
            self.guide.settled = depth;
        }
        (self.top, self.handed) = (self.top - count, Some((depth, count)));
        self.hand_over.work[depth][0] = trail.steps;
        true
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

    #[cold]
    fn measure(&mut self) -> usize {
        self.fruitless = 0;
        let open = (GOAL + 1..self.doors_end).filter(|&v| self.doors[v as usize].count > 0);
        self.guide.measure(&self.ball, &self.path, open)
    }
}

//! Depth-first search in a ball, which steps only where its `Guide` sees a way to the goal.

use rustc_hash::FxHashMap;

use super::ball::{Ball, Door, GOAL, SHUT};
use super::chords::Chords;
use super::gauge::Gauge;
use super::guide::Guide;
use super::hand_over::HandOver;
use super::via::Turn;
use crate::graph::{Graph, Hop, Neighbor, Subgraph, UNREACHED, Vertex};
use crate::kernel::masks;
use crate::query::{Query, Route};
use crate::work::{Step, Trail};

/// The modes of a walk, for each of which it is compiled. In mode 0 it has only a bound on length.
/// The guide blocks dead ends as Johnson's algorithm does, and does not measure.
const BLOCKS: u8 = 1;
/// There is a bound on weight.
const WEIGHS: u8 = 2;
/// Results must be chordless. This goes with `WEIGHS` or without.
const COVERS: u8 = 4;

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
    gauge: Option<Gauge>,
    chords: Chords,
    mode: u8,
    /// The most edges of a walk, and whether any could have more.
    max_length: u32,
    is_bounded: bool,
    doors: Vec<Doors>,
    /// The vertices with an open door are below this.
    doors_end: u32,
    /// For counting: the doors of all neighbors of some hubs.
    doors_near: FxHashMap<u32, u64>,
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
        let is_symmetric = is_closed && !Self::needs_hops(query);
        Self {
            ball: Ball::new(graph.vertex_count()),
            guide: Guide::new(max_length, is_symmetric),
            gauge: query.max_weight.map(|_| Gauge::default()),
            chords: Chords::default(),
            mode: match query.max_weight {
                Some(_) => WEIGHS,
                None if bound.is_none() && query.is_simple() => BLOCKS,
                None => 0,
            } | if query.is_chordless() { COVERS } else { 0 },
            max_length,
            is_bounded: bound.is_some(),
            doors: Vec::new(),
            doors_end: 0,
            doors_near: FxHashMap::default(),
            path: Vec::new(),
            base: 0,
            candidates: Vec::new(),
            top: 0,
            fruitless: 0,
            found: 0,
            hand_over: HandOver::new(query.tuning.kernel, bound.is_some()),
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
        trail.spend(if Self::needs_hops(query) {
            let hops = graph
                .vertices()
                .flat_map(|from| graph.leaving(from).map(move |next| Hop { from, next }));
            let is_useful = |hop: &Hop| {
                hop.from != hop.next.vertex && on_string[hop.from] && on_string[hop.next.vertex]
            };
            walk.ball.assemble(items, *target, &hops.filter(is_useful).collect::<Vec<_>>())
        } else {
            let sizes = (2 * walk.max_length, usize::MAX);
            walk.ball.grow(items, *target, &doors, sizes, |_, v| on_string[v])?
        });
        let source = Some(walk.ball.number(*source)).filter(|&source| source != SHUT)?;
        let left = route.weight_left.unwrap_or(0);
        trail.spend(walk.reset((query, subgraph), source, trail.len() - 1, left));
        walk.via = route.via.map(|v| walk.ball.number(v));
        doors.iter().for_each(|door| _ = walk.open(door.next));
        trail.spend(walk.measure());
        let push = if walk.gauge.is_some() {
            Self::push_candidates::<WEIGHS>
        } else {
            Self::push_candidates::<0>
        };
        let max_length = walk.max_length;
        trail.spend(push(&mut walk, source, max_length, left));
        if query.is_chordless() {
            walk.chords.cover_start((query, subgraph), &walk.ball, &mut walk.guide, source);
        }
        Some(walk)
    }

    /// Whether its balls must be assembled from hops, and cannot be grown.
    pub fn needs_hops(query: &Query) -> bool {
        query.graph.is_directed()
            || query.max_weight.is_some()
            || (query.is_chordless() && !query.graph.is_plain())
    }

    /// Starts afresh in a newly grown ball, with all doors shut and so much `left` of the budget.
    /// Returns the steps that chords add to that.
    pub fn reset(
        &mut self,
        (query, subgraph): (&Query, &Subgraph),
        start: u32,
        base: usize,
        left: u64,
    ) -> usize {
        if let Some(gauge) = &mut self.gauge {
            gauge.reset(&self.ball, left, |edge| query.cost(subgraph.outer_edge(edge)));
        }
        self.guide.reset(&self.ball);
        self.hand_over.reset(&self.ball);
        if self.mode == BLOCKS && self.ball.size() > masks::WORD {
            // Without a bound, all but the smallest balls are worth the kernel.
            self.hand_over.work[1][1] = u64::MAX;
        }
        self.doors.clear();
        self.doors.resize(self.ball.len(), Doors::default());
        self.doors_end = GOAL + 1;
        self.make_room(self.ball.size());
        self.path.clear();
        self.path.push(start);
        (self.base, self.fruitless, self.found) = (base, 0, 0);
        if !query.is_chordless() {
            return 0;
        }
        let steps = self.chords.reset((query, subgraph), &self.ball, Self::needs_hops(query));
        self.chords.rim.iter().for_each(|&v| self.guide.enter(v));
        steps
    }

    /// Lets walks end by the edge to a neighbor of the goal, and returns that neighbor's number.
    fn open(&mut self, door: Neighbor) -> Option<u32> {
        let v = self.ball.number(door.vertex);
        let doors = &mut self.doors[v as usize];
        *doors = Doors {
            count: doors.count + 1,
            item: self.ball.open(v, doors.count, door.dart.edge())?,
        };
        self.doors_end = self.doors_end.max(v + 1);
        Some(v)
    }

    /// The same, between two searches.
    pub fn open_door(&mut self, door: Neighbor, trail: &mut Trail) {
        if let Some(v) = self.open(door) {
            trail.spend(self.guide.lower(&self.ball, v, 1));
            trail.spend(
                self.gauge.as_mut().map_or(0, |gauge| gauge.repair(&self.ball, &self.guide, v)),
            );
        }
    }

    /// The same for several, before the first search.
    pub fn open_all(&mut self, doors: &[Door], trail: &mut Trail) {
        doors.iter().for_each(|door| _ = self.open(door.next));
        trail.spend(self.measure());
    }

    /// Adds the walks that leave the goal for `v`, which puts `item` on the trail, and leaves so
    /// much of the budget.
    pub fn leave_by(&mut self, v: Vertex, item: u32, left: u64) {
        let to = self.ball.number(v);
        if to != SHUT {
            // The arcs that leave the goal are not in the ball, and need room of their own.
            self.make_room(self.top + 1 + self.ball.size());
            self.candidates[self.top] = Candidate { to, item, depth: 1 };
            self.gauge.iter_mut().for_each(|gauge| gauge.left[self.top] = left);
            self.top += 1;
        }
    }

    fn make_room(&mut self, candidates: usize) {
        if self.candidates.len() < candidates {
            self.candidates.resize(candidates, Candidate::default());
            self.gauge.iter_mut().for_each(|gauge| gauge.left.resize(candidates, 0));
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
            let step = match self.mode {
                0 => self.search::<0>(trail),
                BLOCKS => self.search::<BLOCKS>(trail),
                WEIGHS => self.search::<WEIGHS>(trail),
                COVERS => self.search::<COVERS>(trail),
                _ => self.search::<{ WEIGHS | COVERS }>(trail),
            };
            if let Some(step) = step {
                return step;
            }
        }
    }

    /// `None` if the kernel is to go on.
    #[inline]
    fn search<const MODE: u8>(&mut self, trail: &mut Trail) -> Option<Step> {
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
            let must_end = left == 1 || (MODE == COVERS && self.chords.target_has_chords);
            if to == GOAL || (MODE & !COVERS == 0 && must_end && doors.count == 1) {
                if to != GOAL {
                    trail.push(doors.item);
                }
                self.top -= 1;
                if MODE == BLOCKS {
                    self.back_up::<MODE>(depth, trail);
                    self.guide.settled = depth;
                } else if self.via.is_some_and(|v| v != to && !self.path[1..depth].contains(&v)) {
                    self.fruitless += depth;
                    continue;
                }
                self.fruitless = 0;
                self.found += 1;
                return Some(Step::Found);
            }

            self.back_up::<MODE>(depth, trail);
            if MODE & WEIGHS == 0
                && self.hand_over.is_due(depth)
                && self.offer::<MODE>(depth, trail)
            {
                return None;
            }
            if MODE != BLOCKS && self.fruitless > self.ball.size() {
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
            let gauge = self.gauge.as_ref().filter(|_| MODE & WEIGHS != 0);
            let weight_left = gauge.map_or(0, |gauge| gauge.left[self.top]);
            // A covered vertex has no distance. Its own candidates will tell.
            if MODE & COVERS != 0
                || (self.guide.distance(to) <= left
                    && gauge.is_none_or(|gauge| gauge.suffices(weight_left, to)))
            {
                if MODE & COVERS == 0 {
                    self.guide.enter(to);
                }
                self.hand_over.work[depth][0] = trail.steps;
                self.path.push(to);
                let steps =
                    if MODE == 0 && left == 2 && trail.unseen.is_some() && self.via.is_none() {
                        self.count_last_steps(to, trail)
                    } else {
                        self.push_candidates::<MODE>(to, left, weight_left)
                    };
                if MODE & COVERS != 0 {
                    self.chords.cover(&self.ball, &mut self.guide, to);
                }
                self.fruitless += steps;
                trail.spend(steps);
            }
        }
        self.back_up::<MODE>(1, trail);
        Some(Step::Done)
    }

    /// Pushes the steps from `v`, the end of the path, that may reach the goal in `left` edges.
    #[inline]
    fn push_candidates<const MODE: u8>(&mut self, v: u32, left: u32, weight_left: u64) -> usize {
        let end = if MODE & COVERS != 0
            && self.chords.target_has_chords
            && self.doors[v as usize].count > 0
        {
            GOAL + 1
        } else if left == 2 {
            self.doors_end
        } else {
            self.ball.end_of_layer(left - 1)
        };
        let (depth, mut top, mut steps) = (self.path.len() as u32, self.top, 1);
        for arc in self.ball.arcs(v).iter().take_while(|arc| arc.to < end) {
            // Writing first and keeping after is faster than a test that cannot be predicted.
            self.candidates[top] = Candidate { to: arc.to, item: arc.item, depth };
            let mut is_kept = self.guide.distance(arc.to) < left;
            if let Some(gauge) = self.gauge.as_mut().filter(|_| MODE & WEIGHS != 0) {
                let (left, suffices) =
                    gauge.after(weight_left, self.ball.first_arc(v) + steps - 1, arc.to);
                (gauge.left[top], is_kept) = (left, is_kept & suffices);
            }
            top += usize::from(is_kept);
            steps += 1;
        }
        self.top = top;
        steps
    }

    /// Counts the walks that end within two edges of `v`, the end of the path, without taking them.
    /// Returns the steps taken if they were fruitless, and else spends them.
    #[inline(never)]
    fn count_last_steps(&mut self, v: u32, trail: &mut Trail) -> usize {
        let Self { ball, doors, guide, path, doors_end, .. } = self;
        let (arcs, doors_of) = (ball.arcs(v), |v: u32| u64::from(doors[v as usize].count));
        let near = &arcs[..arcs.partition_point(|arc| arc.to < *doors_end)];
        let (count, steps) = if path[0] == SHUT || near.len() <= 4 * path.len() {
            let free = near.iter().map(|arc| doors_of(arc.to) * u64::from(!guide.is_wall(arc.to)));
            (free.sum(), 1 + near.len())
        } else {
            // The doors of a route never change. So a hub adds them up once, and takes off the path's.
            let all = self.doors_near.entry(v).or_insert_with(|| {
                trail.spend(near.len());
                near.iter().map(|arc| doors_of(arc.to)).sum()
            });
            let arcs_to = |w: u32| {
                near[near.partition_point(|arc| arc.to < w)..]
                    .iter()
                    .take_while(|arc| arc.to == w)
                    .count()
            };
            let used =
                path.iter().filter(|&&w| doors_of(w) > 0).map(|&w| doors_of(w) * arcs_to(w) as u64);
            (*all - used.sum::<u64>(), 1 + path.len())
        };
        let direct = u64::from(self.doors[v as usize].count);
        if count + direct == 0 {
            return steps;
        }
        trail.pass_over(trail.len() + 1, direct);
        trail.pass_over(trail.len() + 2, count);
        (self.fruitless, self.found) = (0, self.found + (count + direct) as usize);
        trail.spend(steps);
        0
    }

    /// Shortens the path to `depth` vertices.
    #[inline]
    fn back_up<const MODE: u8>(&mut self, depth: usize, trail: &mut Trail) {
        while self.path.len() > depth {
            let last = self.path.len() - 1;
            let v = self.path[last];
            self.path.truncate(last);
            let was_wall = last < self.guide.settled;
            let Self { ball, guide, gauge, chords, .. } = self;
            let mut gauge = gauge.as_mut().filter(|_| MODE & WEIGHS != 0 && was_wall);
            let mut repair =
                |guide: &Guide, v| gauge.as_mut().map_or(0, |gauge| gauge.repair(ball, guide, v));
            if MODE & COVERS == 0 {
                trail.spend(guide.leave(ball, v, last, MODE == BLOCKS) + repair(guide, v));
            } else {
                guide.settled = guide.settled.min(last);
                chords
                    .uncover()
                    .for_each(|v| trail.spend(guide.uncover(ball, v, was_wall) + repair(guide, v)));
            }
            let work = &mut self.hand_over.work[last];
            work[1] = trail.steps - work[0];
        }
    }

    /// Offers the kernel all candidates of the path's last vertex.
    #[cold]
    fn offer<const MODE: u8>(&mut self, depth: usize, trail: &mut Trail) -> bool {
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
        let chords = (MODE == COVERS).then_some(&self.chords);
        if !self.hand_over.offer((&self.ball, self.guide.distances(), chords), first, bound, trail)
        {
            trail.push(first[count - 1].item);
            self.fruitless += (trail.steps - before) as usize;
            return false;
        }
        if MODE == BLOCKS {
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
            self.gauge.iter_mut().for_each(|gauge| gauge.left[kept] = gauge.left[i]);
            kept += usize::from(turn.allows(candidate.depth as usize, candidate.to));
        }
        self.top = kept;
        turn.steps
    }

    #[cold]
    fn measure(&mut self) -> usize {
        self.fruitless = 0;
        let open = (GOAL + 1..self.doors_end).filter(|&v| self.doors[v as usize].count > 0);
        let shut = self.chords.rim.iter().filter(|&&v| self.doors[v as usize].count == 0);
        let walls = shut.chain(&self.chords.covered).copied();
        let steps = self.guide.measure(&self.ball, &self.path, walls, open);
        steps
            + self
                .gauge
                .as_mut()
                .map_or(0, |gauge| gauge.measure(&self.ball, &self.guide, self.doors_end))
    }
}

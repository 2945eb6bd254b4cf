//! The search for short cycles under a total.
//!
//! For each root, some rounds of Bellman and Ford give the lightest walk home in each number of
//! edges. A depth-first search then takes only the arcs after which such a walk keeps the limit.
//! The arcs of a vertex that it often comes to are sorted by that, so that each arc that it reads
//! leads on.
//!
//! No ball is built, since in a dense market that would cost more than the search.

use std::ops::Range;

use super::ranked::{FAR, RankedArc, by_rank, measure};
use crate::distance::LightestWalks;
use crate::graph::{Csr, Direction, In, Out, Output, UNBOUNDED, Vertex};
use crate::query::{Goal, Side, Total};
use crate::reduce::{Openings, Problem};
use crate::work::{Bulk, GaveUp, Lister, Outcome, Trail};

/// The arcs of a vertex are sorted when it is entered for this time, with as many edges left.
const VISITS_TO_SORT: u32 = 6;

/// An arc, with the lightest walk home that starts with it.
#[derive(Clone, Copy)]
struct Way {
    least: i64,
    arc: RankedArc,
}

/// How often a vertex was entered with some edges left, and where its sorted ways start and end.
#[derive(Clone, Copy, Default)]
struct Visits {
    count: u32,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Frame {
    /// The arc that led here, and the weight of the path with it.
    arc: RankedArc,
    sum: i64,
    /// Its arcs that are still to be tried, among the `sorted` ones or else on the stack.
    next: u32,
    end: u32,
    is_sorted: bool,
    /// The height of the stack before it.
    base: u32,
}

pub struct BellmanFord {
    problem: Problem,
    order: Vec<Vertex>,
    ranks: Range<u32>,
    root: u32,
    most: usize,
    /// Weights are the terms of this, without their last `shift` bits.
    total: Total,
    shift: u32,
    limit: i128,
    lists: [Csr<RankedArc>; 2],
    /// For each vertex: its distance from the root, or 0 if that is above `radius`.
    distances: Vec<u8>,
    near: Vec<u32>,
    radius: usize,
    walks: LightestWalks<i64>,
    /// The steps that those took.
    cost: usize,
    /// The ways on from the vertices of the path, and the sorted lists.
    stack: Vec<Way>,
    sorted: Vec<Way>,
    /// For each vertex and number of edges left.
    visits: Vec<Visits>,
    frames: Vec<Frame>,
    is_on_path: Vec<bool>,
    /// The walks around the first `blocked` vertices of the path, if that is not 0. They are
    /// measured when the search is fruitless, each time for one more vertex than `checked`.
    tight: LightestWalks<i64>,
    blocked: usize,
    checked: usize,
    fruitless: usize,
}

impl BellmanFord {
    /// It keeps an array over the graph for each number of edges.
    pub const MOST_EDGES: u32 = 16;

    pub fn suits(problem: &Problem) -> bool {
        let has_total = |side| problem.conditions.total(side).is_some();
        problem.goal == Goal::Cycles
            && problem.max_length.is_some_and(|max| max <= Self::MOST_EDGES)
            && has_total(Side::AtMost) != has_total(Side::AtLeast)
    }

    pub fn new(problem: &Problem, openings: &Openings, trail: &mut Trail) -> Result<Self, GaveUp> {
        let total = Side::BOTH.into_iter().find_map(|side| problem.conditions.total(side));
        let total = total.filter(|_| openings.has_whole_roots()).ok_or(GaveUp::Unfit)?;
        let [least, greatest] = total.column.extremes().map(|edge| total.column.exact(edge).abs());
        let shift = (i128::BITS - least.max(greatest).leading_zeros()).saturating_sub(54);
        let weigh = |edge| (total.term(edge) >> shift) as i64;
        let most = problem.longest() as usize;
        let vertex_count = openings.subgraph.graph.vertex_count();
        trail.reserve(most + 1);
        Ok(Self {
            problem: problem.clone(),
            order: openings.roots.order().to_vec(),
            ranks: openings.ranks.clone(),
            root: 0,
            most,
            total: total.clone(),
            shift,
            limit: total.limit.unwrap_or(UNBOUNDED),
            lists: Direction::BOTH.map(|direction| by_rank(openings, direction, weigh)),
            distances: vec![0; vertex_count],
            near: Vec::new(),
            radius: 0,
            walks: LightestWalks::new(FAR),
            cost: 0,
            stack: Vec::new(),
            sorted: Vec::new(),
            visits: vec![Visits::default(); vertex_count * most],
            frames: Vec::new(),
            is_on_path: vec![false; vertex_count],
            tight: LightestWalks::new(FAR),
            blocked: 0,
            checked: 0,
            fruitless: 0,
        })
    }

    /// Searches forward for up to half of a cycle. In a sparse graph that keeps the later rounds
    /// small.
    fn find_near(&mut self) -> usize {
        let Self { lists, distances, near, root, .. } = self;
        for v in near.drain(..) {
            distances[v as usize] = 0;
        }
        near.push(*root);
        let mut done = 0;
        let mut steps = 0;
        let later = distances.len() - *root as usize;
        self.radius = 0;
        while self.radius < self.most / 2 && 4 * near.len() < later {
            self.radius += 1;
            for i in std::mem::replace(&mut done, near.len())..near.len() {
                for arc in lists[Out].row(near[i]).iter().take_while(|arc| arc.to > *root) {
                    if distances[arc.to as usize] == 0 {
                        distances[arc.to as usize] = self.radius as u8;
                        near.push(arc.to);
                    }
                }
                steps += 1 + lists[Out].row(near[i]).len() / 2;
            }
        }
        steps
    }

    #[inline(never)]
    fn take_root(&mut self, root: u32, trail: &mut Trail) {
        let most = self.most;
        for &v in self.walks.reached() {
            self.visits[v as usize * most..][..most].fill(Visits::default());
        }
        self.sorted.clear();
        self.root = root;
        self.blocked = 0;
        self.checked = 1;
        self.fruitless = 0;
        trail.spend(1);
        if self.lists.iter().any(|lists| lists.row(root).first().is_none_or(|arc| arc.to < root)) {
            self.walks.restart(self.distances.len(), root);
            return;
        }
        self.cost = self.find_near();
        let distances = &self.distances;
        let beyond = self.radius + 1;
        let is_near = |v: u32, left: usize| {
            left + beyond <= most || (1..=most - left).contains(&usize::from(distances[v as usize]))
        };
        self.cost +=
            measure(&mut self.walks, &self.lists[In], root, most.saturating_sub(2), is_near);
        trail.spend(self.cost);
        trail.truncate(0);
        trail.push(self.order[root as usize].0);
        // The last round would only tell of the root's own arcs, so they are all tried.
        for &arc in self.lists[Out].row(root).iter().take_while(|arc| arc.to >= root) {
            if arc.weight < FAR && (most > 1 || arc.to == root) {
                self.stack.push(Way { least: if arc.to == root { arc.weight } else { -FAR }, arc });
            }
        }
        let arc = RankedArc { to: root, ..RankedArc::default() };
        let end = self.stack.len() as u32;
        self.frames.push(Frame { arc, sum: 0, next: 0, end, is_sorted: false, base: 0 });
    }

    /// Goes on by an arc, after which the path weighs `sum` and may gain `slack`.
    #[inline]
    fn enter(&mut self, arc: RankedArc, sum: i64, slack: i64) -> usize {
        let v = arc.to;
        let left = self.most - self.frames.len();
        let base = self.stack.len() as u32;
        let Visits { count: visits, start, end } = &mut self.visits[v as usize * self.most + left];
        let is_sorted = *visits >= VISITS_TO_SORT;
        let mut steps = 1;
        if *visits <= VISITS_TO_SORT {
            let list = if is_sorted { &mut self.sorted } else { &mut self.stack };
            let rest = self.walks.row(left - 1);
            let first = list.len();
            let slack = if is_sorted { FAR / 2 } else { slack };
            let arcs = self.lists[Out].row(v).iter().take_while(|arc| arc.to >= self.root);
            list.extend(
                arcs.map(|&arc| Way { least: arc.weight + rest[arc.to as usize], arc })
                    .filter(|way| way.least <= slack),
            );
            if is_sorted || self.total.is_sought {
                list[first..].sort_unstable_by_key(|way| way.least);
            }
            // The vertices after the root's own arcs are not all among those that will be cleared.
            *visits += u32::from(self.frames.len() > 1);
            *start = first as u32;
            *end = list.len() as u32;
            steps += self.lists[Out].row(v).len() / 2;
        }
        self.is_on_path[v as usize] = true;
        self.frames.push(Frame { arc, sum, next: *start, end: *end, is_sorted, base });
        steps
    }

    #[inline]
    fn back_up(&mut self) {
        let Some(Frame { arc, base, .. }) = self.frames.pop() else { return };
        self.is_on_path[arc.to as usize] = false;
        self.stack.truncate(base as usize);
        if self.frames.len() < self.checked {
            self.blocked = 0;
            self.checked = self.frames.len();
        }
    }

    /// Measures the walks around one more vertex of the path, and cuts the path where they rule it
    /// out.
    #[cold]
    fn tighten(&mut self, limit: i64) -> usize {
        self.fruitless = 0;
        if self.checked >= self.frames.len() {
            return 0;
        }
        self.checked += 1;
        self.blocked = self.checked;
        let blocked = &self.frames[..self.blocked];
        let most = self.most;
        let is_free = |v: u32, left: usize| {
            self.walks.row(left)[v as usize] < FAR && blocked.iter().all(|frame| frame.arc.to != v)
        };
        let steps =
            measure(&mut self.tight, &self.lists[In], self.root, most - self.blocked, is_free);
        let is_lost = |&i: &usize| {
            self.frames[i].sum + self.tight.row(most - i)[self.frames[i].arc.to as usize] > limit
        };
        let lost = (self.blocked..self.frames.len()).find(is_lost);
        while lost.is_some_and(|lost| self.frames.len() > lost) {
            self.back_up();
        }
        steps
    }

    /// Whether the cycle that closes by an arc is a result, in its canonical form.
    #[inline]
    fn is_result(&self, closing: RankedArc, sum: i64, limit: i64) -> bool {
        let edges = || self.frames[1..].iter().map(|frame| frame.arc.edge).chain([closing.edge]);
        let is_sure = self.shift == 0 || sum + i64::from(Self::MOST_EDGES) < limit;
        (self.problem.graph.is_directed()
            || self.frames.get(1).is_none_or(|opening| closing.edge < opening.arc.edge))
            && (is_sure || edges().map(|edge| self.total.term(edge)).sum::<i128>() <= self.limit)
    }
}

impl Lister for BellmanFord {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        if self.total.is_sought {
            self.limit = self.limit.min(trail.limit);
        }
        let limit = (self.limit >> self.shift).clamp((-FAR / 4).into(), (FAR / 4).into()) as i64;
        while !trail.pause_before(0) {
            let depth = self.frames.len();
            let Some(frame) = self.frames.last_mut() else {
                let Some(root) = self.ranks.next() else { return Outcome::Done };
                self.take_root(root, trail);
                continue;
            };
            let ways = if frame.is_sorted { &self.sorted } else { &self.stack };
            let next = ways[frame.next as usize..frame.end as usize].first();
            let Some(&Way { least, arc }) =
                next.filter(|way| !frame.is_sorted || frame.sum + way.least <= limit)
            else {
                self.back_up();
                continue;
            };
            frame.next += 1;
            let sum = frame.sum + arc.weight;
            let is_light = frame.sum + least <= limit;
            let item = if self.problem.output == Output::Nodes {
                self.order[arc.to as usize].0
            } else {
                arc.edge.0
            };
            let mut steps = 1;
            if is_light && arc.to == self.root {
                if depth + 1 >= trail.shortest && self.is_result(arc, sum, limit) {
                    self.fruitless = 0;
                    if trail.bulk != Bulk::Counts {
                        trail.truncate(depth);
                        trail.push(item);
                        return Outcome::Found;
                    }
                    trail.pass_over(depth + 1, 1);
                }
            } else if is_light
                && !self.is_on_path[arc.to as usize]
                && (self.blocked == 0
                    || sum + self.tight.row(self.most - depth)[arc.to as usize] <= limit)
            {
                trail.truncate(depth);
                trail.push(item);
                steps += self.enter(arc, sum, limit - sum);
            }
            self.fruitless += steps;
            trail.spend(if self.fruitless > 256 + 4 * self.cost {
                steps + self.tighten(limit)
            } else {
                steps
            });
        }
        Outcome::Paused
    }
}

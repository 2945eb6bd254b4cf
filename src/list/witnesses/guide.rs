//! The distances from each spot to the end of a leg, whatever the path blocks. Dijkstra's search
//! finds them only as far as they are needed.
//!
//! With times, a spot keeps each way that no other beats in both distance and time. A cycle is
//! grown from one edge, and for it the times before that edge come after all others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::course::{BY_BUDGET, BY_LENGTH, Costs, Course, NO_LIMIT, as_walked};
use super::path::Tip;
use crate::graph::{Dart, Direction, Out, Time, Vertex};

/// A way from a spot to the end.
#[derive(Clone, Copy)]
pub struct Way {
    spot: u32,
    distance: u64,
    /// It is open to a leg whose `lateness` is at most this.
    deadline: Time,
    /// The dart by which a leg grows on it, and the stage after that.
    pub first: (Dart, u32),
    /// One more than the place of the way before it from the same spot, or 0.
    rival: u32,
}

impl Way {
    #[inline]
    fn is_as_good_as(&self, other: &Self) -> bool {
        self.distance <= other.distance && self.deadline >= other.deadline
    }
}

/// The search of one metric.
struct Tree {
    metric: usize,
    ways: Vec<Way>,
    /// For each spot: one more than the place of its last way, or 0.
    last: Vec<u32>,
    heap: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Tree {
    /// No way that is still to be found is shorter.
    #[inline]
    fn radius(&self) -> u64 {
        self.heap.peek().map_or(u64::MAX, |&Reverse((distance, _))| distance)
    }

    /// The known ways from a spot, the latest first.
    #[inline]
    fn ways_from(&self, spot: u32) -> impl Iterator<Item = &Way> {
        let way = |number: u32| self.ways.get(number.checked_sub(1)? as usize);
        std::iter::successors(way(self.last[spot as usize]), move |known| way(known.rival))
    }

    /// The shortest way from a spot that is known to be open.
    #[inline]
    fn best(&self, spot: u32, lateness: Time) -> Option<&Way> {
        self.ways_from(spot).filter(|way| lateness <= way.deadline).min_by_key(|way| way.distance)
    }

    /// Keeps a way unless another is as good. Returns the steps taken.
    #[inline]
    fn add(&mut self, mut way: Way) -> u64 {
        let mut steps = 1;
        for known in self.ways_from(way.spot) {
            steps += 1;
            if known.is_as_good_as(&way) {
                return steps;
            }
        }
        self.heap.push(Reverse((way.distance, self.ways.len() as u32)));
        way.rival = self.last[way.spot as usize];
        // Parallel edges often come in order of time, and each beats the last.
        while let Some(known) = self.ways.get((way.rival as usize).wrapping_sub(1))
            && way.is_as_good_as(known)
        {
            way.rival = known.rival;
        }
        self.ways.push(way);
        self.last[way.spot as usize] = self.ways.len() as u32;
        steps + 2
    }

    /// The shortest way that has not been looked from, and that none beats.
    fn settle(&mut self) -> Option<Way> {
        loop {
            let Reverse((_, place)) = self.heap.pop()?;
            let way = &self.ways[place as usize];
            if self.best(way.spot, way.deadline).is_some_and(|best| std::ptr::eq(best, way)) {
                return Some(*way);
            }
        }
    }
}

pub struct Guide {
    side: Direction,
    /// One for each metric that has a limit, or else one by length. The first shows the way.
    trees: Vec<Tree>,
    /// For cycles in strict time: the time of the edge that they are grown from.
    origin: Option<Time>,
    /// For cycles: the head of that edge, if no way is to pass it.
    pub dead_end: Option<Vertex>,
    /// The steps since it was started.
    pub steps: u64,
}

impl Guide {
    pub fn new(course: &Course, side: Direction) -> Self {
        let is_limited = |metric: usize| course.limits[metric] < NO_LIMIT;
        let is_needed =
            |&metric: &usize| is_limited(metric) || (metric == BY_LENGTH && !is_limited(BY_BUDGET));
        let tree = |metric| Tree {
            metric,
            ways: Vec::new(),
            last: vec![0; course.stages.spot_count()],
            heap: BinaryHeap::new(),
        };
        let trees = [BY_BUDGET, BY_LENGTH].into_iter().filter(is_needed).map(tree).collect();
        Self { side, trees, origin: None, dead_end: None, steps: 0 }
    }

    /// Starts afresh, from the ends that the course has now.
    pub fn start(&mut self, course: &Course, origin: Option<Time>, dead_end: Option<Vertex>) {
        self.origin = origin;
        self.dead_end = dead_end;
        self.steps = 0;
        for tree in &mut self.trees {
            tree.heap.clear();
            for way in tree.ways.drain(..) {
                tree.last[way.spot as usize] = 0;
            }
            for &v in course.ends[self.side].iter() {
                for stage in (0..course.stages.count).filter(|&it| course.may_end(self.side, v, it))
                {
                    let spot = course.stages.spot(v, stage);
                    tree.add(Way {
                        spot,
                        distance: 0,
                        deadline: Time::MAX,
                        first: (Dart(0), 0),
                        rival: 0,
                    });
                }
            }
        }
    }

    /// The metric that shows the way.
    #[inline]
    pub fn metric(&self) -> usize {
        self.trees[0].metric
    }

    /// Lower bounds on what the rest of a leg takes from a tip.
    #[inline]
    pub fn least(&self, course: &Course, tip: Tip) -> Costs {
        let mut least = [0; 2];
        for tree in &self.trees {
            let known = self.way_in(tree, course, tip).map_or(u64::MAX, |way| way.distance);
            least[tree.metric] = known.min(tree.radius());
        }
        least
    }

    /// A way from a tip that is at no end, if one is known.
    #[inline]
    pub fn way_from(&self, course: &Course, tip: Tip) -> Option<&Way> {
        self.way_in(&self.trees[0], course, tip)
    }

    #[inline]
    fn way_in<'a>(&self, tree: &'a Tree, course: &Course, tip: Tip) -> Option<&'a Way> {
        tree.best(
            course.stages.spot(tip.vertex, tip.stage),
            lateness(self.side, self.origin, tip.clock.time),
        )
    }

    pub fn is_whole(&self) -> bool {
        self.trees.iter().all(|tree| tree.heap.is_empty())
    }

    /// About the steps that the next `grow` will take.
    pub fn next_steps(&self, course: &Course) -> u64 {
        let next =
            self.trees.iter().filter_map(|tree| Some(tree.ways[tree.heap.peek()?.0.1 as usize]));
        let degree = |way: Way| {
            course.problem.graph.onward(self.side.opposite(), course.stages.at(way.spot).0).len()
        };
        next.map(degree).sum::<usize>() as u64
    }

    /// Looks from one more way in each metric. Returns the steps taken.
    pub fn grow(&mut self, course: &Course) -> u64 {
        let Course { problem, stages, limits, fixed, .. } = course;
        let side = self.side;
        let origin = self.origin;
        let step = problem.conditions.step().filter(|_| !course.is_cycles || origin.is_some());
        let is_near = |time: Time| match origin.zip(problem.conditions.window()) {
            Some((origin, window)) => time.max(origin) <= window.until(time.min(origin)),
            None => true,
        };
        let mut steps = 0;
        for tree in &mut self.trees {
            let Some(way) = tree.settle() else { continue };
            let (v, stage) = stages.at(way.spot);
            // A leg that comes to the other end of the result goes no further.
            let is_passed =
                Some(v) != if course.is_cycles { self.dead_end } else { fixed[side.opposite()] };
            let back = if is_passed { problem.graph.onward(side.opposite(), v) } else { &[] };
            for next in back.iter().filter(|next| Some(next.vertex) != fixed[side]) {
                let dart = as_walked(side.opposite(), next.dart);
                if !course.allows(dart) {
                    continue;
                }
                let distance = way.distance.saturating_add(course.costs(dart.edge())[tree.metric]);
                let mut deadline = Time::MAX;
                if let Some(step) = step {
                    let time = step.column.time(dart.edge());
                    let arrival = lateness(side, origin, time);
                    if arrival > way.deadline || Some(time) == origin || !is_near(time) {
                        continue;
                    }
                    deadline = arrival - step.gap();
                }
                if distance > limits[tree.metric] {
                    continue;
                }
                for earlier in course.stages_after(side.opposite(), stage, dart) {
                    let spot = stages.spot(next.vertex, earlier);
                    let first = (next.dart.reversed(), stage);
                    steps += tree.add(Way { spot, distance, deadline, first, rival: 0 });
                }
            }
            steps += 8 + back.len() as u64 * if step.is_some() { 2 } else { 1 };
        }
        self.steps += steps;
        steps
    }
}

/// A time, as it rises along a leg.
#[inline]
fn lateness(side: Direction, origin: Option<Time>, time: Time) -> Time {
    match origin {
        Some(origin) => time.wrapping_sub(origin).wrapping_add(Time::MIN),
        None if side == Out => time,
        None => !time,
    }
}

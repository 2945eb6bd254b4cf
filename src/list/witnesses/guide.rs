//! The distances from each spot to the end of a leg, whatever the path blocks. Dijkstra's search
//! finds them only as far as they are needed.

use super::course::{BY_BUDGET, BY_LENGTH, Costs, Course, NO_LIMIT, as_walked};
use crate::distance::{Dijkstra, SparseLabels};
use crate::graph::{Dart, Direction};

/// The search of one metric.
struct Tree {
    metric: usize,
    search: Dijkstra<SparseLabels<u64>>,
    /// All distances up to this are exact, and no other is less.
    radius: u64,
}

pub struct Guide {
    side: Direction,
    /// One for each metric that has a limit, or else one by length. The first shows the way.
    trees: Vec<Tree>,
    /// For each spot: the dart by which a leg grows on that way, and the stage after it.
    onward: Vec<[u32; 2]>,
    /// The steps since it was started.
    pub steps: u64,
}

impl Guide {
    pub fn new(course: &Course, side: Direction) -> Self {
        let spots = course.stages.spot_count();
        let is_limited = |metric: usize| course.limits[metric] < NO_LIMIT;
        let is_needed =
            |&metric: &usize| is_limited(metric) || (metric == BY_LENGTH && !is_limited(BY_BUDGET));
        let tree = |metric| Tree {
            metric,
            search: Dijkstra::new(SparseLabels::new(vec![0; spots])),
            radius: 0,
        };
        let trees = [BY_BUDGET, BY_LENGTH].into_iter().filter(is_needed).map(tree).collect();
        Self { side, trees, onward: vec![[0; 2]; spots], steps: 0 }
    }

    /// Starts afresh, from the ends that the course has now.
    pub fn start(&mut self, course: &Course) {
        self.steps = 0;
        for tree in &mut self.trees {
            tree.search.restart();
            tree.radius = 0;
            for &v in course.ends[self.side].iter() {
                let stages =
                    (0..course.stages.count).filter(|&it| course.may_end(self.side, v, it));
                for stage in stages {
                    tree.search.reach(course.stages.spot(v, stage), 0);
                }
            }
        }
    }

    /// The metric that shows the way.
    #[inline]
    pub fn metric(&self) -> usize {
        self.trees[0].metric
    }

    /// Lower bounds on what the rest of a leg takes from a spot.
    #[inline]
    pub fn least(&self, spot: u32) -> Costs {
        let mut least = [0; 2];
        for tree in &self.trees {
            least[tree.metric] = tree.radius.min(tree.search.distance(spot));
        }
        least
    }

    /// The next dart and stage on a way from a spot that is no end, if one is known.
    #[inline]
    pub fn way_from(&self, spot: u32) -> Option<(Dart, u32)> {
        let [dart, stage] = self.onward[spot as usize];
        (self.trees[0].search.distance(spot) < u64::MAX).then_some((Dart(dart), stage))
    }

    pub fn is_whole(&self) -> bool {
        self.trees.iter().all(|tree| tree.radius == u64::MAX)
    }

    /// Looks from one more spot in each metric. Returns the steps taken.
    pub fn grow(&mut self, course: &Course) -> u64 {
        let Self { side, trees, onward, .. } = self;
        let Course { problem, stages, limits, fixed, .. } = course;
        let mut steps = 0;
        for (place, tree) in trees.iter_mut().enumerate() {
            if let Some((spot, distance)) = tree.search.settle() {
                let (v, stage) = stages.at(spot);
                // A leg that comes to the other end of the result goes no further.
                let is_passed = Some(v) != fixed[side.opposite()] || course.is_cycles;
                let back = if is_passed { problem.graph.onward(side.opposite(), v) } else { &[] };
                for next in back.iter().filter(|next| Some(next.vertex) != fixed[*side]) {
                    let dart = as_walked(side.opposite(), next.dart);
                    let further = distance.saturating_add(course.costs(dart.edge())[tree.metric]);
                    if further > limits[tree.metric] || !course.allows(dart) {
                        continue;
                    }
                    for earlier in course.stages_after(side.opposite(), stage, dart) {
                        let spot = stages.spot(next.vertex, earlier);
                        if tree.search.reach(spot, further) && place == 0 {
                            onward[spot as usize] = [next.dart.reversed().0, stage];
                        }
                    }
                }
                steps += 4 + 2 * back.len() as u64;
            }
            tree.radius = tree.search.radius();
        }
        self.steps += steps;
        steps
    }
}

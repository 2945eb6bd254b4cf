//! The search for a leg: A* around the path, until it gets to a spot from which the guide's way is
//! clear.
//!
//! A spot keeps each *label* that no other beats in all that is limited: length, budget and time.
//! So the search fails only if there is no leg. What it finds is a walk, which may cross itself.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::course::{Costs, Course, NO_LIMIT, as_walked, sum};
use super::guide::Guide;
use super::path::{Move, Path, Tip};
use crate::graph::{Dart, Direction, In, Neighbor, Out};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Label {
    tip: Tip,
    /// With what the other leg must take at least.
    spent: Costs,
    came_by: Move,
    parent: u32,
    /// The label before it at the same spot.
    rival: u32,
}

/// What one round of the search knows of a spot.
#[derive(Clone, Copy, Default)]
struct Mark {
    round: u64,
    last_label: u32,
    is_unclear: bool,
}

pub struct Legs {
    pub guides: [Guide; 2],
    labels: Vec<Label>,
    /// Among ties the latest goes first, which heads straight for the end.
    heap: BinaryHeap<(Reverse<u64>, u32)>,
    marks: Vec<Mark>,
    round: u64,
    rng: Rng,
    /// The leg that was found last.
    pub way: Vec<Move>,
    pub steps: u64,
    /// Once `steps` has passed this, a search that finds no way has proved nothing.
    pub deadline: u64,
}

impl Legs {
    pub fn new(course: &Course) -> Self {
        Self {
            guides: Direction::BOTH.map(|side| Guide::new(course, side)),
            labels: Vec::new(),
            heap: BinaryHeap::new(),
            marks: vec![Mark::default(); course.stages.spot_count()],
            round: 0,
            rng: Rng::with_seed(0),
            way: Vec::new(),
            steps: 0,
            deadline: u64::MAX,
        }
    }

    /// A lower bound on what a result takes, if it has spent so much but for the leg from a tip.
    /// `None` if that breaks a limit.
    #[inline]
    pub fn least(&self, course: &Course, side: Direction, tip: Tip, spent: Costs) -> Option<Costs> {
        let least =
            if tip.is_done { spent } else { sum(spent, self.guides[side].least(course, tip)) };
        least.iter().zip(course.limits).all(|(&least, limit)| least <= limit).then_some(least)
    }

    /// A lower bound on both legs of a dart that is walked from a stage.
    pub fn least_around(&self, course: &Course, dart: Dart, stage: u32) -> u64 {
        let Some(tips) = Tip::around(course, dart, stage) else { return NO_LIMIT };
        let least = |side: Direction| {
            let guide = &self.guides[side];
            if tips[side].is_done { 0 } else { guide.least(course, tips[side])[guide.metric()] }
        };
        least(Out).saturating_add(least(In))
    }

    /// Looks for a way from a tip of the path, and says whether there is one.
    pub fn find(&mut self, course: &Course, path: &Path, side: Direction) -> bool {
        let tips = path.state.tips;
        let other = side.opposite();
        let Some(spent) = self.least(course, other, tips[other], path.state.spent) else {
            return false;
        };
        self.round += 1;
        self.labels.clear();
        self.heap.clear();
        let first = Label { tip: tips[side], spent, came_by: None, parent: NONE, rival: NONE };
        if self.add(course, path, side, first) {
            return true;
        }
        let before = self.steps;
        let mut in_guide = 0;
        while self.steps <= self.deadline
            && let Some((Reverse(key), number)) = self.heap.pop()
        {
            let label = self.labels[number as usize];
            let onward = course.problem.graph.onward(side, label.tip.vertex);
            // The guide comes to meet it, with as much work.
            let guide = &mut self.guides[side];
            let due = self.steps - before + onward.len() as u64 / 2;
            while !guide.is_whole() && guide.steps + guide.next_steps(course) < due {
                in_guide += guide.grow(course);
            }
            self.steps += 8;
            let is_found = match self.key(course, side, &label) {
                None => false,
                Some(now) if now > key => {
                    self.heap.push((Reverse(now), number));
                    false
                }
                Some(_) => {
                    self.follow_guide(course, path, side, number)
                        || self.look_from(course, path, side, number, onward)
                }
            };
            if is_found {
                self.steps += in_guide;
                return true;
            }
        }
        self.steps += in_guide;
        false
    }

    /// Adds the labels one step further, until one of them has a clear way. A hub is read from a
    /// new place each time, so that this comes soon as a rule.
    fn look_from(
        &mut self,
        course: &Course,
        path: &Path,
        side: Direction,
        parent: u32,
        onward: &[Neighbor],
    ) -> bool {
        let Label { tip: from, spent, .. } = self.labels[parent as usize];
        let (last, first) = onward.split_at(self.rng.usize(..=onward.len()));
        for &next in first.iter().chain(last) {
            self.steps += 2;
            if !course.is_open[next.dart.edge()] {
                continue;
            }
            for stage in course.stages_after(side, from.stage, as_walked(side, next.dart)) {
                if let Some(tip) = path.step(course, side, from, next, stage) {
                    let spent = sum(spent, course.costs(next.dart.edge()));
                    let came_by = Some((next.dart, stage));
                    let label = Label { tip, spent, came_by, parent, rival: NONE };
                    if self.add(course, path, side, label) {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// Without a limit any way will do, so the label that is nearest to the end goes first.
    #[inline]
    fn key(&self, course: &Course, side: Direction, label: &Label) -> Option<u64> {
        let metric = self.guides[side].metric();
        let least = self.least(course, side, label.tip, label.spent)?[metric];
        Some(if course.limits[metric] == NO_LIMIT { least - label.spent[metric] } else { least })
    }

    #[inline]
    fn mark(&mut self, course: &Course, tip: Tip) -> &mut Mark {
        let mark = &mut self.marks[course.stages.spot(tip.vertex, tip.stage) as usize];
        if mark.round != self.round {
            *mark = Mark { round: self.round, last_label: NONE, is_unclear: false };
        }
        mark
    }

    /// Keeps a label unless another beats it, and says whether it has a clear way.
    #[inline]
    fn add(&mut self, course: &Course, path: &Path, side: Direction, mut label: Label) -> bool {
        self.steps += 2;
        let Some(key) = self.key(course, side, &label) else { return false };
        label.rival = self.mark(course, label.tip).last_label;
        let mut rival = label.rival;
        while let Some(known) = self.labels.get(rival as usize) {
            let is_as_cheap =
                |i: usize| known.spent[i] <= label.spent[i] || course.limits[i] == NO_LIMIT;
            if (0..2).all(is_as_cheap)
                && known.tip.clock.is_as_good_as(label.tip.clock, course, side)
            {
                return false;
            }
            rival = known.rival;
            self.steps += 1;
        }
        let number = self.labels.len() as u32;
        self.mark(course, label.tip).last_label = number;
        self.labels.push(label);
        self.heap.push((Reverse(key), number));
        self.steps += 4;
        self.follow_guide(course, path, side, number)
    }

    /// Says whether the guide's way from a label is clear. If so, `way` is the whole leg.
    fn follow_guide(&mut self, course: &Course, path: &Path, side: Direction, number: u32) -> bool {
        let Label { mut tip, mut spent, .. } = self.labels[number as usize];
        self.way.clear();
        while !tip.is_done {
            if course.may_end(side, tip.vertex, tip.stage) {
                self.way.push(None);
                break;
            }
            let Some(way) = self.guides[side].way_from(course, tip) else { return false };
            let (dart, stage) = way.first;
            // If this walk fails, another is not likely to get through by the same spots.
            if std::mem::replace(&mut self.mark(course, tip).is_unclear, true) {
                return false;
            }
            let next = Neighbor { dart, vertex: course.problem.graph.head(dart) };
            let Some(onward) = path.step(course, side, tip, next, stage) else { return false };
            tip = onward;
            spent = sum(spent, course.costs(dart.edge()));
            self.way.push(Some((dart, stage)));
            self.steps += 4;
        }
        let fits = spent.iter().zip(course.limits).all(|(&spent, limit)| spent <= limit);
        if fits {
            self.prepend_way_to(number);
        }
        fits
    }

    fn prepend_way_to(&mut self, mut number: u32) {
        self.way.reverse();
        while let Label { came_by: came_by @ Some(_), parent, .. } = self.labels[number as usize] {
            self.way.push(came_by);
            number = parent;
        }
        self.way.reverse();
    }
}

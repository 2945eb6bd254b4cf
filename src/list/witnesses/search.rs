//! The search for a witness: depth-first over the moves of the tips, with a try at both legs after
//! each. It is complete, but gives up when its patience runs out.

use fastrand::Rng;
use smallvec::SmallVec;

use super::conflict::conflict;
use super::course::{Course, as_walked, sum};
use super::leg::Legs;
use super::path::{Bar, Move, Path};
use crate::graph::{Company, Dart, Direction, Edge, In, Out};
use crate::query::{Class, Goal, Reading};
use crate::reduce::Problem;

/// What a search has found out about an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// `Witnesses::witness` has it.
    Used,
    Unused,
    Unknown,
}

/// What is still to be tried, after so many moves and bars of the path.
struct Branch {
    moves: usize,
    bars: usize,
    change: Change,
}

enum Change {
    Move(Direction, Move),
    Bar(Bar),
}

/// How hard to look for one witness.
#[derive(Clone, Copy)]
pub struct Effort {
    /// For each way in which its edge can be walked.
    pub steps: u64,
    /// Whether to branch on conflicts where there are any, and not only on the moves of the tips.
    pub heeds_conflicts: bool,
}

pub struct Witnesses {
    course: Course,
    path: Path,
    legs: Legs,
    branches: Vec<Branch>,
    pub witness: Reading,
    rng: Rng,
}

impl Witnesses {
    /// For the whole of a problem, whose results have only these edges.
    pub fn new(problem: &Problem, edges: &[Edge]) -> Self {
        let course = Course::new(problem, edges);
        let mut witnesses = Self {
            path: Path::new(&course),
            legs: Legs::new(&course),
            course,
            branches: Vec::new(),
            witness: Reading::default(),
            rng: Rng::with_seed(0),
        };
        if problem.goal != Goal::Cycles {
            witnesses.path.set_ends(&witnesses.course, true);
            for guide in &mut witnesses.legs.guides {
                guide.start(&witnesses.course, None, None);
            }
        }
        witnesses
    }

    /// Works on the guides for about so many steps, and says whether they are ready. Among all
    /// cycles, each root has its own.
    pub fn prepare(&mut self, steps: u64) -> bool {
        let Legs { guides, steps: taken, .. } = &mut self.legs;
        let end = *taken + steps;
        for guide in guides.iter_mut().filter(|_| self.course.problem.goal != Goal::Cycles) {
            while !guide.is_whole() {
                if *taken > end {
                    return false;
                }
                *taken += guide.grow(&self.course);
            }
        }
        true
    }

    pub fn steps(&self) -> u64 {
        self.legs.steps + self.path.steps
    }

    /// The dart of an edge to try first. Among all cycles, its tail is the root, and edges with the
    /// same root are best taken together.
    pub fn dart_of(problem: &Problem, edge: Edge) -> Dart {
        let graph = &problem.graph;
        let [tail, head] = graph.ends(edge).map(|v| graph.neighbors(v).len());
        if graph.is_directed() || tail >= head { edge.forward() } else { edge.forward().reversed() }
    }

    /// Looks for a result with an edge.
    pub fn by(&mut self, edge: Edge, effort: Effort) -> Verdict {
        let problem = &self.course.problem;
        let dart = Self::dart_of(problem, edge);
        let has_mirror_image = problem.goal == Goal::Cycles && !problem.conditions.has(Class::Step);
        let is_one_way = problem.graph.is_directed() || has_mirror_image;
        let mut verdict = Verdict::Unused;
        for dart in [dart, dart.reversed()].into_iter().take(if is_one_way { 1 } else { 2 }) {
            if self.course.problem.goal == Goal::Cycles {
                self.set_root(dart);
            }
            for stage in self.stages_for(dart) {
                match self.by_dart(dart, stage, effort) {
                    Verdict::Used => return Verdict::Used,
                    Verdict::Unknown => verdict = Verdict::Unknown,
                    Verdict::Unused => {}
                }
            }
        }
        self.course.is_open[edge] &= verdict != Verdict::Unused;
        verdict
    }

    /// The stages from which a dart may be walked, those with the shortest legs first.
    fn stages_for(&self, dart: Dart) -> SmallVec<[u32; 8]> {
        let Self { course, legs, .. } = self;
        let mut stages: SmallVec<_> = (0..course.stages.count).collect();
        if course.problem.conditions.has(Class::Stops) {
            stages.sort_by_cached_key(|&stage| legs.least_around(course, dart, stage));
        }
        stages
    }

    /// Among all cycles: turns to those that start with a dart.
    fn set_root(&mut self, dart: Dart) {
        let Self { course, path, legs, .. } = self;
        let root = course.problem.graph.tail(dart);
        let step = course.problem.conditions.step().filter(|step| step.is_strict);
        let origin = step.map(|step| step.column.time(dart.edge()));
        let is_new = course.fixed[Out] != Some(root);
        if is_new {
            path.set_ends(course, false);
            course.set_root(root);
            path.set_ends(course, true);
        }
        // A root may have no way in but by the hub that the dart leads to.
        let graph = &course.problem.graph;
        let head = graph.head(dart);
        let is_to_hub = 4 * graph.onward(In, root).len() < graph.onward(Out, head).len();
        let guide = &mut legs.guides[Out];
        if is_new || origin.is_some() || is_to_hub || guide.dead_end.is_some() {
            guide.start(course, origin, (is_to_hub || origin.is_some()).then_some(head));
        }
    }

    fn by_dart(&mut self, dart: Dart, stage: u32, effort: Effort) -> Verdict {
        let Self { course, path, legs, .. } = self;
        legs.steps += 4;
        if course.problem.graph.is_loop(dart.edge()) || !course.problem.may_use(dart.edge()) {
            return if self.is_in_short_cycle(dart) { Verdict::Used } else { Verdict::Unused };
        } else if !course.allows(dart) || !path.start(course, dart, stage) {
            return Verdict::Unused;
        }
        let verdict = self.search(effort);
        self.branches.clear();
        self.path.clear(&self.course);
        verdict
    }

    /// A loop can only be a cycle by itself, and an edge that would have a chord only with its twin.
    fn is_in_short_cycle(&mut self, dart: Dart) -> bool {
        let Self { course, witness, .. } = self;
        let graph = &course.problem.graph;
        let mut darts = vec![dart];
        if !graph.is_loop(dart.edge()) {
            let Company::Twin(twin) = graph.company(dart.edge()) else { return false };
            darts.push(graph.dart_from(graph.head(dart), twin));
        }
        *witness = Reading { start: graph.tail(dart), darts };
        let darts = || witness.darts.iter().copied();
        course.is_cycles
            && darts().any(|dart| course.fixed[Out] == Some(graph.tail(dart)))
            && darts()
                .all(|dart| course.suits_goal(dart) && (dart.is_forward() || !graph.is_directed()))
            && witness.darts.len() <= course.problem.longest() as usize
            && course.accepts(witness)
    }

    fn search(&mut self, effort: Effort) -> Verdict {
        let deadline = self.steps().saturating_add(effort.steps);
        self.legs.deadline = self.legs.steps.saturating_add(2 * effort.steps);
        let mut side = In;
        loop {
            match self.try_legs(side) {
                Verdict::Used => return Verdict::Used,
                Verdict::Unknown if self.steps() > deadline => return Verdict::Unknown,
                Verdict::Unknown if effort.heeds_conflicts && self.branch_on_conflict() => {}
                Verdict::Unknown => self.branch_on_moves(),
                Verdict::Unused => {}
            }
            if self.legs.steps > self.legs.deadline {
                return Verdict::Unknown;
            }
            let Some(branch) = self.branches.pop() else { return Verdict::Unused };
            if self.steps() > deadline {
                return Verdict::Unknown;
            }
            self.path.back_up(&self.course, branch.moves);
            self.path.bars.truncate(branch.bars);
            side = match branch.change {
                Change::Move(side, next) => {
                    self.path.push(&self.course, side, next);
                    side
                }
                Change::Bar(bar) => {
                    self.path.bars.push(bar);
                    bar.side
                }
            };
        }
    }

    fn add_branches(&mut self, mut changes: Vec<Change>) {
        self.rng.shuffle(&mut changes);
        let moves = self.path.len();
        let bars = self.path.bars.len();
        self.branches.extend(changes.into_iter().map(|change| Branch { moves, bars, change }));
    }

    /// Says whether the lightest legs have a conflict, or one has no way at all.
    fn branch_on_conflict(&mut self) -> bool {
        let Self { course, path, legs, .. } = self;
        let mut ways = [Vec::new(), Vec::new()];
        for side in Direction::BOTH.into_iter().filter(|&side| !path.state.tips[side].is_done) {
            if !legs.find(course, path, side) {
                return true;
            }
            ways[side].clone_from(&legs.way);
            legs.steps += 8 * legs.way.len() as u64;
        }
        let Some(bars) = conflict(course, &ways) else { return false };
        self.add_branches(bars.map(Change::Bar).into());
        true
    }

    /// Tries to finish the path with one leg first, and then with the other.
    fn try_legs(&mut self, side: Direction) -> Verdict {
        let len = self.path.len();
        let tips = self.path.state.tips;
        let mut least = Some(self.path.state.spent);
        for side in Direction::BOTH {
            least = least.and_then(|spent| self.legs.least(&self.course, side, tips[side], spent));
        }
        if least.is_none() {
            return Verdict::Unused;
        } else if tips.iter().all(|tip| tip.is_done) {
            return if self.is_result() { Verdict::Used } else { Verdict::Unused };
        }
        for first in [side, side.opposite()].into_iter().filter(|&side| !tips[side].is_done) {
            let is_finished = self.finish(first) && self.finish(first.opposite());
            if self.path.len() == len {
                return Verdict::Unused;
            } else if is_finished && self.is_result() {
                return Verdict::Used;
            }
            self.path.back_up(&self.course, len);
            if is_finished && self.course.falls_short(&self.witness.darts) {
                break;
            }
        }
        Verdict::Unknown
    }

    /// Grows a leg to its end, and says whether it got there. Where the way that was found crosses
    /// itself, it looks for another from there.
    fn finish(&mut self, side: Direction) -> bool {
        let Self { course, path, legs, .. } = self;
        while !path.state.tips[side].is_done {
            if !legs.find(course, path, side) {
                return false;
            }
            for &next in &legs.way {
                if !path.push(course, side, next) {
                    break;
                }
            }
        }
        true
    }

    fn is_result(&mut self) -> bool {
        self.path.read(&mut self.witness);
        self.path.steps += 2 * self.witness.darts.len() as u64;
        self.course.accepts(&mut self.witness)
    }

    /// Takes the tip that has fewer.
    fn branch_on_moves(&mut self) {
        let tips = self.path.state.tips;
        let sides = Direction::BOTH.into_iter().filter(|&side| !tips[side].is_done);
        let all: Vec<_> = sides.map(|side| (side, self.moves(side))).collect();
        if let Some((side, moves)) = all.into_iter().min_by_key(|(_, moves)| moves.len()) {
            self.add_branches(moves.into_iter().map(|next| Change::Move(side, next)).collect());
        }
    }

    fn moves(&mut self, side: Direction) -> Vec<Move> {
        let Self { course, path, legs, .. } = self;
        let from = path.state.tips[side];
        let onward = course.problem.graph.onward(side, from.vertex);
        let mut moves = Vec::new();
        for &next in onward {
            let spent = sum(path.state.spent, course.costs(next.dart.edge()));
            for stage in course.stages_after(side, from.stage, as_walked(side, next.dart)) {
                let tip = path.step(course, side, from, next, stage);
                if tip.is_some_and(|tip| legs.least(course, side, tip, spent).is_some()) {
                    moves.push(Some((next.dart, stage)));
                }
            }
        }
        if course.may_end(side, from.vertex, from.stage) {
            moves.push(None);
        }
        legs.steps += 4 * onward.len() as u64;
        moves
    }
}

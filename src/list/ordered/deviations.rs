//! The lightest results, each of which deviates from an earlier one (Yen, 1971).
//!
//! A *deviation* is a prefix of a result that was given, and one step off it. The deviations share
//! out all other results among them (Lawler, 1972). Each waits in a heap under a lower bound, and
//! is worked out only when it comes to the top (Al Zoobi, Coudert and Nisse's postponed node
//! classification). Of each result, only the lightest deviation that is left is in the heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::branches::{Branch, Branches};
use super::detour::{Detour, Detours, Unfinished};
use super::limits::Limit;
use super::tree::{FAR, STOP};
use crate::graph::{Dart, Vertex};
use crate::list::finder::{Finder, Finding};
use crate::query::{ANY, Budget, Cell, Goal, Reading};
use crate::reduce::{Prefix, Problem, Start};
use crate::work::Trail;

/// The steps of a first try at a detour. Each further one gets four times as many.
const FIRST_EFFORT: usize = 96;

/// It leaves a walk after `at` darts, by another `dart`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Deviation {
    at: u32,
    dart: Dart,
}

/// A deviation, after its weight by the tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    weight: i128,
    deviation: Deviation,
}

impl Offer {
    const BEFORE_ALL: Self = Self::new(-1, 0, STOP);
    const AFTER_ALL: Self = Self::new(FAR, 0, STOP);

    const fn new(weight: i128, at: u32, dart: Dart) -> Self {
        Self { weight, deviation: Deviation { at, dart } }
    }
}

/// A result, or the prefix of a cell.
struct Walked {
    first: Vertex,
    darts: Range<usize>,
    /// Its deviations leave it after at least so many darts.
    fixed: u32,
    /// The last deviation that it has put into the heap.
    last: Offer,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// The walk is a result, and the key its weight.
    Give(Branch),
    /// A deviation that is the lightest left of its walk.
    Lightest,
    /// Any other.
    Try(Attempt),
    /// The tree does not yet tell which deviation of the walk is the lightest.
    Unknown,
}

/// A deviation, in a branch of its search, with the number of tries that that has had.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    deviation: Deviation,
    branch: Branch,
    tries: u8,
}

impl From<Deviation> for Attempt {
    fn from(deviation: Deviation) -> Self {
        Self { deviation, branch: Branch::default(), tries: 0 }
    }
}

/// What is to be done for a walk, once nothing is lighter than the key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    key: i128,
    task: Task,
    walk: u32,
}

struct Candidates {
    detours: Detours,
    branches: Branches,
    walks: Vec<Walked>,
    darts: Vec<Dart>,
    heap: BinaryHeap<Reverse<Entry>>,
    /// No result is heavier than this.
    most: i128,
}

/// It keeps budgets, a bound on length, stops, a pattern, and what the reduction of a cell keeps.
/// Weights here are reduced by potentials if any is negative.
pub struct Deviations {
    problem: Problem,
    candidates: Candidates,
    found: Reading,
}

impl Deviations {
    /// Whether anything is bounded but that by which results are ordered.
    pub fn may_need_labels(problem: &Problem) -> bool {
        !Limit::all_of(problem).is_empty()
    }

    pub fn new(problem: &Problem, trail: &mut Trail) -> Self {
        let candidates = Candidates::new(problem, trail);
        Self { problem: problem.clone(), candidates, found: Reading::default() }
    }
}

impl Finder for Deviations {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let Self { problem, candidates, found } = self;
        match candidates.advance(problem, trail, found) {
            // The cut-off by weight lets a few too many through, and so may the stages.
            Finding::Found if !problem.accepts(found.start, &found.darts) => Finding::Discarded,
            finding => finding,
        }
    }

    fn reading(&self) -> &Reading {
        &self.found
    }

    /// Vectors double, so as much may be wanted as they hold.
    fn bytes_wanted(&self, _: &Trail) -> usize {
        let Candidates { darts, heap, walks, branches, detours, .. } = &self.candidates;
        let held = size_of_val(&**darts) + 48 * heap.len() + size_of_val(&**walks);
        // The next search with labels may be four times as large as the last.
        2 * (held + branches.bytes() + 4 * detours.labels.bytes())
    }
}

impl Candidates {
    fn new(problem: &Problem, trail: &mut Trail) -> Self {
        let most = match problem.is_weighted {
            true => problem.budget_of_weights().map(Budget::outer_limit),
            false => problem.max_length.map(i128::from),
        };
        let mut deviations = Self {
            detours: Detours::new(problem, trail),
            branches: Branches::default(),
            walks: Vec::new(),
            darts: Vec::new(),
            heap: BinaryHeap::new(),
            most: most.unwrap_or(FAR).min(FAR - 1),
        };
        for cell in problem.part.cells() {
            if problem.goal.is_cycles() && cell.prefix.is_empty() {
                let roots = if problem.goal.anchor().is_some() {
                    1
                } else {
                    problem.graph.vertex_count() as u32
                };
                for rank in cell.next.start..cell.next.end.min(roots) {
                    deviations.add_cell(problem, &Cell { prefix: &[rank], next: ANY });
                }
            } else if problem.goal.has_choice_of_source() && cell.prefix.is_empty() {
                for source in problem.goal.sources().iter().filter(|v| cell.next.contains(&v.0)) {
                    deviations.add_cell(problem, &Cell { prefix: &[source.0], next: ANY });
                }
            } else {
                deviations.add_cell(problem, &cell);
            }
        }
        trail.spend(16 * (deviations.walks.len() + deviations.heap.len()));
        deviations
    }

    fn add_cell(&mut self, problem: &Problem, cell: &Cell) {
        let Some(prefix) = Prefix::new(problem, cell.prefix) else { return };
        let start = prefix.start();
        let from = prefix.last();
        let graph = &problem.graph;
        self.detours.clear();
        for &v in &prefix.vertices {
            if !self.detours.is_free(v) {
                return;
            }
            self.detours.block(v);
        }
        let stages = &self.detours.stages;
        let after = |stage, &dart| stages.after(stage, dart);
        let Some(stage) = prefix.darts.iter().try_fold(stages.first(start.vertex), after) else {
            return;
        };
        let walk = self.walks.len() as u32;
        let before = self.heap.len();
        let weight: i128 = prefix.darts.iter().map(|dart| problem.reduced_worth(dart.edge())).sum();
        let at = prefix.darts.len() as u32;
        let task = |dart| Task::Try(Deviation { at, dart }.into());
        // The earliest edge of an undirected root opens nothing.
        let mut can_close =
            graph.is_directed() || problem.goal != Goal::Cycles || !prefix.darts.is_empty();
        for next in graph.leaving(from) {
            if let Some(spot) = self.detours.step(problem, start, stage, next)
                && (can_close || next.vertex == from)
                && cell.next.contains(&next.dart.edge().0)
            {
                let key =
                    weight + problem.reduced_worth(next.dart.edge()) + self.detours.least(spot);
                self.heap.push(Reverse(Entry { key, task: task(next.dart), walk }));
            }
            can_close |= next.vertex != from && start.admits(problem, next.dart.edge());
        }
        if problem.goal.may_stop_at(from)
            && stages.is_final(from, stage)
            && cell.next.contains(&(graph.edge_count() as u32))
        {
            self.heap.push(Reverse(Entry { key: weight, task: task(STOP), walk }));
        }
        if self.heap.len() > before {
            let first = self.darts.len();
            self.darts.extend(&prefix.darts);
            self.walks.push(Walked {
                first: start.vertex,
                darts: first..self.darts.len(),
                fixed: u32::MAX,
                last: Offer::BEFORE_ALL,
            });
        }
    }

    /// Finds the next path or cycle of the goal. A way counts as discarded if it crosses itself, or
    /// is short and breaks a limit. Another method may then be faster.
    fn advance(&mut self, problem: &Problem, trail: &mut Trail, result: &mut Reading) -> Finding {
        while let Some(&Reverse(entry)) = self.heap.peek()
            && entry.key <= self.most
        {
            let Entry { key, task, walk } = entry;
            let tries = if let Task::Try(attempt) = task { attempt.tries } else { 0 };
            if trail.pause_before(FIRST_EFFORT << (2 * tries)) {
                return Finding::Paused;
            }
            self.heap.pop();
            let mut has_crossed = false;
            match task {
                Task::Give(branch) | Task::Try(Attempt { branch, .. })
                    if self.branches.is_over(branch) => {}
                Task::Give(branch) => {
                    self.branches.end(branch);
                    self.push_lightest(problem, walk, trail);
                    let Walked { first, darts, .. } = &self.walks[walk as usize];
                    let darts = &self.darts[darts.clone()];
                    result.start = *first;
                    darts.strip_suffix(&[STOP]).unwrap_or(darts).clone_into(&mut result.darts);
                    return Finding::Found;
                }
                Task::Unknown => {
                    if self.push_lightest(problem, walk, trail) == Some(key) {
                        self.detours.grow_tree(problem, trail);
                    }
                }
                Task::Lightest => {
                    let deviation = self.walks[walk as usize].last.deviation;
                    self.push_lightest(problem, walk, trail);
                    has_crossed = self.work_out(problem, entry, deviation.into(), trail);
                }
                Task::Try(attempt) => has_crossed = self.work_out(problem, entry, attempt, trail),
            }
            trail.end_stretch();
            if has_crossed || std::mem::take(&mut self.detours.has_dropped_short_way) {
                return Finding::Discarded;
            }
        }
        Finding::Done
    }

    /// Puts back a deviation that the tree has not reached. It leads to a `spot`, by darts of some
    /// `weight`. If the tree cannot raise its key, that grows first.
    fn postpone(
        &mut self,
        problem: &Problem,
        entry: Entry,
        spot: u32,
        weight: i128,
        trail: &mut Trail,
    ) {
        if weight + self.detours.least(spot) <= entry.key {
            self.detours.grow_tree(problem, trail);
        }
        let key = entry.key.max(weight + self.detours.least(spot));
        self.heap.push(Reverse(Entry { key, ..entry }));
    }

    /// Puts the next lightest deviation of a result into the heap. If the tree cannot tell which
    /// that is, it returns the lower bound under which the result waits.
    fn push_lightest(&mut self, problem: &Problem, walk: u32, trail: &mut Trail) -> Option<i128> {
        let Walked { first, darts, fixed, last } = &mut self.walks[walk as usize];
        let graph = &problem.graph;
        let darts = &self.darts[darts.clone()];
        let detours = &mut self.detours;
        let start = Start::of(*first, darts);
        let mut v = *first;
        let mut stage = detours.stages.first(v);
        let mut weight = 0;
        let mut best = Offer::AFTER_ALL;
        let mut unknown = FAR;
        let mut consider = |offer| {
            if offer < best && offer > *last {
                best = offer;
            }
        };
        detours.clear();
        for (at, &taken) in (0..).zip(darts) {
            detours.block(v);
            if at >= *fixed {
                for &next in graph.outgoing(v) {
                    if next.dart != taken
                        && let Some(spot) = detours.step(problem, start, stage, next)
                    {
                        let key =
                            weight + problem.reduced_worth(next.dart.edge()) + detours.least(spot);
                        if detours.knows(spot) {
                            consider(Offer::new(key, at, next.dart));
                        } else {
                            unknown = unknown.min(key);
                        }
                    }
                }
                if taken != STOP && problem.goal.may_stop_at(v) && detours.stages.is_final(v, stage)
                {
                    consider(Offer::new(weight, at, STOP));
                }
                trail.spend(detours.stages.price() * graph.outgoing(v).len());
            }
            if taken != STOP {
                v = graph.head(taken);
                stage = detours.stages.after(stage, taken).unwrap_or(0);
                weight += problem.reduced_worth(taken.edge());
            }
        }
        trail.spend(darts.len());
        if unknown <= best.weight && unknown < FAR {
            self.heap.push(Reverse(Entry { key: unknown, task: Task::Unknown, walk }));
            return Some(unknown);
        }
        *last = best;
        if best.weight <= self.most {
            self.heap.push(Reverse(Entry { key: best.weight, task: Task::Lightest, walk }));
        }
        None
    }

    /// Looks for the lightest result of a deviation, and puts it or a better bound into the heap.
    /// Says whether the search had to branch.
    fn work_out(
        &mut self,
        problem: &Problem,
        entry: Entry,
        attempt: Attempt,
        trail: &mut Trail,
    ) -> bool {
        let Attempt { deviation: Deviation { at, dart }, branch, tries } = attempt;
        let begin = self.darts.len();
        let Walked { first, darts: Range { start: kept, .. }, .. } =
            self.walks[entry.walk as usize];
        self.darts.extend_from_within(kept..kept + at as usize);
        self.darts.push(dart);
        let (from, weight) = self.block_prefix(problem, first, begin, branch);
        trail.spend(self.detours.stages.price() * (8 + at as usize));
        let start = Start::of(first, &self.darts[begin..]);
        let effort = FIRST_EFFORT << (2 * tries);
        let outcome = if dart == STOP {
            Detour::Found(0)
        } else if self.detours.knows(from) {
            let task = Unfinished { start, begin, from, effort };
            self.detours.finish(problem, task, &mut self.darts, trail)
        } else {
            self.postpone(
                problem,
                Entry { task: Task::Try(attempt), ..entry },
                from,
                weight,
                trail,
            );
            Detour::Impossible
        };
        let mut retry = |rest, attempt| {
            self.heap.push(Reverse(Entry {
                key: weight + rest,
                task: Task::Try(attempt),
                ..entry
            }));
        };
        match outcome {
            Detour::Found(rest) => {
                let walk = self.walks.len() as u32;
                self.heap.push(Reverse(Entry {
                    key: weight + rest,
                    task: Task::Give(branch),
                    walk,
                }));
                self.walks.push(Walked {
                    first,
                    darts: begin..self.darts.len(),
                    fixed: at + 1,
                    last: Offer::BEFORE_ALL,
                });
                return false;
            }
            Detour::AtLeast(rest) => retry(rest, Attempt { tries: tries + 1, ..attempt }),
            Detour::Crossed(rest, spots) => {
                for branch in self.branches.fork(branch, spots) {
                    retry(rest, Attempt { branch, ..attempt });
                }
            }
            Detour::Impossible => {}
        }
        self.darts.truncate(begin);
        matches!(outcome, Detour::Crossed(..))
    }

    /// Blocks the walk of the darts from `begin` on, and bars what a branch bars. Returns the spot
    /// at which that walk ends, and its weight.
    #[inline]
    fn block_prefix(
        &mut self,
        problem: &Problem,
        first: Vertex,
        begin: usize,
        branch: Branch,
    ) -> (u32, i128) {
        let Self { detours, branches, darts, .. } = self;
        detours.clear();
        let mut spot = detours.stages.spot(first, detours.stages.first(first));
        let mut weight = 0;
        for &dart in darts[begin..].iter().filter(|&&dart| dart != STOP) {
            detours.block(detours.stages.at(spot).0);
            spot = detours.stages.spot_after(problem, spot, dart);
            weight += problem.reduced_worth(dart.edge());
        }
        for barred in branches.barred(branch) {
            detours.bar(barred);
        }
        (spot, weight)
    }
}

//! The lightest results, each of which deviates from an earlier one (Yen, 1971).
//!
//! A *deviation* is a prefix of a result that was given, and one step off it. The deviations share
//! out all other results among them (Lawler, 1972). Each waits in a heap under a lower bound, and
//! is worked out only when it comes to the top (Al Zoobi, Coudert and Nisse's postponed node
//! classification). Of each result, only the lightest deviation that is left is in the heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::Ranked;
use super::detour::{Detours, Outcome};
use super::tree::{FAR, STOP};
use crate::graph::{Dart, Vertex};
use crate::query::{Cell, Goal, Prefix, Query, Start};
use crate::work::{Step, Trail};

/// The steps of a first try at a detour. Each further one gets four times as many.
const FIRST_EFFORT: usize = 96;

/// A deviation: its weight by the tree, its place on the walk, and its dart.
type Deviation = (i128, u32, Dart);
const BEFORE_ALL: Deviation = (-1, 0, STOP);

/// A result, or the prefix of a cell.
struct Walked {
    first: Vertex,
    darts: Range<usize>,
    /// Its deviations leave it after at least so many darts.
    fixed: u32,
    /// The last deviation that it has put into the heap.
    last: Deviation,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// The walk is a result, and the key its weight.
    Give,
    /// A deviation that is the lightest left of its walk.
    Lightest,
    /// Any other, with the number of tries that it has had.
    Deviation(u32, Dart, u8),
    /// The tree does not yet tell which deviation of the walk is the lightest.
    Unknown,
}

pub struct Deviations {
    detours: Detours,
    walks: Vec<Walked>,
    darts: Vec<Dart>,
    heap: BinaryHeap<Reverse<(i128, Task, u32)>>,
    /// No result is heavier than this.
    most: i128,
    /// Weights here are reduced by potentials if any is negative. A result weighs this much more.
    shift: i128,
}

impl Deviations {
    pub fn new(query: &Query, trail: &mut Trail) -> Self {
        let most = query
            .weights()
            .zip(query.max_weight)
            .map(|(weights, budget)| weights.most_within(budget));
        let (detours, most) = (Detours::new(query, trail), most.unwrap_or(FAR).min(FAR - 1));
        let shift =
            match (query.is_signed().then(|| query.graph.potentials()).flatten(), &query.goal) {
                (Some(potentials), Goal::Paths(source, targets)) => {
                    potentials.of_vertices[targets[0]] - potentials.of_vertices[*source]
                }
                _ => 0,
            };
        let mut deviations = Self {
            detours,
            walks: Vec::new(),
            darts: Vec::new(),
            heap: BinaryHeap::new(),
            most,
            shift,
        };
        for cell in query.part.cells() {
            if query.is_cycles() && cell.prefix.is_empty() {
                let roots =
                    if query.anchor().is_some() { 1 } else { query.graph.vertex_count() as u32 };
                for rank in cell.next.start..cell.next.end.min(roots) {
                    deviations.add_cell(query, &Cell { prefix: &[rank], next: 0..u32::MAX });
                }
            } else if query.has_origin() && cell.prefix.is_empty() {
                for source in query.sources().iter().filter(|v| cell.next.contains(&v.0)) {
                    deviations.add_cell(query, &Cell { prefix: &[source.0], next: 0..u32::MAX });
                }
            } else {
                deviations.add_cell(query, &cell);
            }
        }
        deviations
    }

    /// Vectors double, so as much may be wanted as they hold.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.darts) + 48 * self.heap.len() + size_of_val(&*self.walks))
    }

    fn add_cell(&mut self, query: &Query, cell: &Cell) {
        let Some(prefix) = Prefix::new(query, cell.prefix) else { return };
        let (start, from, graph) = (prefix.start(), prefix.last(), &query.graph);
        self.detours.clear();
        for &v in &prefix.vertices {
            if !self.detours.is_free(v) {
                return;
            }
            self.detours.block(v);
        }
        let (walk, before) = (self.walks.len() as u32, self.heap.len());
        let weight: i128 = prefix.darts.iter().map(|dart| query.reduced_worth(dart.edge())).sum();
        let task = |dart| Task::Deviation(prefix.darts.len() as u32, dart, 0);
        // The earliest edge of an undirected root opens nothing.
        let mut can_close =
            graph.is_directed() || query.goal != Goal::Cycles || !prefix.darts.is_empty();
        for next in graph.leaving(from).filter(|&next| self.detours.allows(query, start, next)) {
            if (can_close || next.vertex == from) && cell.next.contains(&next.dart.edge().0) {
                let key = weight
                    + query.reduced_worth(next.dart.edge())
                    + self.detours.least(next.vertex);
                self.heap.push(Reverse((key, task(next.dart), walk)));
            }
            can_close |= next.vertex != from;
        }
        if query.may_stop_at(from) && cell.next.contains(&(graph.edge_count() as u32)) {
            self.heap.push(Reverse((weight, task(STOP), walk)));
        }
        if self.heap.len() > before {
            let first = self.darts.len();
            self.darts.extend(&prefix.darts);
            self.walks.push(Walked {
                first: start.vertex,
                darts: first..self.darts.len(),
                fixed: u32::MAX,
                last: BEFORE_ALL,
            });
        }
    }

    /// Finds the next path or cycle of the goal. The caller must test it against the conditions.
    pub fn advance(&mut self, query: &Query, trail: &mut Trail, result: &mut Ranked) -> Step {
        while let Some(&Reverse((key, task, walk))) =
            self.heap.peek().filter(|top| top.0.0 <= self.most)
        {
            let effort = if let Task::Deviation(.., tries) = task {
                FIRST_EFFORT << (2 * tries)
            } else {
                FIRST_EFFORT
            };
            if trail.pause_before(effort) {
                return Step::Paused;
            }
            self.heap.pop();
            match task {
                Task::Give => {
                    self.push_lightest(query, walk, trail);
                    let Walked { first, darts, .. } = &self.walks[walk as usize];
                    let darts = self.darts[darts.clone()]
                        .strip_suffix(&[STOP])
                        .unwrap_or(&self.darts[darts.clone()]);
                    (result.weight, result.start) = (key + self.shift, *first);
                    darts.clone_into(&mut result.darts);
                    return Step::Found;
                }
                Task::Unknown => {
                    if self.push_lightest(query, walk, trail) == Some(key) {
                        self.detours.tree.iter_mut().for_each(|tree| tree.grow(query, trail));
                    }
                }
                Task::Deviation(at, dart, tries)
                    if dart != STOP && !self.detours.knows(query.graph.head(dart)) =>
                {
                    let prefix =
                        &self.darts[self.walks[walk as usize].darts.clone()][..at as usize];
                    let weight: i128 = prefix
                        .iter()
                        .chain([&dart])
                        .map(|dart| query.reduced_worth(dart.edge()))
                        .sum();
                    if weight + self.detours.least(query.graph.head(dart)) <= key {
                        self.detours.tree.iter_mut().for_each(|tree| tree.grow(query, trail));
                    }
                    let key = key.max(weight + self.detours.least(query.graph.head(dart)));
                    self.heap.push(Reverse((key, Task::Deviation(at, dart, tries), walk)));
                    trail.spend(1 + at as usize);
                }
                Task::Lightest => {
                    let (_, at, dart) = self.walks[walk as usize].last;
                    self.push_lightest(query, walk, trail);
                    self.work_out(query, walk, (at, dart, 0), trail);
                }
                Task::Deviation(at, dart, tries) => {
                    self.work_out(query, walk, (at, dart, tries), trail)
                }
            }
            trail.end_stretch();
        }
        Step::Done
    }

    /// Puts the next lightest deviation of a result into the heap. If the tree cannot tell which
    /// that is, it returns the lower bound under which the result waits.
    fn push_lightest(&mut self, query: &Query, walk: u32, trail: &mut Trail) -> Option<i128> {
        let Walked { first, darts, fixed, last } = &mut self.walks[walk as usize];
        let (graph, darts, detours) = (&query.graph, &self.darts[darts.clone()], &mut self.detours);
        let start = Start::of(*first, darts);
        let (mut v, mut weight, mut best, mut unknown) = (*first, 0, (FAR, 0, STOP), FAR);
        let mut offer = |deviation| {
            if deviation < best && deviation > *last {
                best = deviation;
            }
        };
        detours.clear();
        for (at, &taken) in (0..).zip(darts) {
            detours.block(v);
            if at >= *fixed {
                for &next in graph.outgoing(v) {
                    if next.dart != taken && detours.allows(query, start, next) {
                        let key = weight
                            + query.reduced_worth(next.dart.edge())
                            + detours.least(next.vertex);
                        if detours.knows(next.vertex) {
                            offer((key, at, next.dart))
                        } else {
                            unknown = unknown.min(key)
                        }
                    }
                }
                if taken != STOP && query.may_stop_at(v) {
                    offer((weight, at, STOP));
                }
                trail.spend(graph.outgoing(v).len());
            }
            if taken != STOP {
                (v, weight) = (graph.head(taken), weight + query.reduced_worth(taken.edge()));
            }
        }
        trail.spend(darts.len());
        if unknown <= best.0 && unknown < FAR {
            self.heap.push(Reverse((unknown, Task::Unknown, walk)));
            return Some(unknown);
        }
        *last = best;
        self.heap.extend((best.0 <= self.most).then_some(Reverse((best.0, Task::Lightest, walk))));
        None
    }

    /// Looks for the lightest result of a deviation, and puts it or a better bound into the heap.
    fn work_out(
        &mut self,
        query: &Query,
        walk: u32,
        (at, dart, tries): (u32, Dart, u8),
        trail: &mut Trail,
    ) {
        let (graph, own) = (&query.graph, self.darts.len());
        let (first, kept) =
            (self.walks[walk as usize].first, self.walks[walk as usize].darts.start);
        self.darts.extend_from_within(kept..kept + at as usize);
        self.darts.push(dart);
        self.detours.clear();
        let (mut from, mut weight) = (first, 0);
        for &dart in self.darts[own..].iter().filter(|&&dart| dart != STOP) {
            self.detours.block(from);
            (from, weight) = (graph.head(dart), weight + query.reduced_worth(dart.edge()));
        }
        trail.spend(8 + at as usize);
        let (start, effort) = (Start::of(first, &self.darts[own..]), FIRST_EFFORT << (2 * tries));
        let outcome = if dart == STOP {
            Outcome::Found(0)
        } else {
            self.detours.finish(query, start, from, effort, &mut self.darts, trail)
        };
        match outcome {
            Outcome::Found(rest) => {
                self.heap.push(Reverse((weight + rest, Task::Give, self.walks.len() as u32)));
                return self.walks.push(Walked {
                    first,
                    darts: own..self.darts.len(),
                    fixed: at + 1,
                    last: BEFORE_ALL,
                });
            }
            Outcome::AtLeast(rest) => {
                self.heap.push(Reverse((weight + rest, Task::Deviation(at, dart, tries + 1), walk)))
            }
            Outcome::Impossible => {}
        }
        self.darts.truncate(own);
    }
}

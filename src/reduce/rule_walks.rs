//! The edges that a walk from a first edge can get to, if it keeps the changes and the spreads.
//!
//! This is a breadth-first search from event to event. One column is its *index*: the events that
//! can follow are a range of those at a vertex, in order of that. Where rules are strict, it dies
//! out after a few steps, and the first edge needs no search for results. If it gets to the end, a
//! search back from there keeps the events that lie on the way.

use std::ops::Range;
use std::sync::Arc;

use super::exits::{Exit, Exits};
use super::problem::Problem;
use crate::graph::{Column, Dart, Edge, Interval, Vertex};
use crate::query::{Change, Class, Classes, Spread, Step};
use crate::work::Trail;

/// A search may take so many steps, and beyond those as many as a first edge has taken in the mean
/// where it was given up.
const LEAST_PATIENCE: u64 = 1 << 8;
const MOST_PATIENCE: u64 = 1 << 22;
/// The steps of finding the events at a vertex.
const LOOK_UP: u64 = 6;
/// So many are compared with a demand in one step.
const EXITS_PER_STEP: u64 = 4;

pub struct RuleWalks {
    problem: Problem,
    /// Its demands are what the last edge asks of the next, one for each change that is not on the
    /// index, and then what the first edge asks of each other edge.
    exits: Exits,
    index: Arc<Column>,
    step: Option<Step>,
    /// Those on the index, and the others.
    changes: [Vec<Arc<Change>>; 2],
    /// Likewise.
    spreads: [Vec<Spread>; 2],
    /// The events that were reached, in that order.
    reached: Vec<Exit>,
    /// In the search back: those that are not known to lead to the end, in order of head.
    doubtful: Vec<(Exit, bool)>,
    /// For each vertex: the last search that came to it, and some places among its events that it
    /// has looked at.
    covered: Vec<(u32, Range<usize>)>,
    searches: u32,
    failures: u64,
    steps: u64,
}

/// What a search knows of the results of its first edge.
#[derive(Clone, Copy)]
struct Course {
    first: Edge,
    root: Vertex,
    head: Vertex,
    /// Where they must end, unless they can end at several vertices.
    end: Option<Vertex>,
    /// They have no vertex below this.
    lowest: Vertex,
    /// The values in the index that are near enough to the first.
    frame: Interval,
}

impl RuleWalks {
    /// `None` without such rules. If the problem has a step, the timeline is that of the step.
    pub fn new(problem: &Problem) -> Option<Self> {
        let Problem { graph, conditions, .. } = problem;
        if !conditions.classes().has_any_of(Classes::of(&[Class::Changes, Class::Spreads])) {
            return None;
        }
        let step = conditions.step();
        let of_changes = conditions.changes().map(|change| &change.column);
        let of_spreads = conditions.spreads().map(|spread| &spread.column);
        let index =
            step.map(|step| &step.column).into_iter().chain(of_changes).chain(of_spreads).next()?;
        let timeline = step.map_or_else(|| index.timeline(graph), |step| problem.timeline(step));
        let (changes, other_changes): (Vec<_>, Vec<_>) =
            conditions.changes().cloned().partition(|change| Arc::ptr_eq(&change.column, index));
        let spreads = conditions.spreads().chain(conditions.window()).cloned();
        let (spreads, other_spreads): (Vec<_>, Vec<_>) =
            spreads.partition(|spread| Arc::ptr_eq(&spread.column, index));
        let columns = other_changes.iter().map(|change| &change.column);
        let columns = columns.chain(other_spreads.iter().map(|spread| &spread.column));
        Some(Self {
            problem: problem.clone(),
            exits: Exits::new(problem, timeline, columns.collect()),
            index: Arc::clone(index),
            step: step.cloned(),
            changes: [changes, other_changes],
            spreads: [spreads, other_spreads],
            reached: Vec::new(),
            doubtful: Vec::new(),
            covered: vec![(0, 0..0); graph.vertex_count()],
            searches: 0,
            failures: 0,
            steps: 0,
        })
    }

    /// Finds all events that the results of a first edge can use, and more. Says whether that took
    /// few enough steps.
    pub fn find(&mut self, first: Dart, trail: &mut Trail) -> bool {
        let others = trail.steps.saturating_sub(self.steps);
        let patience = (LEAST_PATIENCE + others / (self.failures + 1)).min(MOST_PATIENCE);
        let before = self.steps;
        self.reached.clear();
        let course = self.set_out(first);
        let has_end = self.search(course, before + patience);
        match (has_end, course.end) {
            (None, _) => self.failures += 1,
            (Some(false), _) => self.reached.clear(),
            (Some(true), Some(end)) => self.search_back(end, self.steps + patience),
            (Some(true), None) => {}
        }
        self.steps += std::mem::take(&mut self.exits.steps);
        trail.steps += self.steps - before;
        has_end.is_some()
    }

    /// The positions of the events that were found.
    pub fn positions(&self) -> impl Iterator<Item = u32> {
        self.reached.iter().map(|exit| exit.position)
    }

    pub fn edges(&self) -> Vec<Edge> {
        self.reached.iter().map(|exit| exit.edge).collect()
    }

    fn set_out(&mut self, first: Dart) -> Course {
        let Problem { graph, goal, readings, .. } = &self.problem;
        let root = graph.tail(first);
        let around = |spread: &Spread| spread.around(spread.column.time(first.edge()));
        let [on_index, others] = &self.spreads;
        self.searches += 1;
        for (demand, spread) in self.exits.demands[self.changes[1].len()..].iter_mut().zip(others) {
            demand.allowed = around(spread);
        }
        let only_target = goal.targets().first().copied().filter(|_| !goal.passes_targets());
        let starts_lowest = readings.as_ref().is_some_and(|readings| readings.are_all_alike());
        Course {
            first: first.edge(),
            root,
            head: graph.head(first),
            end: if goal.is_cycles() { Some(root) } else { only_target },
            lowest: if starts_lowest { root } else { Vertex(0) },
            frame: on_index.iter().map(around).fold(Interval::ALL, Interval::and),
        }
    }

    /// Whether a walk gets to an end, or `None` once the steps pass a `deadline`.
    fn search(&mut self, course: Course, deadline: u64) -> Option<bool> {
        let most = self.problem.longest();
        let mut has_end = course.end.is_none();
        has_end |= self.go_on(course, course.first, course.head, most <= 2);
        let mut done = 0;
        // Each round gives the walks one more edge.
        for length in 3..=most {
            let end = self.reached.len();
            if done == end {
                break;
            }
            for place in done..end {
                let Exit { to, edge, .. } = self.reached[place];
                if Some(to) != course.end {
                    has_end |= self.go_on(course, edge, to, length == most);
                }
                if self.steps > deadline {
                    return None;
                }
            }
            done = end;
        }
        Some(has_end)
    }

    /// Reaches the events at `v` that can follow an edge, and says whether a new one is at the end.
    #[inline]
    fn go_on(&mut self, course: Course, last: Edge, v: Vertex, must_end: bool) -> bool {
        let allowed = course.frame.and(self.ask_after(last));
        let places = self.exits.out_of(&self.problem, v, allowed);
        let mut has_end = false;
        // What another edge has ruled out by another column, this one may allow.
        let unseen = if self.changes[1].is_empty() {
            uncover(&mut self.covered[v], self.searches, places)
        } else {
            [places, 0..0]
        };
        for mut places in unseen {
            self.steps += places.len() as u64 / EXITS_PER_STEP;
            while let Some(place) = self.exits.next_allowed(&mut places) {
                let exit = &mut self.exits.all[place];
                let is_end = Some(exit.to) == course.end;
                let is_behind = [course.root, course.head, v].contains(&exit.to);
                let is_late = must_end && course.end.is_some();
                let may_pass = !is_behind && !is_late && exit.to >= course.lowest;
                self.steps += 1;
                if exit.search != self.searches && exit.edge != course.first && (is_end || may_pass)
                {
                    exit.search = self.searches;
                    self.reached.push(*exit);
                    has_end |= is_end;
                }
            }
        }
        self.steps += LOOK_UP;
        has_end
    }

    /// Keeps the events from which a walk goes on to the end, or all once the steps pass a
    /// `deadline`.
    fn search_back(&mut self, end: Vertex, deadline: u64) {
        let mut doubtful = std::mem::take(&mut self.doubtful);
        let others = self.reached.extract_if(.., |exit| exit.to != end);
        doubtful.extend(others.map(|exit| (exit, true)));
        doubtful.sort_unstable_by_key(|(exit, _)| exit.to);
        self.steps += 2 * doubtful.len() as u64;
        let mut done = 0;
        while let Some(&next) = self.reached.get(done) {
            done += 1;
            let v = self.exits.timeline.events[next.position as usize].from;
            let start = doubtful.partition_point(|(exit, _)| exit.to < v);
            let into = doubtful[start..].iter_mut().take_while(|(exit, _)| exit.to == v);
            for (last, is_doubtful) in into {
                self.steps += 1;
                if *is_doubtful && self.can_follow(last.edge, next.edge) {
                    *is_doubtful = false;
                    self.reached.push(*last);
                }
            }
            if self.steps > deadline {
                let left = doubtful.iter().filter(|(_, is_doubtful)| *is_doubtful);
                self.reached.extend(left.map(|(exit, _)| exit));
                break;
            }
        }
        doubtful.clear();
        self.doubtful = doubtful;
    }

    #[inline]
    fn can_follow(&mut self, last: Edge, next: Edge) -> bool {
        self.ask_after(last).has(self.index.time(next))
            && self.exits.demands.iter().all(|demand| demand.allowed.has(demand.column.time(next)))
    }

    /// Sets the demands of an edge on the next, and returns that on the index.
    #[inline]
    fn ask_after(&mut self, edge: Edge) -> Interval {
        let [on_index, others] = &self.changes;
        for (demand, change) in self.exits.demands.iter_mut().zip(others) {
            demand.allowed = change.after(change.column.time(edge));
        }
        let value = self.index.time(edge);
        let by_step = |step: &Step| Interval { least: value + step.gap(), most: step.until(value) };
        let allowed = self.step.as_ref().map_or(Interval::ALL, by_step);
        on_index.iter().fold(allowed, |allowed, change| allowed.and(change.after(value)))
    }
}

/// The parts of some places that a search has not covered, which it now has.
#[inline]
fn uncover(
    covered: &mut (u32, Range<usize>),
    search: u32,
    places: Range<usize>,
) -> [Range<usize>; 2] {
    let (last_search, known) = covered.clone();
    if last_search != search || places.end < known.start || known.end < places.start {
        *covered = (search, places.clone());
        return [places, 0..0];
    }
    covered.1 = places.start.min(known.start)..places.end.max(known.end);
    [covered.1.start..known.start, known.end..covered.1.end]
}

//! The edges that a walk from a first edge can get to, if it keeps the changes and the spreads.
//!
//! This is a breadth-first search from event to event. One column is its *index*: the events that
//! can follow are a range of those at a vertex, in order of that. Where rules are strict, it dies
//! out after a few steps, and the first edge needs no search for results.

use std::ops::Range;
use std::sync::Arc;

use super::problem::Problem;
use crate::graph::{Column, Dart, Edge, Event, Interval, Timeline, Vertex};
use crate::query::{Change, Class, Classes, Spread, Step};
use crate::work::Trail;

/// A search may take so many steps, and beyond those as many as a first edge has taken in the mean
/// where it was given up.
const LEAST_PATIENCE: u64 = 1 << 8;
const MOST_PATIENCE: u64 = 1 << 22;
/// The steps of finding the events at a vertex.
const LOOK_UP: u64 = 6;

/// The values that an edge may have in a column.
struct Demand {
    column: Arc<Column>,
    allowed: Interval,
}

pub struct RuleWalks {
    problem: Problem,
    timeline: Arc<Timeline>,
    index: Arc<Column>,
    step: Option<Step>,
    /// Those on the index, and the others.
    changes: [Vec<Arc<Change>>; 2],
    spreads: Vec<Spread>,
    /// What the first edge asks of each other edge, and then what the last edge asks of the next.
    demands: Vec<Demand>,
    /// The positions of the events that were reached, in that order.
    pub reached: Vec<u32>,
    is_reached: Vec<bool>,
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
        let changes = conditions.changes().cloned().partition(|it| Arc::ptr_eq(&it.column, index));
        let spreads: Vec<Spread> =
            conditions.spreads().chain(conditions.window()).cloned().collect();
        Some(Self {
            problem: problem.clone(),
            timeline: Arc::clone(timeline),
            index: Arc::clone(index),
            step: step.cloned(),
            changes: changes.into(),
            spreads,
            demands: Vec::new(),
            reached: Vec::new(),
            is_reached: vec![false; timeline.len() as usize],
            covered: vec![(0, 0..0); graph.vertex_count()],
            searches: 0,
            failures: 0,
            steps: 0,
        })
    }

    /// Fills `reached` with all events that the results of a first edge can use, and more. Says
    /// whether that took few enough steps.
    pub fn find(&mut self, first: Dart, trail: &mut Trail) -> bool {
        let others = trail.steps.saturating_sub(self.steps);
        let patience = (LEAST_PATIENCE + others / (self.failures + 1)).min(MOST_PATIENCE);
        let before = self.steps;
        self.reached.clear();
        let course = self.set_out(first);
        let has_end = self.search(course, before + patience);
        for &position in &self.reached {
            self.is_reached[position as usize] = false;
        }
        if has_end == Some(false) {
            self.reached.clear();
        }
        self.failures += u64::from(has_end.is_none());
        trail.steps += self.steps - before;
        has_end.is_some()
    }

    /// The edges of those events.
    pub fn edges(&self) -> Vec<Edge> {
        self.reached.iter().map(|&position| self.timeline.darts[position as usize].edge()).collect()
    }

    fn set_out(&mut self, first: Dart) -> Course {
        let Problem { graph, goal, readings, .. } = &self.problem;
        let root = graph.tail(first);
        let mut frame = Interval::ALL;
        self.searches += 1;
        self.demands.clear();
        for spread in &self.spreads {
            let allowed = spread.around(spread.column.time(first.edge()));
            if Arc::ptr_eq(&spread.column, &self.index) {
                frame = frame.and(allowed);
            } else {
                self.demands.push(Demand { column: Arc::clone(&spread.column), allowed });
            }
        }
        let of_change = |change: &Arc<Change>| Demand {
            column: Arc::clone(&change.column),
            allowed: Interval::ALL,
        };
        self.demands.extend(self.changes[1].iter().map(of_change));
        let only_target = goal.targets().first().copied().filter(|_| !goal.passes_targets());
        let starts_lowest = readings.as_ref().is_some_and(|readings| readings.are_all_alike());
        Course {
            first: first.edge(),
            root,
            head: graph.head(first),
            end: if goal.is_cycles() { Some(root) } else { only_target },
            lowest: if starts_lowest { root } else { Vertex(0) },
            frame,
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
                let position = self.reached[place] as usize;
                let v = self.timeline.events[position].to;
                if Some(v) != course.end {
                    has_end |=
                        self.go_on(course, self.timeline.darts[position].edge(), v, length == most);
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
        let (all, places) = self.timeline.out_of(v, allowed);
        let known = self.reached.len();
        let mut has_end = false;
        // What another edge has ruled out by another column, this one may allow.
        let unseen = if self.changes[1].is_empty() {
            uncover(&mut self.covered[v], self.searches, places)
        } else {
            [places, 0..0]
        };
        for places in unseen {
            self.steps += places.len() as u64;
            for &position in &all[places] {
                let Event { to, .. } = self.timeline.events[position as usize];
                let is_end = Some(to) == course.end;
                if must_end && !is_end && course.end.is_some() {
                    continue;
                }
                let edge = self.timeline.darts[position as usize].edge();
                let is_met = |demand: &Demand| demand.allowed.has(demand.column.time(edge));
                let is_behind = [course.root, course.head, v].contains(&to) || to < course.lowest;
                if self.demands.iter().all(is_met)
                    && (is_end || !is_behind)
                    && !self.is_reached[position as usize]
                    && edge != course.first
                    && !self.problem.avoids(edge)
                {
                    self.is_reached[position as usize] = true;
                    self.reached.push(position);
                    has_end |= is_end;
                }
            }
        }
        self.steps += LOOK_UP + (self.reached.len() - known) as u64;
        has_end
    }

    /// Sets the demands of an edge on the next, and returns that on the index.
    #[inline]
    fn ask_after(&mut self, edge: Edge) -> Interval {
        let [on_index, others] = &self.changes;
        for (demand, change) in self.demands.iter_mut().rev().zip(others.iter().rev()) {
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

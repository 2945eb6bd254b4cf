//! What a query with a step asks of each walk, in terms of its timeline.

use std::ops::Range;
use std::sync::Arc;

use crate::distance::UNREACHED;
use crate::graph::{Event, Time, Timeline, Vertex};
use crate::query::{Class, Spread, Step};
use crate::reduce::Problem;

pub struct Rules {
    pub problem: Problem,
    pub timeline: Arc<Timeline>,
    pub step: Step,
    pub window: Option<Spread>,
    pub is_cycles: bool,
    /// The most edges of a result.
    pub most: u32,
    /// If paths may pass a target: whether each vertex is one.
    is_target: Vec<bool>,
}

/// A first edge.
#[derive(Clone, Default)]
pub struct Opening {
    pub position: u32,
    pub root: Vertex,
    pub head: Vertex,
    /// Where its results must end, unless they can end at several vertices.
    pub end: Option<Vertex>,
    /// The positions that its other edges can have.
    pub window: Range<u32>,
}

impl Rules {
    pub fn new(problem: &Problem) -> Self {
        let Problem { graph, goal, conditions, .. } = problem;
        let step = conditions.step().expect("the query has a step").clone();
        let mut is_target = Vec::new();
        if goal.passes_targets() {
            is_target.resize(graph.vertex_count(), false);
            for &v in goal.targets() {
                is_target[v] = true;
            }
        }
        Self {
            problem: problem.clone(),
            timeline: Arc::clone(problem.timeline(&step)),
            step,
            window: conditions.window().cloned(),
            is_cycles: goal.is_cycles(),
            most: problem.max_length.unwrap_or(UNREACHED),
            is_target,
        }
    }

    #[inline]
    pub fn event(&self, position: u32) -> Event {
        self.timeline.events[position as usize]
    }

    /// The first position that can follow an event, and the end of those that it can follow.
    #[inline]
    pub fn around(&self, event: Event) -> [u32; 2] {
        let [start, end] = event.ties;
        if self.step.is_strict { [end, start] } else { [start, end] }
    }

    /// The latest time of an event that can follow this one.
    #[inline]
    pub fn until(&self, position: u32) -> Time {
        if self.step.max.is_none() {
            return Time::MAX;
        }
        self.step.until(self.timeline.times[position as usize])
    }

    #[inline]
    pub fn is_avoided(&self, position: u32) -> bool {
        self.problem.conditions.has(Class::Avoided)
            && self.problem.avoids(self.timeline.darts[position as usize].edge())
    }

    #[inline]
    pub fn is_target(&self, v: Vertex) -> bool {
        self.is_target.get(v.0 as usize) == Some(&true)
    }

    /// The one vertex at which the results from a root end, if there is one.
    #[inline]
    pub fn end_from(&self, root: Vertex) -> Option<Vertex> {
        if self.is_cycles {
            Some(root)
        } else {
            self.is_target.is_empty().then(|| self.targets()[0])
        }
    }

    #[inline]
    pub fn is_end(&self, opening: &Opening, v: Vertex) -> bool {
        opening.end == Some(v) || self.is_target(v)
    }

    pub fn targets(&self) -> &[Vertex] {
        self.problem.goal.targets()
    }

    pub fn has_bounds(&self) -> bool {
        self.problem.max_length.is_some() || self.step.max.is_some()
    }
}

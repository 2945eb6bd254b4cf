//! Times and patterns, which depend on where a result starts and which way it goes: on its
//! *reading*.
//!
//! A path is read from its source. A cycle can be read from any of its vertices, and without
//! directions either way round, and so can a path of `all_paths` from either end. It is a result if
//! one reading meets the conditions. It is listed in the first such reading, in order of first
//! vertex, then of second vertex, and then of first edge.
//!
//! Stored parts are built on that order, and on these keys. With times, a result's key is the
//! position of its first event in the `Timeline`. Else, if it has several readings, the key is its
//! first dart. Paths without an edge come after all others.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::{Goal, Pattern, Query, Stop, TooLarge, TypePattern};
use crate::graph::{Dart, Graph, Number, Time, Vertex};

/// How the times of a result must follow each other.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// Whether each edge must be later than the one before, and not just no earlier.
    pub is_strict: bool,
    /// The most time from the first edge to the last.
    pub window: Option<Number>,
    /// The most time from one edge to the next.
    pub wait: Option<Number>,
}

impl Timing {
    /// The least step from one time to the next.
    #[inline]
    pub(crate) fn gap(&self) -> Time {
        self.is_strict.into()
    }
}

/// The conditions on how results read.
pub struct Readings {
    pub(crate) timing: Option<Timing>,
    pub(crate) pattern: Option<Arc<Pattern>>,
    /// True for `all_paths`. It is then the paths of one edge or more from all vertices to all.
    pub(crate) is_all_paths: bool,
}

impl Readings {
    /// The conditions on the cycles of a graph, or else on its paths, if any are left. A pattern
    /// that tells no types apart is only a bound on length, and those lengths are returned too.
    /// `timing` is for a graph that has times, and the patterns are those of its nodes and of its
    /// edges.
    pub fn new(
        graph: &Arc<Graph>,
        is_cycles: bool,
        timing: Timing,
        mut patterns: [Option<&TypePattern>; 2],
    ) -> Result<(Option<Self>, RangeInclusive<u32>), TooLarge> {
        let (mut least, mut most) = (0, u32::MAX);
        for (pattern, more) in patterns.iter_mut().zip([u32::from(!is_cycles), 0]) {
            if let Some(lengths) = pattern
                .and_then(|own| own.language.as_lengths())
                .filter(|lengths| *lengths.end() >= more)
            {
                (least, most) = (
                    least.max(lengths.start().saturating_sub(more)),
                    most.min(lengths.end() - more),
                );
                *pattern = None;
            }
        }
        let pattern =
            patterns.iter().any(Option::is_some).then(|| Pattern::new(graph, is_cycles, patterns));
        let (timing, pattern) = (graph.times().map(|_| timing), pattern.transpose()?.map(Arc::new));
        let has_any = timing.is_some() || pattern.is_some();
        Ok((has_any.then_some(Self { timing, pattern, is_all_paths: false }), least..=most))
    }
}

impl Query {
    /// Only the results that read well. This comes before all other options.
    pub fn reading(mut self, readings: Readings) -> Self {
        // A cycle need not start at its anchor, which so is only a stop.
        let stop = match self.goal {
            Goal::Through(v) => Some(Stop::Vertex(v)),
            Goal::ThroughEdge(u, v) => {
                let between = self.graph.leaving(u).filter(|next| next.vertex == v);
                Some(Stop::Edges(between.map(|next| next.dart.edge()).collect()))
            }
            _ => None,
        };
        if stop.is_some() {
            self.goal = Goal::Cycles;
        }
        Self { readings: Some(readings.into()), ..self }.through(Vec::from_iter(stop))
    }

    /// Those results of `all_paths` that read well.
    pub fn all_paths_reading(graph: Arc<Graph>, readings: Readings) -> Self {
        let all = graph.all_vertices();
        let query = Self::with_goal(graph, Goal::Paths(Vertex(0), Arc::clone(&all)));
        Self { sources: Some(all), min_length: 1, ..query }
            .reading(Readings { is_all_paths: true, ..readings })
    }

    #[inline]
    pub(crate) fn timing(&self) -> Option<&Timing> {
        self.readings.as_ref()?.timing.as_ref()
    }

    #[inline]
    pub(crate) fn pattern(&self) -> Option<&Arc<Pattern>> {
        self.readings.as_ref()?.pattern.as_ref()
    }

    /// Whether a result can be read in several ways, and that matters.
    #[inline]
    pub(crate) fn has_several_readings(&self) -> bool {
        self.readings
            .as_ref()
            .is_some_and(|own| self.is_cycles() || (own.is_all_paths && !self.graph.is_directed()))
    }

    /// Whether each first edge has a search of its own, and is the whole key of its results.
    #[inline]
    pub(crate) fn goes_by_first_edge(&self) -> bool {
        self.timing().is_some() || self.has_several_readings()
    }

    /// How many such keys there are, and those of the part. The one after the last may be among
    /// them.
    pub(crate) fn first_edges(&self) -> (u32, Range<u32>) {
        let timeline = self.timing().and_then(|_| self.graph.timeline());
        let count = timeline.map_or(2 * self.graph.edge_count() as u32, |timeline| timeline.len());
        (count, self.part.ranks(count + 1))
    }

    /// The vertices that are results by themselves.
    pub(crate) fn lone_vertices(&self) -> Vec<Vertex> {
        let sources = self.sources().iter().copied().filter(|_| self.min_length == 0);
        sources.filter(|&v| self.may_stop_at(v) && self.accepts(v, &[])).collect()
    }

    /// Whether a walk reads well so far, and if it ends at a `last` vertex, whether it does as a
    /// whole.
    pub(crate) fn reads_well(
        &self,
        darts: impl Iterator<Item = Dart> + Clone,
        last: Option<Vertex>,
    ) -> bool {
        let in_time = self.timing().zip(self.graph.times()).is_none_or(|(timing, times)| {
            let mut all = darts.clone().map(|dart| times.of(dart.edge()));
            let Some(mut before) = all.next() else { return true };
            let end = times.deadline(before, timing.window);
            all.all(|time| {
                let before = std::mem::replace(&mut before, time);
                (before + timing.gap()..=end.min(times.deadline(before, timing.wait)))
                    .contains(&time)
            })
        });
        in_time
            && self.pattern().is_none_or(|pattern| {
                let is_alive = |&state: &u32| state as usize + 1 < pattern.states();
                let state = darts
                    .clone()
                    .try_fold(0, |state, dart| Some(pattern.step(state, dart)).filter(is_alive));
                state.is_some_and(|state| last.is_none_or(|v| pattern.to_end(state, v) == 0))
            })
    }

    /// The first reading of a result that reads well, if there is any `before` the one that is
    /// given.
    fn first_reading<'a>(
        &self,
        darts: &'a [Dart],
        before: bool,
    ) -> Option<impl Iterator<Item = Dart> + use<'a>> {
        let (graph, len) = (&*self.graph, darts.len());
        let reading = move |(start, is_backward): (usize, bool)| {
            (start..start + len).map(move |i| {
                if is_backward { darts[(2 * len - 1 - i) % len].reversed() } else { darts[i % len] }
            })
        };
        let place = |way| {
            reading(way).next().map(|dart| (graph.head(dart.reversed()), graph.head(dart), dart))
        };
        let (starts, ways) =
            (if self.is_cycles() { len } else { 1 }, if graph.is_directed() { 1 } else { 2 });
        let (mut first, mut least) = (None, place((0, false)).filter(|_| before));
        for way in [false, true]
            .into_iter()
            .take(ways)
            .flat_map(|is_backward| (0..starts).map(move |start| (start, is_backward)))
        {
            let last = || reading(way).next_back().map(|dart| graph.head(dart));
            if (least.is_none() || place(way) < least) && self.reads_well(reading(way), last()) {
                (first, least) = (Some(way), place(way));
            }
        }
        first.map(reading)
    }

    /// Whether a result that reads well is listed in this reading.
    #[inline]
    pub(crate) fn is_first_reading(&self, darts: &[Dart]) -> bool {
        let time = |dart: Option<&Dart>| Some(self.graph.times()?.of(dart?.edge()));
        // Once time has passed, no other reading respects it. But an undirected cycle with just two
        // times has a mirror image, which goes through the edges of each time the other way.
        let [first, last] = [darts.first(), darts.last()].map(time);
        let has_mirror = || {
            self.is_cycles()
                && !self.graph.is_directed()
                && darts.iter().all(|dart| [first, last].contains(&time(Some(dart))))
        };
        !self.has_several_readings()
            || (first != last && !has_mirror())
            || self.first_reading(darts, true).is_none()
    }

    /// Turns a result to the reading in which it is listed.
    pub(crate) fn turn_to_first_reading(&self, darts: &mut Vec<Dart>) {
        if let Some(first) = self.first_reading(darts, false).map(Vec::from_iter) {
            *darts = first;
        }
    }
}

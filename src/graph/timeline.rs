//! The edges of a graph in order of time. Each way to walk an edge is an *event*, and is known by
//! its position in that order.

use std::ops::Range;

use super::adjacency::Adjacency;
use super::csr::Csr;
use super::ids::{Dart, Direction, Edge, Vertex};

/// A value of a column, as an integer that has the same order. No edge has the least or the
/// greatest.
pub type Time = i64;

/// The values from one to another, both included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interval {
    pub least: Time,
    pub most: Time,
}

impl Interval {
    pub const ALL: Self = Self { least: Time::MIN, most: Time::MAX };

    #[inline]
    pub fn has(self, time: Time) -> bool {
        (self.least <= time) & (time <= self.most)
    }

    /// What is in both.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub from: Vertex,
    pub to: Vertex,
    /// Where the events of the same time start and end.
    pub ties: [u32; 2],
}

/// Events of one time are in order of dart. Stored parts are built on that.
#[derive(Debug)]
pub struct Timeline {
    pub events: Vec<Event>,
    pub times: Vec<Time>,
    pub darts: Vec<Dart>,
    /// The events out of each vertex, and into it.
    lists: [Csr<u32>; 2],
    /// For an excerpt: the position of each event in the whole timeline.
    keys: Option<Vec<u32>>,
}

impl Timeline {
    pub(super) fn new(graph: &Adjacency, time_of: impl Fn(Edge) -> Time) -> Self {
        let mut order: Vec<_> = graph.edges().map(|edge| (time_of(edge), edge)).collect();
        order.sort_unstable();
        let mut darts = Vec::with_capacity(graph.edge_count() << u32::from(!graph.is_directed()));
        for (_, edge) in order {
            darts.push(edge.forward());
            if !graph.is_directed() && !graph.is_loop(edge) {
                darts.push(edge.forward().reversed());
            }
        }
        let times = darts.iter().map(|dart| time_of(dart.edge())).collect();
        Self::of_darts(graph, darts, times)
    }

    /// Only the events at some positions, which are in order.
    pub fn excerpt(&self, graph: &Adjacency, positions: &[u32]) -> Self {
        let darts = positions.iter().map(|&at| self.darts[at as usize]).collect();
        let times = positions.iter().map(|&at| self.times[at as usize]).collect();
        let keys = positions.iter().map(|&at| self.key(at)).collect();
        Self { keys: Some(keys), ..Self::of_darts(graph, darts, times) }
    }

    fn of_darts(graph: &Adjacency, darts: Vec<Dart>, times: Vec<Time>) -> Self {
        let mut events = Vec::with_capacity(darts.len());
        for run in times.chunk_by(|a, b| a == b) {
            let [start, end] = [events.len(), events.len() + run.len()];
            events.extend(darts[start..end].iter().map(|&dart| Event {
                from: graph.tail(dart),
                to: graph.head(dart),
                ties: [start as u32, end as u32],
            }));
        }
        let lists = Direction::BOTH.map(|direction| {
            let vertices = events.iter().map(|event| [event.from, event.to][direction].0);
            Csr::grouped(graph.vertex_count(), vertices.zip(0..))
        });
        Self { lists, events, times, darts, keys: None }
    }

    /// The position of an event in the whole timeline.
    #[inline]
    pub fn key(&self, position: u32) -> u32 {
        self.keys.as_ref().map_or(position, |keys| keys[position as usize])
    }

    /// The position of the first event that has at least this key.
    pub fn position(&self, key: u32) -> u32 {
        match &self.keys {
            Some(keys) => keys.partition_point(|&other| other < key) as u32,
            None => key.min(self.len()),
        }
    }

    pub fn len(&self) -> u32 {
        self.events.len() as u32
    }

    /// The events out of `v`, or into it, in a range of positions.
    #[inline]
    pub fn at(&self, direction: Direction, v: Vertex, range: Range<u32>) -> &[u32] {
        let all = self.lists[direction].row(v);
        let later = &all[all.partition_point(|&position| position < range.start)..];
        &later[..gallop(later, |&position| position < range.end)]
    }

    /// The end of the events up to a `deadline`, which is not before the position `from`.
    #[inline]
    pub fn end_by(&self, deadline: Time, from: u32) -> u32 {
        if deadline == Time::MAX {
            return self.len();
        }
        from + gallop(&self.times[from as usize..], |&time| time <= deadline) as u32
    }
}

/// `partition_point`, for a point that is likely to be near the start.
#[inline]
pub fn gallop<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    let mut end = 1;
    while end <= items.len() && holds(&items[end - 1]) {
        end *= 2;
    }
    end / 2 + items[end / 2..(end - 1).min(items.len())].partition_point(holds)
}

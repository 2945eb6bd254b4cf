//! The edges of a graph in order of time. Each way to walk an edge is an *event*, and is known by
//! its position in that order.

use std::ops::Range;

use super::{Dart, Graph, Time, Times, Vertex, running_totals};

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
    /// For the events out of each vertex, and into it: where they start in `lists`.
    first: [Vec<u32>; 2],
    lists: [Vec<u32>; 2],
}

impl Timeline {
    pub(super) fn new(graph: &Graph, times: &Times) -> Self {
        let mut order: Vec<_> = graph.edges().map(|edge| (times.of(edge), edge)).collect();
        order.sort_unstable();
        let mut darts = Vec::with_capacity(graph.edge_count() << u32::from(!graph.is_directed()));
        for (_, edge) in order {
            darts.push(edge.forward());
            if !graph.is_directed() && graph.ends(edge)[0] != graph.ends(edge)[1] {
                darts.push(edge.forward().reversed());
            }
        }
        let times: Vec<Time> = darts.iter().map(|dart| times.of(dart.edge())).collect();
        let mut events = Vec::with_capacity(darts.len());
        for run in times.chunk_by(|a, b| a == b) {
            let [start, end] = [events.len(), events.len() + run.len()];
            events.extend(darts[start..end].iter().map(|&dart| Event {
                from: graph.head(dart.reversed()),
                to: graph.head(dart),
                ties: [start as u32, end as u32],
            }));
        }
        let index = |at: fn(&Event) -> Vertex| {
            let (mut first, mut list) = (vec![0; graph.vertex_count() + 1], vec![0; events.len()]);
            events.iter().for_each(|event| first[at(event)] += 1);
            running_totals(&mut first);
            for (position, event) in events.iter().enumerate().rev() {
                first[at(event)] -= 1;
                list[first[at(event)] as usize] = position as u32;
            }
            (first, list)
        };
        let (out, into) = (index(|event| event.from), index(|event| event.to));
        Self { first: [out.0, into.0], lists: [out.1, into.1], events, times, darts }
    }

    pub fn len(&self) -> u32 {
        self.events.len() as u32
    }

    /// The events in a range of positions that leave `v` if `side` is 0, and else that lead to it.
    #[inline]
    pub fn at(&self, side: usize, v: Vertex, range: Range<u32>) -> &[u32] {
        let first = &self.first[side];
        let all = &self.lists[side][first[v] as usize..first[v.0 as usize + 1] as usize];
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
fn gallop<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    let mut end = 1;
    while end <= items.len() && holds(&items[end - 1]) {
        end *= 2;
    }
    end / 2 + items[end / 2..(end - 1).min(items.len())].partition_point(holds)
}

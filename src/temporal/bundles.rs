//! A piece as a small graph of its own, in which the events from one vertex to another are a
//! *bundle*.

use super::pieces::Pieces;
use crate::graph::{Time, Vertex};

const NONE: u32 = u32::MAX;
/// The numbers of the two ends of the first edge. For a loop, nothing leads to the second.
pub const ROOT: u32 = 0;
pub const HEAD: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct Arc {
    pub time: Time,
    /// The latest time of an arc that can follow it.
    pub until: Time,
    pub position: u32,
}

#[derive(Clone, Copy)]
pub struct Bundle {
    pub to: u32,
    /// Its arcs are `arcs[start..end]`, in order of time.
    pub start: u32,
    pub end: u32,
    /// The fewest edges from its tail to an end, and the number of the stop that its edges are.
    pub hops: u32,
    pub stop: Option<u32>,
    pub last_time: Time,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub vertex: Vertex,
    /// Its bundles are `bundles[start..end]`. The one whose last arc is the latest comes first.
    pub start: u32,
    pub end: u32,
    pub is_end: bool,
    pub is_stop: bool,
    pub is_on_path: bool,
}

#[derive(Default)]
pub struct Bundles {
    pub members: Vec<Member>,
    pub bundles: Vec<Bundle>,
    pub arcs: Vec<Arc>,
    /// For each vertex of the graph: one more than its number, or 0. Made on first use.
    numbers: Vec<u32>,
    /// For each event: the one before it from the same vertex, and the head and then the bundle it
    /// has.
    links: Vec<[u32; 2]>,
    /// For each member and then each stop: its bundle from the vertex in hand, or an earlier one.
    bundle_of: Vec<u32>,
}

impl Bundles {
    /// Becomes the piece in hand, with its first edge as the first bundle. Says whether it has
    /// every stop.
    pub fn load(&mut self, Pieces { rules, opening, events, hops, .. }: &Pieces) -> bool {
        let Self { members, bundles, arcs, numbers, links, bundle_of } = self;
        let (stops, timeline) = (rules.query.stops.as_deref(), &*rules.timeline);
        numbers.resize(rules.query.graph.vertex_count(), 0);
        members.drain(..).for_each(|member| numbers[member.vertex] = 0);
        bundles.clear();
        links.clear();
        let mut number = |members: &mut Vec<Member>, vertex: Vertex| {
            if numbers[vertex] == 0 {
                let is_stop = stops.is_some_and(|stops| stops.of_vertex(vertex).is_some());
                members.push(Member {
                    vertex,
                    start: NONE,
                    end: 0,
                    is_end: rules.is_end(opening, vertex),
                    is_stop,
                    is_on_path: false,
                });
                numbers[vertex] = members.len() as u32;
            }
            numbers[vertex] - 1
        };
        let position_of = |i: u32| if i == 0 { opening.position } else { events[i as usize - 1] };
        for i in 0..=events.len() as u32 {
            let event = rules.event(position_of(i));
            let [tail, head] = [event.from, event.to].map(|v| number(members, v));
            links.push([std::mem::replace(&mut members[tail as usize].start, i), head]);
        }
        bundle_of.clear();
        bundle_of.resize(members.len() + stops.map_or(0, |stops| stops.list.len()), NONE);
        arcs.resize(arcs.len().max(links.len()), Arc::default());
        let (count, mut filled) = (members.len(), 0);
        for member in members.iter_mut() {
            let (last, first_bundle) = (member.start, bundles.len() as u32);
            let mut i = last;
            while let Some([before, head]) = links.get_mut(i as usize) {
                let position = position_of(i) as usize;
                let stop = stops
                    .filter(|stops| stops.has_edges())
                    .and_then(|stops| stops.of_edge(timeline.darts[position].edge()));
                let own = &mut bundle_of[stop.map_or(*head as usize, |stop| count + stop as usize)];
                if *own == NONE || *own < first_bundle {
                    *own = bundles.len() as u32;
                    bundles.push(Bundle {
                        to: *head,
                        start: 0,
                        end: 0,
                        hops: NONE,
                        stop,
                        last_time: timeline.times[position],
                    });
                }
                let bundle = &mut bundles[*own as usize];
                bundle.hops =
                    bundle.hops.min(hops.get((i as usize).wrapping_sub(1)).copied().unwrap_or(1));
                (bundle.end, *head, i) = (bundle.end + 1, *own, *before);
            }
            for bundle in &mut bundles[first_bundle as usize..] {
                filled += bundle.end;
                (bundle.start, bundle.end) = (filled, filled);
            }
            i = last;
            while let Some(&[before, own]) = links.get(i as usize) {
                let (bundle, position) = (&mut bundles[own as usize], position_of(i));
                bundle.start -= 1;
                arcs[bundle.start as usize] = Arc {
                    time: timeline.times[position as usize],
                    until: rules.until(position),
                    position,
                };
                i = before;
            }
            // Nothing goes on from the one end of all results, though the first bundle may leave
            // it.
            (member.start, member.end) = if opening.end == Some(member.vertex) {
                (0, 0)
            } else {
                (first_bundle, bundles.len() as u32)
            };
        }
        stops.is_none_or(|stops| {
            let by_edges = bundle_of[count..].iter().filter(|&&own| own != NONE).count();
            members.iter().filter(|member| member.is_stop).count() + by_edges == stops.list.len()
        })
    }
}

//! A piece as a small graph of its own, in which the events from one vertex to another are a
//! *bundle*.

use super::pieces::Pieces;
use super::rules::{Opening, Rules};
use crate::graph::{Time, Vertex};
use crate::query::Stops;

const NONE: u32 = u32::MAX;
/// The numbers of the two ends of the first edge. For a loop, nothing leads to the second.
pub const ROOT: u32 = 0;
pub const HEAD: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct Moment {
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
    pub arcs: Vec<Moment>,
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
    pub fn load(&mut self, pieces: &Pieces) -> bool {
        self.number_members(pieces);
        self.make_bundles(pieces);
        pieces.rules.problem.conditions.stops().is_none_or(|stops| {
            let by_edges = self.bundle_of[self.members.len()..].iter().filter(|&&it| it != NONE);
            let by_vertices = self.members.iter().filter(|member| member.is_stop);
            by_vertices.count() + by_edges.count() == stops.list.len()
        })
    }

    /// Also links the events from each member, the last first, from its `start`.
    #[inline]
    fn number_members(&mut self, pieces: &Pieces) {
        let Pieces { rules, opening, events, .. } = pieces;
        self.numbers.resize(rules.problem.graph.vertex_count(), 0);
        for member in self.members.drain(..) {
            self.numbers[member.vertex] = 0;
        }
        self.links.clear();
        for i in 0..=events.len() as u32 {
            let event = rules.event(position_of(pieces, i));
            let tail = self.number(event.from, rules, opening);
            let head = self.number(event.to, rules, opening);
            self.links.push([std::mem::replace(&mut self.members[tail as usize].start, i), head]);
        }
    }

    /// The number of a vertex, which becomes a member if it is none yet.
    #[inline(always)]
    fn number(&mut self, vertex: Vertex, rules: &Rules, opening: &Opening) -> u32 {
        if self.numbers[vertex] == 0 {
            let is_end = rules.is_end(opening, vertex);
            let is_stop = rules
                .problem
                .conditions
                .stops()
                .is_some_and(|stops| stops.of_vertex(vertex).is_some());
            self.members.push(Member {
                vertex,
                start: NONE,
                end: 0,
                is_end,
                is_stop,
                is_on_path: false,
            });
            self.numbers[vertex] = self.members.len() as u32;
        }
        self.numbers[vertex] - 1
    }

    #[inline]
    fn make_bundles(&mut self, pieces: &Pieces) {
        let stops = pieces.rules.problem.conditions.stops();
        self.bundles.clear();
        self.bundle_of.clear();
        self.bundle_of.resize(self.members.len() + stops.map_or(0, |stops| stops.list.len()), NONE);
        self.arcs.resize(self.arcs.len().max(self.links.len()), Moment::default());
        let stops = stops.filter(|stops| stops.has_edges()).map(|stops| &**stops);
        let mut filled = 0;
        for number in 0..self.members.len() {
            let last_event = self.members[number].start;
            let first = self.bundles.len();
            self.count_arcs(pieces, stops, last_event);
            for bundle in &mut self.bundles[first..] {
                filled += bundle.end;
                bundle.start = filled;
                bundle.end = filled;
            }
            self.place_arcs(pieces, last_event);
            // Nothing goes on from the one end of all results, though the first bundle may leave it.
            let member = &mut self.members[number];
            let is_end = pieces.opening.end == Some(member.vertex);
            member.start = if is_end { 0 } else { first as u32 };
            member.end = if is_end { 0 } else { self.bundles.len() as u32 };
        }
    }

    /// Makes the bundles of the member with this last event, each with its size as its `end`.
    #[inline(always)]
    fn count_arcs(&mut self, pieces: &Pieces, stops: Option<&Stops>, mut event: u32) {
        let Self { members, bundles, links, bundle_of, .. } = self;
        let timeline = &*pieces.rules.timeline;
        let first = bundles.len() as u32;
        while let Some([before, head]) = links.get_mut(event as usize) {
            let position = position_of(pieces, event) as usize;
            let stop = stops.and_then(|stops| stops.of_edge(timeline.darts[position].edge()));
            let place =
                &mut bundle_of[stop.map_or(*head as usize, |stop| members.len() + stop as usize)];
            if *place == NONE || *place < first {
                *place = bundles.len() as u32;
                let last_time = timeline.times[position];
                bundles.push(Bundle { to: *head, start: 0, end: 0, hops: NONE, stop, last_time });
            }
            let hops = pieces.hops.get((event as usize).wrapping_sub(1)).copied().unwrap_or(1);
            let bundle = &mut bundles[*place as usize];
            bundle.hops = bundle.hops.min(hops);
            bundle.end += 1;
            *head = *place;
            event = *before;
        }
    }

    /// Fills those bundles from their ends.
    #[inline(always)]
    fn place_arcs(&mut self, pieces: &Pieces, mut event: u32) {
        let rules = &pieces.rules;
        while let Some(&[before, place]) = self.links.get(event as usize) {
            let bundle = &mut self.bundles[place as usize];
            let position = position_of(pieces, event);
            let time = rules.timeline.times[position as usize];
            bundle.start -= 1;
            self.arcs[bundle.start as usize] =
                Moment { time, until: rules.until(position), position };
            event = before;
        }
    }
}

/// Event 0 of a piece is its first edge.
#[inline]
fn position_of(pieces: &Pieces, i: u32) -> u32 {
    if i == 0 { pieces.opening.position } else { pieces.events[i as usize - 1] }
}

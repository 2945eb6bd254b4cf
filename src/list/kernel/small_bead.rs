//! Compact heads of at most 64 vertices, in the form that the kernel reads.
//!
//! Adjacency is a mask per vertex, and each edge or chain is spelled out as a ready run of items.
//! Beads are loaded and unloaded in stack order, and take space in proportion to their size.

use std::ops::Range;

use super::digraph::Digraph;
use super::masks;
use crate::graph::{Chains, Dart, ENTRY, EXIT, Edge, Head, Vertex};

/// An edge of a small bead, in one direction.
#[derive(Clone, Copy, Default)]
pub struct Way {
    pub bead: u32,
    pub to: u32,
    /// It puts `items[start..end]` on the trail.
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub struct SmallBead {
    /// Its vertex `v` is known to the kernel's table as `serial + v`, a number never used again.
    pub serial: u64,
    pub vertex_count: u32,
    /// By how much the edges left to the target can exceed the free vertices of this bead.
    pub slack: u32,
    /// Whether the next bead in the stack follows it in the same stretch.
    pub continues: bool,
    /// Its share of each arena starts here. The first of its ways is the one that leads into it.
    first_vertex: u32,
    first_group: u32,
    pub way_in: u32,
    first_item: u32,
    /// The bridges that follow its exit.
    pub way_out: Way,
}

#[derive(Default)]
pub struct SmallBeads {
    pub beads: Vec<SmallBead>,
    adjacent: Vec<u64>,
    /// A *group* is the parallel ways from one vertex to another. Those of a vertex start at
    /// `first_group`, in order of neighbor; group `b` is `ways[groups[b]..groups[b + 1]]`.
    first_group: Vec<u32>,
    groups: Vec<u32>,
    pub ways: Vec<Way>,
    items: Vec<u32>,
    serial: u64,
}

impl SmallBeads {
    /// Pushes `head`, from whose entry a path has at most `room` edges. Returns the steps taken.
    pub fn push(&mut self, head: &Head, chains: &Chains, room: u32) -> usize {
        let bead = self.begin(head.vertices.len(), room);
        let adjacent = &mut self.adjacent[bead.first_vertex as usize..];
        for &[u, v] in &head.ends {
            adjacent[u.0 as usize] |= 1 << v.0;
            adjacent[v.0 as usize] |= 1 << u.0;
        }
        self.make_groups(&bead);
        for_each_way(head, |_, from, to| self.count_way(&bead, from.0, to.0));
        self.make_ways(&bead);
        for_each_way(head, |dart, from, to| {
            self.place_way(&bead, from.0, to.0, chains.items(head.outer(dart)));
        });
        self.end(bead)
    }

    /// The same for a bead that is given by its arcs.
    pub fn push_digraph(&mut self, digraph: &Digraph) -> usize {
        let bead = self.begin(digraph.vertex_count, digraph.vertex_count as u32 - 1);
        for arc in &digraph.arcs {
            self.adjacent[(bead.first_vertex + arc.from) as usize] |= 1 << arc.to;
        }
        self.make_groups(&bead);
        for arc in digraph.arcs.iter() {
            self.count_way(&bead, arc.from, arc.to);
        }
        self.make_ways(&bead);
        for &arc in &digraph.arcs {
            self.place_way(&bead, arc.from, arc.to, std::iter::once(arc.item));
        }
        self.end(bead)
    }

    /// Takes the next share of each arena, and makes room for the masks.
    #[inline]
    fn begin(&mut self, vertex_count: usize, room: u32) -> SmallBead {
        let bead = SmallBead {
            serial: self.serial + 1,
            vertex_count: vertex_count as u32,
            slack: room - (vertex_count as u32 - 1),
            continues: false,
            first_vertex: self.adjacent.len() as u32,
            first_group: self.groups.len() as u32,
            way_in: self.ways.len() as u32,
            first_item: self.items.len() as u32,
            way_out: Way { bead: self.beads.len() as u32, to: ENTRY.0, start: 0, end: 0 },
        };
        self.serial += vertex_count as u64;
        self.adjacent.resize(self.adjacent.len() + vertex_count, 0);
        bead
    }

    /// This and the next three are a counting sort of the ways into groups.
    #[inline]
    fn make_groups(&mut self, bead: &SmallBead) {
        let mut group_count = bead.first_group;
        for mask in &self.adjacent[bead.first_vertex as usize..] {
            self.first_group.push(group_count);
            group_count += mask.count_ones();
        }
        self.groups.resize(group_count as usize + 1, 0);
        self.groups[bead.first_group as usize] = bead.way_in + 1;
    }

    #[inline]
    fn count_way(&mut self, bead: &SmallBead, from: u32, to: u32) {
        let group = self.group_index(bead, from as usize, to as usize);
        self.groups[group] += 1;
    }

    #[inline]
    fn make_ways(&mut self, bead: &SmallBead) {
        let mut total = 0;
        for count in &mut self.groups[bead.first_group as usize..] {
            total += *count;
            *count = total;
        }
        self.ways.resize(self.groups[self.groups.len() - 1] as usize, bead.way_out);
    }

    #[inline]
    fn place_way(
        &mut self,
        bead: &SmallBead,
        from: u32,
        to: u32,
        items: impl Iterator<Item = u32>,
    ) {
        let start = self.items.len() as u32;
        self.items.extend(items);
        let group = self.group_index(bead, from as usize, to as usize);
        self.groups[group] -= 1;
        let end = self.items.len() as u32;
        self.ways[self.groups[group] as usize] = Way { to, start, end, ..bead.way_out };
    }

    #[inline]
    fn end(&mut self, mut bead: SmallBead) -> usize {
        let end = self.items.len() as u32;
        bead.way_out.start = end;
        bead.way_out.end = end;
        self.beads.push(bead);
        (bead.vertex_count + end - bead.first_item) as usize
    }

    /// Adds a bridge to the way out of the top bead.
    pub fn push_bridge(&mut self, bridge: Dart, chains: &Chains) {
        self.items.extend(chains.items(bridge));
        let top = self.beads.len() - 1;
        self.beads[top].way_out.end = self.items.len() as u32;
    }

    /// Drops the bead `first` and all later ones.
    pub fn drop_from(&mut self, first: usize) {
        let bead = self.beads[first];
        self.beads.truncate(first);
        self.adjacent.truncate(bead.first_vertex as usize);
        self.first_group.truncate(bead.first_vertex as usize);
        self.groups.truncate(bead.first_group as usize);
        self.ways.truncate(bead.way_in as usize);
        self.items.truncate(bead.first_item as usize);
    }

    #[inline]
    pub fn adjacent(&self, bead: &SmallBead) -> &[u64] {
        &self.adjacent[bead.first_vertex as usize..]
    }

    #[inline]
    fn group_index(&self, bead: &SmallBead, from: usize, to: usize) -> usize {
        let from = bead.first_vertex as usize + from;
        let earlier = self.adjacent[from] & (masks::all(to + 1) >> 1);
        (self.first_group[from] + earlier.count_ones()) as usize
    }

    /// The ways from a vertex to one of its neighbors.
    #[inline]
    pub fn group(&self, bead: &SmallBead, from: usize, to: usize) -> Range<u32> {
        let group = self.group_index(bead, from, to);
        self.groups[group]..self.groups[group + 1]
    }

    #[inline]
    pub fn items(&self, way: Way) -> &[u32] {
        &self.items[way.start as usize..way.end as usize]
    }
}

/// Visits the darts that a path can use: none leaves the exit or returns to the entry.
#[inline]
fn for_each_way(head: &Head, mut visit: impl FnMut(Dart, Vertex, Vertex)) {
    for (edge, &[u, v]) in head.ends.iter().enumerate() {
        let dart = Edge(edge as u32).forward();
        for (dart, from, to) in [(dart, u, v), (dart.reversed(), v, u)] {
            if from != EXIT && to != ENTRY {
                visit(dart, from, to);
            }
        }
    }
}

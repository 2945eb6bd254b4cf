//! The neighborhood of a goal, as a small graph of its own.
//!
//! Its vertices are numbered in breadth-first order from the goal, and adjacency lists are sorted.
//! So the neighbors within some distance of the goal are a prefix of each list, and the search does
//! not read through the long list of a hub to take its last steps.

use crate::graph::{Neighbor, Output, Subgraph, Vertex, running_totals};

/// The edges into the goal are *doors*. Until a door is opened, its arc leads here, to nowhere.
pub const SHUT: u32 = 0;
pub const GOAL: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct Arc {
    pub to: u32,
    pub item: u32,
}

/// An edge from the goal, and the *zone* that the ball keeps to beyond it.
#[derive(Clone, Copy)]
pub struct Door {
    pub next: Neighbor,
    pub zone: Vertex,
}

#[derive(Clone, Copy, Default)]
struct Member {
    vertex: Vertex,
    zone: Vertex,
    layer: u32,
}

/// An edge, found from its lower-numbered end.
#[derive(Clone, Copy)]
struct Found {
    low: u32,
    high: u32,
    /// What walking it toward `low` and toward `high` puts on the trail.
    items: [u32; 2],
}

pub struct Ball {
    members: Vec<Member>,
    /// The number of each vertex of the subgraph, or `SHUT`.
    number: Vec<u32>,
    /// Where each layer but the last ends.
    layer_end: Vec<u32>,
    /// The arcs of `v` are `arcs[first[v]..first[v + 1]]`, its doors first. The goal has none.
    first: Vec<u32>,
    arcs: Vec<Arc>,
    found: Vec<Found>,
    /// For `sort_arcs`: the next free place in each list, and the items of the opposite arcs.
    filled: Vec<u32>,
    opposite: Vec<u32>,
}

impl Ball {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            members: Vec::new(),
            number: vec![SHUT; vertex_count],
            layer_end: Vec::new(),
            first: Vec::new(),
            arcs: Vec::new(),
            found: Vec::new(),
            filled: Vec::new(),
            opposite: Vec::new(),
        }
    }

    /// Becomes the ball of the edges that lie on a closed walk from `goal` of at most `span` edges,
    /// which is 2 or more, among the vertices that are `inside` a door's zone.
    ///
    /// Returns the steps taken. If those pass `patience` it gives up, and is of no use until it is
    /// grown again.
    pub fn grow(
        &mut self,
        (subgraph, output): (&Subgraph, Output),
        goal: Vertex,
        doors: &[Door],
        (span, patience): (u32, usize),
        inside: impl Fn(Vertex, Vertex) -> bool,
    ) -> Option<usize> {
        for member in self.members.drain(..) {
            self.number[member.vertex] = SHUT;
        }
        self.found.clear();
        self.layer_end.clear();
        self.members.extend([Member { vertex: goal, ..Member::default() }; 2]);
        self.number[goal] = GOAL;
        let found = |low, from: Vertex, high, next: Neighbor| {
            let back = Neighbor { dart: next.dart.reversed(), vertex: from };
            Found { low, high, items: [back, next].map(|step| subgraph.item_of(step, output)) }
        };

        for &Door { next, zone } in doors {
            if self.number[next.vertex] == SHUT {
                self.admit(Member { vertex: next.vertex, zone, layer: 1 });
            }
            self.found.push(found(SHUT, goal, self.number[next.vertex], next));
        }
        let mut steps = doors.len();
        let mut low = GOAL + 1;
        while let Some(&Member { vertex, zone, layer }) = self.members.get(low as usize) {
            if 2 * layer + 1 > span {
                break;
            }
            let has_next_layer = 2 * layer + 2 <= span;
            for &next in subgraph.graph.neighbors(vertex) {
                let mut high = self.number[next.vertex];
                if high == SHUT && has_next_layer && inside(zone, next.vertex) {
                    high = self.admit(Member { vertex: next.vertex, zone, layer: layer + 1 });
                }
                if high > low {
                    self.found.push(found(low, vertex, high, next));
                }
            }
            steps += subgraph.graph.neighbors(vertex).len();
            if steps > patience {
                return None;
            }
            low += 1;
        }
        self.sort_arcs();
        Some(steps + self.size())
    }

    #[inline]
    fn admit(&mut self, member: Member) -> u32 {
        let number = self.members.len() as u32;
        if self.layer_end.len() < member.layer as usize {
            self.layer_end.push(number);
        }
        self.members.push(member);
        self.number[member.vertex] = number;
        number
    }

    /// Edges were found in order of their low ends, which sorts the arcs that lead down. Reading
    /// those in order of their high ends then sorts the arcs that lead up.
    fn sort_arcs(&mut self) {
        let Self { first, arcs, filled, opposite, found, .. } = self;
        first.clear();
        first.resize(self.members.len() + 1, 0);
        for edge in found.iter() {
            first[edge.high as usize + 1] += 1;
            first[edge.low as usize + 1] += u32::from(edge.low != SHUT);
        }
        running_totals(first);
        filled.clone_from(first);
        arcs.resize(first[first.len() - 1] as usize, Arc::default());
        opposite.resize(arcs.len(), 0);

        for edge in found.iter() {
            let place = &mut filled[edge.high as usize];
            arcs[*place as usize] = Arc { to: edge.low, item: edge.items[0] };
            opposite[*place as usize] = edge.items[1];
            *place += 1;
        }
        for high in 0..self.members.len() {
            for down in first[high] as usize..filled[high] as usize {
                let low = arcs[down].to;
                if low != SHUT {
                    let place = &mut filled[low as usize];
                    arcs[*place as usize] = Arc { to: high as u32, item: opposite[down] };
                    *place += 1;
                }
            }
        }
    }

    /// One more than the highest vertex number.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The steps that one pass over the ball takes.
    #[inline]
    pub fn size(&self) -> usize {
        self.members.len() + self.arcs.len()
    }

    pub fn number(&self, v: Vertex) -> u32 {
        self.number[v]
    }

    /// The vertices within `distance` of the goal are those below this.
    #[inline]
    pub fn end_of_layer(&self, distance: u32) -> u32 {
        self.layer_end.get(distance as usize).copied().unwrap_or(u32::MAX)
    }

    #[inline]
    pub fn arcs(&self, v: u32) -> &[Arc] {
        &self.arcs[self.first[v as usize] as usize..self.first[v as usize + 1] as usize]
    }

    /// Opens door `index` of `v`, and returns its item.
    pub fn open(&mut self, v: u32, index: u32) -> u32 {
        let arc = &mut self.arcs[(self.first[v as usize] + index) as usize];
        arc.to = GOAL;
        arc.item
    }
}

//! The neighborhood of a goal, as a small graph of its own.
//!
//! Its vertices are numbered in breadth-first order from the goal, and adjacency lists are sorted.
//! So the neighbors within some distance of the goal are a prefix of each list, and the search does
//! not read through the long list of a hub to take its last steps.

use crate::graph::{Edge, Graph, Hop, Neighbor, Output, Subgraph, Vertex, running_totals};
use crate::query::Query;

/// The edges into the goal are *closing edges*. Until one is opened, its arc leads here. This is
/// also the number of all vertices outside the ball.
pub const NOWHERE: u32 = 0;
pub const GOAL: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct Arc {
    pub to: u32,
    pub item: u32,
}

/// A closing edge as the goal sees it, and the block that the ball keeps to beyond it.
#[derive(Clone, Copy)]
pub struct ClosingEdge {
    pub next: Neighbor,
    pub block: Vertex,
}

/// The open closing edges of a vertex: how many they are, and the item of the last.
#[derive(Clone, Copy, Default)]
pub struct OpenEdges {
    pub count: u32,
    pub item: u32,
}

#[derive(Clone, Copy, Default)]
struct Member {
    vertex: Vertex,
    block: Vertex,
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

#[derive(Default)]
pub struct Ball {
    members: Vec<Member>,
    /// The number of each vertex of the subgraph, or `NOWHERE`.
    number: Vec<u32>,
    /// Where each layer but the last ends.
    layer_end: Vec<u32>,
    /// The arcs of `v` are `arcs[first[v]..first[v + 1]]`, its closing edges first. The goal has
    /// none.
    first: Vec<u32>,
    arcs: Vec<Arc>,
    /// If the arcs are not each other's opposites: those into each vertex, in the same form.
    first_in: Vec<u32>,
    arcs_in: Vec<Arc>,
    /// Then also: the edge of the subgraph for each arc, out and in.
    pub edges: Vec<Edge>,
    pub edges_in: Vec<Edge>,
    open: Vec<OpenEdges>,
    closing_end: u32,
    found: Vec<Found>,
    /// For `sort_arcs`: the next free place in each list, and the items of the opposite arcs.
    filled: Vec<u32>,
    opposite: Vec<u32>,
    /// For `assemble`: the first hop into each vertex of the subgraph.
    first_into: Vec<u32>,
}

impl Ball {
    pub fn new(vertex_count: usize) -> Self {
        Self { number: vec![NOWHERE; vertex_count], ..Self::default() }
    }

    /// Whether a ball in `graph` can be grown. Else it must be assembled, since it needs to know
    /// its edges, or lacks some of those between its vertices.
    pub fn can_grow(query: &Query, graph: &Graph) -> bool {
        !graph.is_directed()
            && query.max_weight.is_none()
            && !query.tests_each_edge()
            && (!query.is_chordless()
                || (query.graph.is_plain()
                    && query.avoided.iter().all(|avoided| avoided.edges().next().is_none())))
            && query.stops.as_ref().is_none_or(|stops| !stops.has_edges())
    }

    pub fn is_assembled(&self) -> bool {
        !self.first_in.is_empty()
    }

    /// Becomes the ball of the edges that lie on a closed walk from `goal` of at most `span` edges,
    /// which is 2 or more, among the vertices that are `inside` the block of a closing edge.
    ///
    /// Returns the steps taken. If those pass `patience` it gives up, and is of no use until it is
    /// grown again.
    pub fn grow(
        &mut self,
        (subgraph, output): (&Subgraph, Output),
        goal: Vertex,
        closing: &[ClosingEdge],
        (span, patience): (u32, usize),
        inside: impl Fn(Vertex, Vertex) -> bool,
    ) -> Option<usize> {
        self.clear(goal);
        let found = |low, from: Vertex, high, next: Neighbor| {
            let back = Neighbor { dart: next.dart.reversed(), vertex: from };
            Found { low, high, items: [back, next].map(|step| subgraph.item_of(step, output)) }
        };

        for &ClosingEdge { next, block } in closing {
            if self.number[next.vertex] == NOWHERE {
                self.admit(Member { vertex: next.vertex, block, layer: 1 });
            }
            self.found.push(found(NOWHERE, goal, self.number[next.vertex], next));
        }
        let mut steps = closing.len();
        let mut low = GOAL + 1;
        while let Some(&Member { vertex, block, layer }) = self.members.get(low as usize) {
            if 2 * layer + 1 > span {
                break;
            }
            let has_next_layer = 2 * layer + 2 <= span;
            for &next in subgraph.graph.neighbors(vertex) {
                let mut high = self.number[next.vertex];
                if high == NOWHERE && has_next_layer && inside(block, next.vertex) {
                    high = self.admit(Member { vertex: next.vertex, block, layer: layer + 1 });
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
        self.open.resize(self.members.len(), OpenEdges::default());
        Some(steps + self.size())
    }

    fn clear(&mut self, goal: Vertex) {
        for member in self.members.drain(..) {
            self.number[member.vertex] = NOWHERE;
        }
        self.found.clear();
        self.open.clear();
        self.closing_end = GOAL + 1;
        self.layer_end.clear();
        self.members.extend([Member { vertex: goal, ..Member::default() }; 2]);
        self.number[goal] = GOAL;
    }

    /// Becomes the ball of those `hops` that lead to `goal`, with no closing edge open.
    /// Returns the steps taken.
    pub fn assemble(
        &mut self,
        (subgraph, output): (&Subgraph, Output),
        goal: Vertex,
        hops: &[Hop],
    ) -> usize {
        const END: u32 = u32::MAX;
        self.clear(goal);
        // Link the hops into each vertex, from the first to the last.
        let mut first_into = std::mem::take(&mut self.first_into);
        first_into.resize(self.number.len(), END);
        self.opposite.resize(hops.len(), END);
        for (i, hop) in hops.iter().enumerate().rev() {
            self.opposite[i] = std::mem::replace(&mut first_into[hop.next.vertex], i as u32);
        }
        self.first_in.clear();
        self.first_in.push(0);
        self.arcs_in.clear();
        self.edges_in.clear();
        let mut head = GOAL as usize;
        while let Some(&Member { vertex, layer, .. }) = self.members.get(head) {
            self.first_in.push(self.arcs_in.len() as u32);
            let mut i = first_into[vertex];
            while let Some(&Hop { from, next }) = hops.get(i as usize) {
                if self.number[from] == NOWHERE {
                    self.admit(Member { vertex: from, block: goal, layer: layer + 1 });
                }
                if from != goal {
                    let item = subgraph.item_of(next, output);
                    self.arcs_in.push(Arc { to: self.number[from], item });
                    self.edges_in.push(next.dart.edge());
                }
                i = self.opposite[i as usize];
            }
            head += 1;
        }
        self.first_in.push(self.arcs_in.len() as u32);
        hops.iter().for_each(|hop| first_into[hop.next.vertex] = END);
        self.first_into = first_into;
        self.turn_arcs();
        self.open.resize(self.members.len(), OpenEdges::default());
        hops.len() + self.size()
    }

    /// Reading the arcs in order of their heads sorts them.
    fn turn_arcs(&mut self) {
        let Self { first, arcs, filled, first_in, arcs_in, edges, edges_in, .. } = self;
        first.clear();
        first.resize(self.members.len() + 1, 0);
        arcs_in.iter().for_each(|arc| first[arc.to as usize + 1] += 1);
        running_totals(first);
        filled.clone_from(first);
        arcs.resize(arcs_in.len(), Arc::default());
        edges.resize(arcs_in.len(), Edge(0));
        for head in GOAL..self.members.len() as u32 {
            let to = if head == GOAL { NOWHERE } else { head };
            for i in first_in[head as usize] as usize..first_in[head as usize + 1] as usize {
                let arc = arcs_in[i];
                edges[filled[arc.to as usize] as usize] = edges_in[i];
                let place = &mut filled[arc.to as usize];
                arcs[*place as usize] = Arc { to, item: arc.item };
                *place += 1;
            }
        }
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
            first[edge.low as usize + 1] += u32::from(edge.low != NOWHERE);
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
                if low != NOWHERE {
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

    pub fn vertex(&self, v: u32) -> Vertex {
        self.members[v as usize].vertex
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

    #[inline]
    pub fn open_edges(&self, v: u32) -> OpenEdges {
        self.open[v as usize]
    }

    /// The vertices with an open closing edge are below this.
    #[inline]
    pub fn closing_end(&self) -> u32 {
        self.closing_end
    }

    /// The arcs into `v`, each turned round.
    #[inline]
    pub fn arcs_in(&self, v: u32) -> &[Arc] {
        match self.first_in.get(v as usize..v as usize + 2) {
            Some(&[start, end]) => &self.arcs_in[start as usize..end as usize],
            _ => self.arcs(v),
        }
    }

    /// The places at which the arcs of `v` start, out and in.
    #[inline]
    pub fn first_arc(&self, v: u32) -> usize {
        self.first[v as usize] as usize
    }

    #[inline]
    pub fn first_arc_in(&self, v: u32) -> usize {
        self.first_in.get(v as usize).map_or(self.first_arc(v), |&first| first as usize)
    }

    /// Opens a closing edge if the ball has it, and returns its vertex. The edges of a vertex are
    /// opened in the order in which `grow` got them.
    pub fn open(&mut self, closing: Neighbor) -> Option<u32> {
        let v = Some(self.number(closing.vertex)).filter(|&v| v > GOAL)?;
        let mut place = self.first_arc(v) + self.open_edges(v).count as usize;
        if self.is_assembled() {
            let (first, end) = (self.first_arc(v), self.first_arc(v + 1));
            // It is nearly always the next one.
            let mut places =
                (place..end).take(1).chain((first..end).take_while(|&i| self.arcs[i].to <= GOAL));
            place = places
                .find(|&i| self.edges[i] == closing.dart.edge() && self.arcs[i].to == NOWHERE)?;
        }
        self.arcs[place].to = GOAL;
        self.open[v as usize] =
            OpenEdges { count: self.open_edges(v).count + 1, item: self.arcs[place].item };
        self.closing_end = self.closing_end.max(v + 1);
        Some(v)
    }
}

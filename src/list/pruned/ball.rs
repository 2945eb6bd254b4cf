//! The neighborhood of a goal, as a small graph of its own.
//!
//! Its vertices are numbered in breadth-first order from the goal, and adjacency lists are sorted.
//! So the neighbors within some distance of the goal are a prefix of each list, and the search does
//! not read through the long list of a hub to take its last steps.

use crate::graph::{Csr, Edge, Graph, Hop, In, Neighbor, Out, Output, Vertex};
use crate::query::{Class, Classes};
use crate::reduce::{Problem, Subgraph};

/// The edges into the goal are *closing edges*. Until one is opened, its arc leads here. This is
/// also the number of all vertices outside the ball.
pub const NOWHERE: u32 = 0;
pub const GOAL: u32 = 1;

#[derive(Clone, Copy, Default)]
pub struct BallArc {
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
#[derive(Clone, Copy, Default)]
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
    /// The arcs of each vertex, its closing edges first. The goal has none.
    arcs: Csr<BallArc>,
    /// If the arcs are not each other's opposites: those into each vertex, in the same form.
    arcs_in: Csr<BallArc>,
    /// Then also: the edge of the subgraph for each arc, out and in.
    edges: [Vec<Edge>; 2],
    open: Vec<OpenEdges>,
    closing_end: u32,
    output: Output,
    /// For `grow`: the edges, and the same by their high ends.
    found: Vec<Found>,
    by_high_end: Csr<Found>,
    /// For `assemble`: the first hop into each vertex of the subgraph, and the next after each.
    first_into: Vec<u32>,
    next_into: Vec<u32>,
}

impl Ball {
    pub fn new(vertex_count: usize, output: Output) -> Self {
        Self { number: vec![NOWHERE; vertex_count], output, ..Self::default() }
    }

    /// Whether a ball in `graph` can be grown. Else it must be assembled, since it needs to know
    /// its edges, or lacks some of those between its vertices.
    pub fn can_grow(problem: &Problem, graph: &Graph) -> bool {
        let conditions = &problem.conditions;
        let reads_no_edge = Classes::of(&[Class::Avoided, Class::Stops, Class::Chordless]);
        let avoids_edges = conditions.avoided().is_some_and(|it| it.has_edges());
        !graph.is_directed()
            && conditions.classes().are_within(reads_no_edge)
            && problem.readings.is_none()
            && (!conditions.is_chordless() || (problem.graph.is_plain() && !avoids_edges))
            && conditions.stops().is_none_or(|stops| !stops.has_edges())
    }

    pub fn is_assembled(&self) -> bool {
        self.arcs_in.row_count() > 0
    }

    /// Becomes the ball of the edges that lie on a closed walk from `goal` of at most `span` edges,
    /// which is 2 or more, among the vertices that are `inside` the block of a closing edge.
    ///
    /// Returns the steps taken. If those pass `patience` it gives up, and is of no use until it is
    /// grown again.
    pub fn grow(
        &mut self,
        subgraph: &Subgraph,
        goal: Vertex,
        closing: &[ClosingEdge],
        span: u32,
        patience: usize,
        inside: impl Fn(Vertex, Vertex) -> bool,
    ) -> Option<usize> {
        self.clear(goal);
        let output = self.output;
        let found = |low, from: Vertex, high, next: Neighbor| {
            let back = Neighbor { dart: next.dart.reversed(), vertex: from };
            let items = [subgraph.item_of(back, output), subgraph.item_of(next, output)];
            Found { low, high, items }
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
    pub fn assemble(&mut self, subgraph: &Subgraph, goal: Vertex, hops: &[Hop]) -> usize {
        const END: u32 = u32::MAX;
        self.clear(goal);
        // Link the hops into each vertex, from the first to the last.
        self.first_into.resize(self.number.len(), END);
        self.next_into.resize(hops.len(), END);
        for (i, hop) in hops.iter().enumerate().rev() {
            self.next_into[i] = std::mem::replace(&mut self.first_into[hop.next.vertex], i as u32);
        }
        self.arcs_in.clear();
        self.arcs_in.end_row();
        self.edges[In].clear();
        while let Some(&Member { vertex, layer, .. }) = self.members.get(self.arcs_in.row_count()) {
            let mut i = self.first_into[vertex];
            while let Some(&Hop { from, next }) = hops.get(i as usize) {
                if self.number[from] == NOWHERE {
                    self.admit(Member { vertex: from, block: goal, layer: layer + 1 });
                }
                if from != goal {
                    let item = subgraph.item_of(next, self.output);
                    self.arcs_in.push(BallArc { to: self.number[from], item });
                    self.edges[In].push(next.dart.edge());
                }
                i = self.next_into[i as usize];
            }
            self.arcs_in.end_row();
        }
        for hop in hops {
            self.first_into[hop.next.vertex] = END;
        }
        self.turn_arcs();
        self.open.resize(self.members.len(), OpenEdges::default());
        hops.len() + self.size()
    }

    /// Reading the arcs in order of their heads sorts them.
    fn turn_arcs(&mut self) {
        let Self { arcs, arcs_in, edges: [edges, edges_in], .. } = self;
        arcs.lay_out(self.members.len(), arcs_in.items().iter().map(|arc| arc.to));
        edges.resize(edges_in.len(), Edge(0));
        for head in GOAL..self.members.len() as u32 {
            let to = if head == GOAL { NOWHERE } else { head };
            for (arc, &edge) in arcs_in.row(head).iter().zip(&edges_in[arcs_in.places(head)]) {
                edges[arcs.put(arc.to, BallArc { to, item: arc.item })] = edge;
            }
        }
    }

    /// For an assembled ball: makes a value for each arc, out and in, from its tail and its edge.
    #[inline]
    pub fn map_arcs<T>(&self, values: &mut [Vec<T>; 2], value: impl Fn(u32, Edge) -> T) {
        let [out, into] = values;
        out.clear();
        for v in 0..self.len() as u32 {
            out.extend(self.edges[Out][self.arcs.places(v)].iter().map(|&edge| value(v, edge)));
        }
        into.clear();
        let arcs_in = self.arcs_in.items().iter().zip(&self.edges[In]);
        into.extend(arcs_in.map(|(arc, &edge)| value(arc.to, edge)));
    }

    /// For an assembled ball: the edge of the subgraph for each arc out.
    pub fn edges(&self) -> &[Edge] {
        &self.edges[Out]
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

    /// Edges were found in order of their low ends. Reading them in order of their high ends so
    /// sorts each list: first the arcs that lead down, and then those that lead up.
    fn sort_arcs(&mut self) {
        let Self { arcs, found, by_high_end, .. } = self;
        by_high_end.group(self.members.len(), found.iter().map(|&edge| (edge.high, edge)));
        let lows = found.iter().map(|edge| edge.low).filter(|&low| low != NOWHERE);
        arcs.lay_out(self.members.len(), found.iter().map(|edge| edge.high).chain(lows));
        for &Found { low, high, items: [down, up] } in by_high_end.items() {
            arcs.put(high, BallArc { to: low, item: down });
            if low != NOWHERE {
                arcs.put(low, BallArc { to: high, item: up });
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
        self.members.len() + self.arcs.items().len()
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
    pub fn arcs(&self, v: u32) -> &[BallArc] {
        self.arcs.row(v)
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
    pub fn arcs_in(&self, v: u32) -> &[BallArc] {
        if self.is_assembled() { self.arcs_in.row(v) } else { self.arcs(v) }
    }

    /// The places at which the arcs of `v` start, out and in.
    #[inline]
    pub fn first_arc(&self, v: u32) -> usize {
        self.arcs.first_place(v)
    }

    #[inline]
    pub fn first_arc_in(&self, v: u32) -> usize {
        if self.is_assembled() { self.arcs_in.first_place(v) } else { self.first_arc(v) }
    }

    /// Opens a closing edge if the ball has it, and returns its vertex. The edges of a vertex are
    /// opened in the order in which `grow` got them.
    pub fn open(&mut self, closing: Neighbor) -> Option<u32> {
        let v = Some(self.number(closing.vertex)).filter(|&v| v > GOAL)?;
        let mut place = self.first_arc(v) + self.open_edges(v).count as usize;
        if self.is_assembled() {
            let all = self.arcs.places(v);
            let arcs = self.arcs.items();
            // It is nearly always the next one.
            let mut places =
                (place..all.end).take(1).chain(all.take_while(|&i| arcs[i].to <= GOAL));
            place = places
                .find(|&i| self.edges[Out][i] == closing.dart.edge() && arcs[i].to == NOWHERE)?;
        }
        let arc = &mut self.arcs.items_mut()[place];
        arc.to = GOAL;
        let open = &mut self.open[v as usize];
        *open = OpenEdges { count: open.count + 1, item: arc.item };
        self.closing_end = self.closing_end.max(v + 1);
        Some(v)
    }
}

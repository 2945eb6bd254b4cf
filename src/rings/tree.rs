//! A tree of shortest paths from a root, and the edges that close cycles in it.
//!
//! Members are numbered in order of distance, from the root's 0.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::span::Span;
use crate::graph::{Edge, Graph, Neighbor, Vertex, Weights};

#[derive(Clone, Copy, Default)]
pub struct Member {
    pub vertex: Vertex,
    pub distance: i128,
    pub parent: u32,
    pub edge: Edge,
    /// The child of the root that it lies below.
    branch: u32,
    /// The nearest member on the way to the root whose edge is live, or the root.
    live: u32,
    /// Without weights: whether more than one edge leads to it from the layer before.
    pub has_choice: bool,
}

/// An edge outside the tree, and the weight of the closed walk from the root that it makes.
#[derive(Clone, Copy)]
pub struct Closing {
    pub weight: i128,
    pub ends: [u32; 2],
    pub edge: Edge,
}

#[derive(Default)]
pub struct Tree {
    /// One more than the number of each vertex, or 0.
    number: Vec<u32>,
    pub members: Vec<Member>,
    pub closings: Vec<Closing>,
    /// For each edge: whether it may be live in the span.
    pub is_live: Vec<bool>,
    heap: BinaryHeap<Reverse<(i128, u32, Edge, Vertex)>>,
}

impl Tree {
    pub fn new(graph: &Graph) -> Self {
        Self {
            number: vec![0; graph.vertex_count()],
            is_live: vec![true; graph.edge_count()],
            ..Self::default()
        }
    }

    /// Finds the closings of a weight from `least` to `most`, among the vertices that are `inside`.
    /// Returns the steps taken.
    pub fn grow(
        &mut self,
        (graph, weights): (&Graph, Option<&Weights>),
        root: Vertex,
        (least, most): (i128, i128),
        inside: impl Fn(Vertex) -> bool,
    ) -> usize {
        self.members.drain(..).for_each(|member| self.number[member.vertex] = 0);
        self.closings.clear();
        self.members.push(Member { vertex: root, ..Member::default() });
        self.number[root] = 1;
        let (mut v, mut steps) = (0, 1);
        while let Some(&Member { vertex, distance, edge: way_in, .. }) =
            self.members.get(v as usize)
        {
            if weights.is_none() && 2 * distance >= most {
                break;
            }
            for next in graph.leaving(vertex).filter(|next| v == 0 || next.dart.edge() != way_in) {
                let edge = next.dart.edge();
                let further = distance + weights.map_or(1, |weights| weights.exact(edge));
                if let Some(w) = self.number[next.vertex].checked_sub(1) {
                    // Dijkstra's search sees a member's edges before it numbers the next member.
                    let other = &mut self.members[w as usize];
                    let weight = further + other.distance;
                    other.has_choice |= other.distance == further;
                    if (weights.is_some() || w >= v) && (least..=most).contains(&weight) {
                        self.closings.push(Closing { weight, ends: [v, w], edge });
                    }
                } else if 2 * further <= most && inside(next.vertex) {
                    match weights {
                        Some(_) => self.heap.push(Reverse((further, v, edge, next.vertex))),
                        None => self.admit(further, v, edge, next.vertex),
                    }
                }
            }
            steps += graph.neighbors(vertex).len();
            while let Some(Reverse((distance, parent, edge, vertex))) = self.heap.pop() {
                if self.number[vertex] == 0 {
                    self.admit(distance, parent, edge, vertex);
                    break;
                }
            }
            v += 1;
        }
        steps
    }

    #[inline]
    fn admit(&mut self, distance: i128, parent: u32, edge: Edge, vertex: Vertex) {
        let (v, above) = (self.members.len() as u32, &self.members[parent as usize]);
        let branch = if parent == 0 { v } else { above.branch };
        let live = if self.is_live[edge] { v } else { above.live };
        self.members.push(Member {
            vertex,
            distance,
            parent,
            edge,
            branch,
            live,
            has_choice: false,
        });
        self.number[vertex] = v + 1;
    }

    /// Fills `form` with the normal form of a closing's cycle. One that misses the root counts as
    /// empty: it is no heavier than its walk, and belongs to a later root.
    pub fn form(&self, closing: &Closing, span: &mut Span, form: &mut Vec<u32>) {
        form.clear();
        let ends = closing.ends.map(|v| &self.members[v as usize]);
        if ends[0].branch != ends[1].branch || ends[0].branch == 0 {
            span.add_edge(closing.edge, form);
            for mut v in ends.map(|end| end.live) {
                while v != 0 {
                    span.add_edge(self.members[v as usize].edge, form);
                    v = self.members[self.members[v as usize].parent as usize].live;
                }
            }
            span.normalize(form);
        }
    }

    pub fn add_edges(&self, closing: &Closing, edges: &mut Vec<Edge>) {
        edges.push(closing.edge);
        for mut v in closing.ends {
            while v != 0 {
                edges.push(self.members[v as usize].edge);
                v = self.members[v as usize].parent;
            }
        }
    }

    /// Without weights: the member that `next` leads to from `v`, if that is nearer the root.
    pub fn below(&self, v: u32, next: Neighbor) -> Option<u32> {
        let is_nearer =
            |w: &u32| self.members[*w as usize].distance < self.members[v as usize].distance;
        self.number[next.vertex].checked_sub(1).filter(is_nearer)
    }
}

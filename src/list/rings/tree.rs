//! A tree of shortest paths from a root, and the edges that close cycles in it.
//!
//! Members are numbered in order of distance, from the root's 0.

use super::span::Span;
use crate::distance::{Dijkstra, Heap, SparseLabels, Ties};
use crate::graph::{Column, Edge, Graph, Neighbor, Vertex};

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

/// The weights of the closings that are wanted.
#[derive(Clone, Copy)]
pub struct Band {
    pub least: i128,
    pub most: i128,
}

pub struct Tree {
    /// One more than the number of each vertex, or 0.
    number: Vec<u32>,
    pub members: Vec<Member>,
    pub closings: Vec<Closing>,
    /// For each edge: whether it may be live in the span.
    pub is_live: Vec<bool>,
    /// With weights: the search, and the member and the edge by which it came to each vertex.
    search: Dijkstra<SparseLabels<i128>>,
    came_by: Vec<[u32; 2]>,
}

impl Tree {
    pub fn new(graph: &Graph) -> Self {
        let labels = SparseLabels::new(vec![0; graph.vertex_count()]);
        Self {
            number: vec![0; graph.vertex_count()],
            members: Vec::new(),
            closings: Vec::new(),
            is_live: vec![true; graph.edge_count()],
            search: Dijkstra::with_queue(labels, Heap::breaking(Ties::Earliest)),
            came_by: vec![[0; 2]; graph.vertex_count()],
        }
    }

    /// Finds the closings in a band, among the vertices that are `inside`.
    /// Returns the steps taken.
    pub fn grow(
        &mut self,
        graph: &Graph,
        weights: Option<&Column>,
        root: Vertex,
        Band { least, most }: Band,
        inside: impl Fn(Vertex) -> bool,
    ) -> usize {
        for member in self.members.drain(..) {
            self.number[member.vertex] = 0;
        }
        self.closings.clear();
        self.search.restart();
        self.members.push(Member { vertex: root, ..Member::default() });
        self.number[root] = 1;
        let mut v = 0;
        let mut steps = 1;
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
                    if weights.is_none() {
                        self.admit(further, v, edge, next.vertex);
                    } else if self.search.reach(next.vertex.0, further) {
                        self.came_by[next.vertex] = [v, edge.0];
                    }
                }
            }
            steps += graph.neighbors(vertex).len();
            if let Some((nearest, distance)) = self.search.settle() {
                let [parent, edge] = self.came_by[nearest as usize];
                self.admit(distance, parent, Edge(edge), Vertex(nearest));
            }
            v += 1;
        }
        steps
    }

    #[inline]
    fn admit(&mut self, distance: i128, parent: u32, edge: Edge, vertex: Vertex) {
        let v = self.members.len() as u32;
        let above = &self.members[parent as usize];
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

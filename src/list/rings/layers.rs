//! The breadth-first layers around a root, as far as its isometric cycles can go.
//!
//! Distances are those of the whole graph. A vertex is *open* if a shortest path leads to it
//! through later vertices alone. Vertices are numbered in the order found, from the root's 0.
//! Earlier hubs are left out, and their own tables tell the distances through them.

use super::hubs::Hubs;
use crate::distance::{Ends, UNREACHED, least_distance};
use crate::graph::{Csr, Edge, Graph, Vertex};
use crate::reduce::Problem;

/// The *branch* of a vertex is the first edge of those paths, or one of these.
const CLOSED: u32 = u32::MAX;
const MIXED: u32 = u32::MAX - 1;
/// The most distances that are kept.
const MOST_KEPT: usize = 1 << 23;
/// With more members, a row of distances must first prove to be worth its cost.
const FEW_MEMBERS: usize = 256;
const NO_PARENT: u32 = u32::MAX;

/// An edge to an open vertex from one of the layer before, in a linked list of such edges.
#[derive(Clone, Copy)]
pub struct Parent {
    pub from: u32,
    pub edge: Edge,
    pub next: u32,
}

#[derive(Clone, Copy)]
struct Member {
    vertex: Vertex,
    depth: u32,
    branch: u32,
    /// How many edges lead to it from open vertices of the layer before.
    ways: u32,
    first_parent: u32,
    /// One more than where its distances start, or 0; and the steps spent for want of them.
    row: usize,
    spent: usize,
}

impl Member {
    fn new(vertex: Vertex, depth: u32, branch: u32) -> Self {
        Self { vertex, depth, branch, ways: 0, first_parent: NO_PARENT, row: 0, spent: 0 }
    }
}

/// One edge, or two that meet further out, between two vertices at the same height.
#[derive(Clone, Copy, Default)]
pub struct Closing {
    pub ends: [u32; 2],
    pub height: u32,
    pub edge: Edge,
    pub second: Option<Edge>,
}

impl Closing {
    pub fn length(&self) -> u32 {
        2 * self.height + 1 + u32::from(self.second.is_some())
    }
}

#[derive(Default)]
pub struct Layers {
    /// One more than the number of each vertex, or 0.
    number: Vec<u32>,
    members: Vec<Member>,
    arcs: Csr<(u32, Edge)>,
    parents: Vec<Parent>,
    hubs: Hubs,
    max_length: u32,
    cursor: Cursor,
    rows: Vec<u32>,
    queue: Vec<u32>,
    pub steps: usize,
}

impl Layers {
    pub fn new(vertex_count: usize) -> Self {
        Self { number: vec![0; vertex_count], ..Self::default() }
    }

    pub fn grow(&mut self, problem: &Problem, rank: u32, max_length: u32) {
        let root = problem.goal.anchor().unwrap_or_else(|| problem.roots().order()[rank as usize]);
        if problem.goal.anchor().is_none() {
            self.steps += self.hubs.add_before(problem, rank);
        }
        for member in self.members.drain(..) {
            self.number[member.vertex] = 0;
        }
        self.members.push(Member::new(root, 0, MIXED));
        self.number[root] = 1;
        self.arcs.clear();
        self.parents.clear();
        self.rows.clear();
        self.max_length = max_length;
        self.cursor = Cursor::default();

        let mut layer = 0..1;
        // A cycle needs two branches in each layer.
        while self.members[layer.clone()]
            .iter()
            .fold(CLOSED, |all, member| join(all, member.branch))
            == MIXED
        {
            self.add_layer(problem, rank, layer.clone());
            layer = layer.end..self.members.len();
        }
        while self.arcs.row_count() < self.members.len() {
            self.arcs.end_row();
        }
        self.steps += self.size();
    }

    /// Adds the arcs of some members of one depth, and the members that those lead to.
    #[inline]
    fn add_layer(&mut self, problem: &Problem, rank: u32, layer: std::ops::Range<usize>) {
        let Self { number, members, arcs, parents, hubs, max_length, .. } = self;
        let roots = problem.goal.anchor().is_none().then(|| problem.roots());
        let is_hub =
            |v| hubs.count() > 0 && roots.is_some_and(|roots| roots.rank(v) < hubs.count());
        let root = members[0].vertex;
        let depth = members[layer.start].depth;
        let may_close = 2 * depth < *max_length;
        let may_grow = 2 * depth + 2 <= *max_length;
        for v in layer.clone() {
            let Member { vertex, branch, ways, .. } = members[v];
            let is_needed = may_close || (branch == MIXED && ways > 1);
            if !is_needed {
                arcs.end_row();
                continue;
            }
            for next in problem.graph.leaving(vertex) {
                if number[next.vertex] == 0 && may_grow && !is_hub(next.vertex) {
                    members.push(Member::new(next.vertex, depth + 1, CLOSED));
                    number[next.vertex] = members.len() as u32;
                }
                let Some(to) = number[next.vertex].checked_sub(1) else { continue };
                let edge = next.dart.edge();
                arcs.push((to, edge));
                if to as usize >= layer.end
                    && branch != CLOSED
                    && roots.is_none_or(|roots| roots.rank(next.vertex) > rank)
                    && hubs.distance(root, next.vertex) > depth
                {
                    let child = &mut members[to as usize];
                    child.branch = join(child.branch, if v == 0 { edge.0 } else { branch });
                    child.ways += 1;
                    let next = std::mem::replace(&mut child.first_parent, parents.len() as u32);
                    parents.push(Parent { from: v as u32, edge, next });
                }
            }
            arcs.end_row();
        }
    }

    /// The next closing whose ends can be reached by different branches.
    pub fn next_closing(&mut self) -> Option<Closing> {
        loop {
            let Cursor { vertex: v, arc: i, earlier_arc: j } = self.cursor;
            let Member { depth, branch, ways, .. } = *self.members.get(v as usize)?;
            let may_close = branch != CLOSED && (ways > 1 || 2 * depth < self.max_length);
            let Some(&(to, edge)) = self.arcs(v).get(i).filter(|_| may_close) else {
                self.cursor = Cursor { vertex: v + 1, ..Cursor::default() };
                continue;
            };
            self.cursor = Cursor { vertex: v, arc: i + 1, earlier_arc: 0 };
            self.steps += 1;
            let is_apart = |u: u32, w: u32| {
                join(self.members[u as usize].branch, self.members[w as usize].branch) == MIXED
            };
            if self.is_open_at(to, depth)
                && (to < v || to == 0)
                && 2 * depth < self.max_length
                && is_apart(v, to)
            {
                return Some(Closing { ends: [v, to], height: depth, edge, second: None });
            }
            if ways > 1 && branch == MIXED && self.is_open_at(to, depth - 1) {
                let mut earlier = self.arcs(v)[..i].iter().zip(1..).skip(j);
                if let Some((&(other, second), j)) =
                    earlier.find(|((w, _), _)| self.is_open_at(*w, depth - 1) && is_apart(to, *w))
                {
                    self.cursor = Cursor { vertex: v, arc: i, earlier_arc: j };
                    return Some(Closing {
                        ends: [to, other],
                        height: depth - 1,
                        edge,
                        second: Some(second),
                    });
                }
            }
        }
    }

    /// Whether no path of fewer than `least` edges joins `u` and `v`. It may say no, too, if `u` is
    /// further than `most` from `w`.
    pub fn are_apart(
        &mut self,
        graph: &Graph,
        [u, v]: [u32; 2],
        least: u32,
        w: u32,
        most: u32,
    ) -> bool {
        let count = self.members.len();
        let ends = [u, v].map(|end| self.members[end as usize].vertex);
        let Member { row, spent, .. } = &mut self.members[u as usize];
        if *row == 0 && count > FEW_MEMBERS && *spent < count / 4 {
            let mut steps = 0;
            let distance =
                least_distance(graph, Ends::between(&ends[0], &ends[1]), None, least, &mut steps);
            *spent += 16 + steps;
            self.steps += steps;
            return distance == least;
        }
        self.hubs.distance(ends[0], ends[1]) >= least && {
            let distance = self.distances_from(u);
            distance[v as usize] >= least && distance[w as usize] <= most
        }
    }

    /// The distance to each vertex that is nearer than half of any cycle here, and else
    /// `UNREACHED`.
    fn distances_from(&mut self, source: u32) -> &[u32] {
        let Self { members, arcs, rows, queue, .. } = self;
        if members[source as usize].row == 0 {
            if rows.len() > MOST_KEPT {
                rows.clear();
                for member in members.iter_mut() {
                    member.row = 0;
                }
            }
            let start = rows.len();
            let radius = members[members.len() - 1].depth;
            members[source as usize].row = start + 1;
            rows.resize(start + members.len(), UNREACHED);
            let distance = &mut rows[start..];
            let mut done = 0;
            distance[source as usize] = 0;
            queue.clear();
            queue.push(source);
            while let Some(&v) = queue.get(done).filter(|&&v| distance[v as usize] + 1 < radius) {
                for &(to, _) in arcs.row(v) {
                    if distance[to as usize] == UNREACHED {
                        distance[to as usize] = distance[v as usize] + 1;
                        queue.push(to);
                    }
                }
                done += 1;
            }
            self.steps += members.len() + queue.len();
        }
        &rows[members[source as usize].row - 1..]
    }

    #[inline]
    pub fn arcs(&self, v: u32) -> &[(u32, Edge)] {
        self.arcs.row(v)
    }

    #[inline]
    pub fn is_open_at(&self, v: u32, depth: u32) -> bool {
        self.members[v as usize].depth == depth && self.members[v as usize].branch != CLOSED
    }

    #[inline]
    pub fn forks(&self, v: u32) -> bool {
        self.arcs(v).len() > 2 || self.hubs.count() > 0
    }

    /// The place of the first parent of `v`, for `parent`.
    #[inline]
    pub fn first_parent(&self, v: u32) -> u32 {
        self.members[v as usize].first_parent
    }

    #[inline]
    pub fn parent(&self, place: u32) -> Option<Parent> {
        self.parents.get(place as usize).copied()
    }

    /// Fills `steps` with the sorted edges of all shortest paths from the root to `v`.
    pub fn paths_to(&mut self, v: u32, steps: &mut Vec<Rise>) {
        let mut layer = vec![v];
        while !layer.is_empty() {
            let known = steps.len();
            for to in layer.drain(..) {
                let parents = std::iter::successors(self.parent(self.first_parent(to)), |parent| {
                    self.parent(parent.next)
                });
                steps.extend(parents.map(|parent| Rise {
                    from: parent.from,
                    to,
                    edge: parent.edge,
                }));
            }
            layer.extend(steps[known..].iter().map(|step| step.from));
            layer.sort_unstable();
            layer.dedup();
        }
        steps.sort_unstable();
        self.steps += steps.len();
    }

    pub fn size(&self) -> usize {
        self.members.len() + self.arcs.items().len()
    }
}

fn join(a: u32, b: u32) -> u32 {
    if a == b || a == CLOSED || b == CLOSED { a.min(b) } else { MIXED }
}

/// An edge of a shortest path, from its nearer end to its further one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rise {
    pub from: u32,
    pub to: u32,
    pub edge: Edge,
}

/// Where `next_closing` goes on.
#[derive(Clone, Copy, Default)]
struct Cursor {
    vertex: u32,
    arc: usize,
    earlier_arc: usize,
}

//! The breadth-first layers around a root, as far as its isometric cycles can go.
//!
//! Distances are those of the whole graph. A vertex is *open* if a shortest path leads to it through
//! later vertices alone. Vertices are numbered in the order found, from the root's 0.

use crate::graph::{Edge, UNREACHED, Vertex};
use crate::query::Query;

/// The *branch* of a vertex is the first edge of those paths, or one of these.
const CLOSED: u32 = u32::MAX;
const MIXED: u32 = u32::MAX - 1;
/// The most distances that are kept.
const MOST_KEPT: usize = 1 << 23;

#[derive(Clone, Copy)]
struct Member {
    vertex: Vertex,
    depth: u32,
    branch: u32,
    /// How many edges lead to it from open vertices of the layer before.
    ways: u32,
    /// One more than where its distances start, or 0.
    row: usize,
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
    first: Vec<u32>,
    arcs: Vec<(u32, Edge)>,
    max_length: u32,
    /// For `next_closing`: a vertex, one of its arcs, and an earlier one.
    cursor: (u32, usize, usize),
    rows: Vec<u32>,
    queue: Vec<u32>,
    pub steps: usize,
}

impl Layers {
    pub fn new(vertex_count: usize) -> Self {
        Self { number: vec![0; vertex_count], ..Self::default() }
    }

    pub fn grow(&mut self, query: &Query, rank: u32) {
        let Self { number, members, first, arcs, .. } = self;
        let roots = query.anchor().is_none().then(|| query.roots());
        let root = query.anchor().unwrap_or_else(|| query.roots().order()[rank as usize]);
        let max_length = query.max_length.unwrap_or(UNREACHED);
        members.drain(..).for_each(|member| number[member.vertex] = 0);
        members.push(Member { vertex: root, depth: 0, branch: MIXED, ways: 0, row: 0 });
        number[root] = 1;
        arcs.clear();
        first.clear();
        first.push(0);
        let (mut layer, mut depth) = (0..1, 0);
        // A cycle needs two branches in each layer.
        while members[layer.clone()].iter().fold(CLOSED, |all, member| join(all, member.branch))
            == MIXED
        {
            let (may_close, may_grow) = (2 * depth < max_length, 2 * depth + 2 <= max_length);
            for v in layer.clone() {
                let Member { vertex, branch, ways, .. } = members[v];
                let is_needed = may_close || (branch == MIXED && ways > 1);
                for next in query.graph.leaving(vertex).take(if is_needed { usize::MAX } else { 0 })
                {
                    if number[next.vertex] == 0 && may_grow {
                        members.push(Member {
                            vertex: next.vertex,
                            depth: depth + 1,
                            branch: CLOSED,
                            ways: 0,
                            row: 0,
                        });
                        number[next.vertex] = members.len() as u32;
                    }
                    let Some(to) = number[next.vertex].checked_sub(1) else { continue };
                    arcs.push((to, next.dart.edge()));
                    if to as usize >= layer.end
                        && branch != CLOSED
                        && roots.is_none_or(|roots| roots.rank(next.vertex) > rank)
                    {
                        let child = &mut members[to as usize];
                        child.branch =
                            join(child.branch, if v == 0 { next.dart.edge().0 } else { branch });
                        child.ways += 1;
                    }
                }
                first.push(arcs.len() as u32);
            }
            (layer, depth) = (layer.end..members.len(), depth + 1);
        }
        first.resize(members.len() + 1, arcs.len() as u32);
        self.rows.clear();
        (self.max_length, self.cursor) = (max_length, (0, 0, 0));
        self.steps += self.size();
    }

    /// The next closing whose ends can be reached by different branches.
    pub fn next_closing(&mut self) -> Option<Closing> {
        loop {
            let (v, i, j) = self.cursor;
            let Member { depth, branch, ways, .. } = *self.members.get(v as usize)?;
            let may_close = branch != CLOSED && (ways > 1 || 2 * depth < self.max_length);
            let Some(&(to, edge)) = self.arcs(v).get(i).filter(|_| may_close) else {
                self.cursor = (v + 1, 0, 0);
                continue;
            };
            self.cursor = (v, i + 1, 0);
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
                    self.cursor = (v, i, j);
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

    /// The distance to each vertex that is nearer than half of any cycle here, and else `UNREACHED`.
    pub fn distances_from(&mut self, source: u32) -> &[u32] {
        let Self { members, first, arcs, rows, queue, .. } = self;
        if members[source as usize].row == 0 {
            if rows.len() > MOST_KEPT {
                rows.clear();
                members.iter_mut().for_each(|member| member.row = 0);
            }
            let (start, radius) = (rows.len(), members[members.len() - 1].depth);
            members[source as usize].row = start + 1;
            rows.resize(start + members.len(), UNREACHED);
            let (distance, mut done) = (&mut rows[start..], 0);
            distance[source as usize] = 0;
            queue.clear();
            queue.push(source);
            while let Some(&v) = queue.get(done).filter(|&&v| distance[v as usize] + 1 < radius) {
                for &(to, _) in &arcs[first[v as usize] as usize..first[v as usize + 1] as usize] {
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
        &self.arcs[self.first[v as usize] as usize..self.first[v as usize + 1] as usize]
    }

    #[inline]
    pub fn is_open_at(&self, v: u32, depth: u32) -> bool {
        self.members[v as usize].depth == depth && self.members[v as usize].branch != CLOSED
    }

    #[inline]
    pub fn forks(&self, v: u32) -> bool {
        self.arcs(v).len() > 2
    }

    pub fn size(&self) -> usize {
        self.members.len() + self.arcs.len()
    }
}

fn join(a: u32, b: u32) -> u32 {
    if a == b || a == CLOSED || b == CLOSED { a.min(b) } else { MIXED }
}

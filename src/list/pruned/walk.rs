//! Where the search stands: what all pruners can see of it.

use super::ball::Ball;
use super::bounds::{DistanceBounds, Hops};
use crate::distance::UNREACHED;
use crate::graph::{Column, Edge, Time, Vertex};
use crate::reduce::{Problem, Subgraph};

/// The query, and the piece of its graph that the ball was taken from.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub problem: &'a Problem,
    pub subgraph: &'a Subgraph,
    /// The vertices of the query's graph that all results start with.
    pub prefix: &'a [Vertex],
    /// The most edges of a walk in the ball.
    pub bound: Option<u32>,
}

impl Site<'_> {
    /// The vertex of the query's graph that one of the ball stands for, if any.
    #[inline]
    pub fn vertex(self, ball: &Ball, v: u32) -> Option<Vertex> {
        self.problem.vertex_in_graph(self.subgraph.outer_vertex(ball.vertex(v)))
    }

    /// Likewise for an edge of the subgraph.
    #[inline]
    pub fn edge(self, inner: Edge) -> Option<Edge> {
        self.problem.in_graph(self.subgraph.outer_edge(inner))
    }

    /// The value in a column of each arc of a ball, unless a reduction has added that arc.
    pub fn values(self, ball: &Ball, column: &Column) -> impl Iterator<Item = Option<Time>> {
        ball.edges().iter().map(move |&edge| column.time_if_any(self.subgraph.outer_edge(edge)))
    }
}

pub struct Walk {
    pub ball: Ball,
    /// `path[0]` is where all walks start, and stays. For cycles it is `NOWHERE`.
    pub path: Vec<u32>,
    /// The most edges of a walk from there.
    pub bound: Option<u32>,
    most: u32,
    /// Which vertices are blocked, and for the others a lower bound on the edges to the goal.
    pub hops: DistanceBounds<Hops>,
    /// The bounds depend on so many vertices at the start of the path. When one of those is taken
    /// off, they must be repaired.
    pub settled: usize,
}

impl Walk {
    /// `is_symmetric` says that walks start at the goal too, and can take each edge both ways.
    pub fn new(ball: Ball, bound: Option<u32>, is_symmetric: bool) -> Self {
        let most = bound.unwrap_or(UNREACHED - 1);
        let hops = DistanceBounds::new(Hops::new(most, is_symmetric));
        Self { ball, path: Vec::new(), bound, most, hops, settled: 1 }
    }

    /// Starts afresh in a newly grown ball.
    pub fn reset(&mut self, start: u32) {
        self.hops.reset(&self.ball);
        self.hops.block(start);
        self.path.clear();
        self.path.push(start);
        self.settled = 1;
    }

    /// The edges that a walk has left once it has taken so many.
    #[inline]
    pub fn left_after(&self, edges: usize) -> u32 {
        self.most.wrapping_sub(edges as u32)
    }

    /// Those that it has left after the next step from the end of the path.
    #[inline]
    pub fn left(&self) -> u32 {
        self.left_after(self.path.len())
    }

    #[inline]
    pub fn last(&self) -> u32 {
        self.path[self.path.len() - 1]
    }
}

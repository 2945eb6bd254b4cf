//! The rule for chordless results: once a walk has left a vertex, all that touches it is a wall.
//!
//! The *rim* is what touches the goal. A walk that gets there must end, so a vertex of the rim is a
//! wall too while it has no open door.
//!
//! In a graph without directions or parallel edges, a shortest way around these walls has no chord.
//! So the guide is as sure as for simple results, and the delay is polynomial. With directions it
//! is NP-hard to tell whether there is any chordless path (Bang-Jensen, Havet and Trotignon, 2012).

use super::ball::{Ball, GOAL};
use super::guide::Guide;
use crate::graph::Subgraph;
use crate::query::Query;

#[derive(Default)]
pub struct Chords {
    pub rim: Vec<u32>,
    pub target_has_chords: bool,
    /// The walls that the path has made, and where those of each of its vertices start.
    pub covered: Vec<u32>,
    starts: Vec<usize>,
    /// `touching[first[v]..first[v + 1]]`. Empty if the ball's own arcs tell all.
    first: Vec<u32>,
    touching: Vec<u32>,
}

impl Chords {
    /// For a new ball, which `lacks` some edges between its vertices or not. Returns the steps taken.
    pub fn reset(
        &mut self,
        (query, subgraph): (&Query, &Subgraph),
        ball: &Ball,
        lacks: bool,
    ) -> usize {
        self.target_has_chords = query.target_has_chords();
        self.rim.clear();
        self.rim.extend(
            self.target_has_chords
                .then(|| around(query, subgraph, ball, GOAL))
                .into_iter()
                .flatten(),
        );
        self.covered.clear();
        self.starts.clear();
        self.first.clear();
        self.touching.clear();
        if lacks {
            self.first.extend([0; 3]);
            for v in GOAL + 1..ball.len() as u32 {
                self.touching.extend(around(query, subgraph, ball, v));
                self.first.push(self.touching.len() as u32);
            }
        }
        self.rim.len() + self.touching.len()
    }

    /// Visits the vertices of the ball that touch `v`, and perhaps `GOAL` and `SHUT`.
    #[inline]
    pub fn for_each_touching(&self, ball: &Ball, v: u32, visit: impl FnMut(u32)) {
        match self.first.get(v as usize..v as usize + 2) {
            Some(&[start, end]) => {
                self.touching[start as usize..end as usize].iter().copied().for_each(visit)
            }
            _ => ball.arcs(v).iter().map(|arc| arc.to).for_each(visit),
        }
    }

    /// Makes walls of `v`, the path's new end, and of all that touches it.
    #[inline]
    pub fn cover(&mut self, ball: &Ball, guide: &mut Guide, v: u32) {
        let mut covered = std::mem::take(&mut self.covered);
        self.starts.push(covered.len());
        let mut cover = |w: u32| {
            if w > GOAL && !guide.is_wall(w) {
                guide.enter(w);
                covered.push(w);
            }
        };
        cover(v);
        self.for_each_touching(ball, v, cover);
        self.covered = covered;
    }

    /// The same for good, around the start of all walks. The ball may lack some of its edges.
    pub fn cover_start(
        &mut self,
        (query, subgraph): (&Query, &Subgraph),
        ball: &Ball,
        guide: &mut Guide,
        v: u32,
    ) {
        for w in around(query, subgraph, ball, v) {
            guide.enter(w);
            self.covered.push(w);
        }
    }

    /// Takes back the last `cover`, and leaves it to the caller to take down these walls.
    #[inline]
    pub fn uncover(&mut self) -> impl Iterator<Item = u32> {
        let start = self.starts.pop().unwrap_or(self.covered.len());
        self.covered.drain(start..)
    }
}

/// The vertices of the ball, other than the goal, that touch `v` in the query's own graph.
fn around(query: &Query, subgraph: &Subgraph, ball: &Ball, v: u32) -> impl Iterator<Item = u32> {
    let neighbors = query.graph.neighbors(subgraph.outer_vertex(ball.vertex(v))).iter();
    neighbors
        .filter_map(|next| Some(ball.number(subgraph.inner_vertex(next.vertex)?)))
        .filter(|&w| w > GOAL)
}

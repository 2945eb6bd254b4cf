//! A graph so small that a set of its vertices is one word.
//!
//! A query on a molecule takes less time than a block tree does to build. This is made once for a
//! graph, and gives a bead string in one pass over its articulation points.

use super::{Graph, Vertex};

pub const TINY: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub struct Tiny {
    /// Where each vertex leads.
    pub onward: [u64; TINY],
    /// Sets that hang on the rest of the graph by an articulation point, each with that point.
    hanging: Vec<(u64, u64)>,
}

impl Tiny {
    /// `None` if there are too many vertices, or if edges are parallel.
    pub fn new(graph: &Graph) -> Option<Self> {
        let count = Some(graph.vertex_count()).filter(|count| (1..=TINY).contains(count))?;
        let (mut onward, mut around, mut repeated) = ([0; TINY], [0; TINY], 0);
        for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(|v| v.0 as usize % TINY)) {
            repeated |= onward[u] & 1 << v;
            onward[u] |= 1 << v;
            onward[v] |= u64::from(!graph.is_directed()) << u;
            around[u] |= 1 << v;
            around[v] |= 1 << u;
        }
        let mut tiny = Self { onward, hanging: Vec::with_capacity(count) };
        let mut unseen = u64::MAX >> (TINY - count);
        while unseen != 0 {
            tiny.explore(&around, unseen.trailing_zeros(), &mut unseen);
        }
        (repeated == 0).then_some(tiny)
    }

    /// A depth-first search. Returns the neighbors of all that it finds.
    fn explore(&mut self, around: &[u64; TINY], v: u32, unseen: &mut u64) -> u64 {
        *unseen ^= 1 << v;
        let mut reached = around[v as usize];
        while around[v as usize] & *unseen != 0 {
            let before = *unseen;
            let beside =
                self.explore(around, (around[v as usize] & before).trailing_zeros(), unseen);
            let below = before ^ *unseen;
            if beside & !below == 1 << v {
                self.hanging.push((below, 1 << v));
            }
            reached |= beside;
        }
        reached
    }

    /// A set that holds the bead string of two vertices, and little else.
    pub fn between(&self, source: Vertex, target: Vertex) -> u64 {
        let ends = 1 << source.0 | 1 << target.0;
        self.hanging.iter().fold(u64::MAX, |kept, &(below, point)| {
            let outside = if ends & below == 0 { !below } else { u64::MAX };
            let inside = if ends & !(below | point) == 0 { below | point } else { u64::MAX };
            kept & outside & inside
        })
    }
}

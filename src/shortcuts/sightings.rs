//! A first look at a root's edges, which tells most of those that are on no short cycle.
//!
//! In a sparse graph that is nearly all of them. This look takes a byte for each vertex and has no
//! branch to mispredict, so it is several times as fast as leaving marks.

use crate::graph::{Graph, Neighbor, Vertex};

/// An earlier root. Its count is never touched.
const GONE: u8 = 4;
/// How often a vertex was seen is counted up to this.
const TWICE: u8 = 2;

pub struct Sightings {
    seen: Vec<u8>,
    later: Vec<Vertex>,
}

impl Sightings {
    pub fn new(graph: &Graph, earlier: &[Vertex]) -> Self {
        let mut seen = vec![0; graph.vertex_count()];
        earlier.iter().for_each(|&v| seen[v] = GONE);
        Self { seen, later: Vec::new() }
    }

    /// Fills `kept` with the edges that leave `root` and may be on one of its cycles, the earliest
    /// last. Directions are not looked at. Roots must come in order. Returns the steps taken.
    pub fn sift(
        &mut self,
        graph: &Graph,
        root: Vertex,
        max_length: u32,
        kept: &mut Vec<Neighbor>,
    ) -> usize {
        let Self { seen, later } = self;
        let (around, mut has_twice, mut has_loop) =
            (|v: Vertex| graph.neighbors(v).iter().map(|next| next.vertex), false, false);
        seen[root] = GONE;
        later.clear();
        later.extend(around(root).inspect(|&v| has_loop |= v == root).filter(|&v| seen[v] != GONE));
        if later.len() < 2 && !has_loop {
            return 0;
        }
        // Each of these lists is a miss of the cache. Asked for together, they arrive together.
        std::hint::black_box(
            later.iter().filter_map(|&v| around(v).next()).fold(0, |all, v| all ^ v.0),
        );
        let mut see = |v: Vertex| {
            seen[v] += u8::from(seen[v] < TWICE);
            has_twice |= seen[v] == TWICE;
        };
        later.iter().for_each(|&v| see(v));
        if max_length == 4 {
            later.iter().for_each(|&v| around(v).for_each(&mut see));
        }
        if has_twice || has_loop || max_length < 4 {
            let telling = if max_length == 4 { TWICE } else { TWICE | 1 };
            let meets =
                |v| seen[v] == TWICE || around(v).fold(0, |all, w| all | seen[w]) & telling != 0;
            kept.extend(graph.leaving(root).filter(|next| {
                next.vertex == root || (seen[next.vertex] != GONE && meets(next.vertex))
            }));
            kept.reverse();
        }
        for &v in later.iter() {
            seen[v] = 0;
            if max_length == 4 {
                around(v).for_each(|w| seen[w] &= GONE);
            }
        }
        later.iter().map(|&v| graph.neighbors(v).len()).sum()
    }
}

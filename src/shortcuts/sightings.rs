//! A first look at a root's edges, which tells most of those that are on no short cycle.
//!
//! In a sparse graph that is nearly all of them. This look takes a byte for each vertex and has no
//! branch to mispredict, so it is several times as fast as leaving marks.

use std::hint::black_box;

use crate::graph::{Graph, Neighbor, Vertex};

/// An earlier root. Its count is never touched.
const GONE: u8 = 4;
/// How often a vertex was seen is counted up to this.
const TWICE: u8 = 2;
const FETCHED_EDGES: usize = 512;

pub struct Sightings {
    seen: Vec<u8>,
    later: Vec<Vertex>,
    /// For so many of the coming roots, the lists that they read have been fetched.
    fetched: usize,
}

impl Sightings {
    pub fn new(graph: &Graph, earlier: &[Vertex]) -> Self {
        let mut seen = vec![0; graph.vertex_count()];
        earlier.iter().for_each(|&v| seen[v] = GONE);
        Self { seen, later: Vec::new(), fetched: 0 }
    }

    /// Each list that a root reads is a miss of the cache. Asked for together, they arrive together.
    fn fetch(&mut self, graph: &Graph, roots: &[Vertex]) {
        let mut edges = 0;
        let has_room = |&&root: &&Vertex| {
            let before = edges;
            edges += 1 + graph.neighbors(root).len();
            before < FETCHED_EDGES
        };
        self.fetched = roots.iter().take_while(has_room).count();
        let Self { seen, later, .. } = self;
        let mut count = 0;
        for around in roots[..self.fetched].iter().map(|&root| graph.neighbors(root)) {
            later.resize(later.len().max(count + around.len()), Vertex(0));
            for next in around {
                later[count] = next.vertex;
                count += usize::from(seen[next.vertex] != GONE);
            }
        }
        let lists = later[..count].iter().map(|&v| graph.neighbors(v));
        black_box(lists.clone().map(<[_]>::len).sum::<usize>());
        black_box(
            lists.fold(0, |all, list| all ^ list[0].vertex.0 ^ list[list.len() - 1].vertex.0),
        );
    }

    /// Fills `kept` with the edges that leave the first of the coming `roots` and may be on one of
    /// its cycles, the earliest last. Directions are not looked at. Returns the steps taken.
    pub fn sift(
        &mut self,
        graph: &Graph,
        roots: &[Vertex],
        max_length: u32,
        kept: &mut Vec<Neighbor>,
    ) -> usize {
        if self.fetched == 0 {
            self.fetch(graph, roots);
        }
        self.fetched -= 1;
        let (Self { seen, later, .. }, root) = (self, roots[0]);
        let (around, mut has_twice, mut has_loop) =
            (|v: Vertex| graph.neighbors(v).iter().map(|next| next.vertex), false, false);
        seen[root] = GONE;
        later.clear();
        later.extend(around(root).inspect(|&v| has_loop |= v == root).filter(|&v| seen[v] != GONE));
        if later.len() < 2 && !has_loop {
            return 0;
        }
        let mut see = |v: Vertex| {
            seen[v] += u8::from(seen[v] < TWICE);
            has_twice |= seen[v] == TWICE;
        };
        later.iter().for_each(|&v| see(v));
        if max_length == 4 {
            later.iter().for_each(|&v| around(v).for_each(&mut see));
        }
        let telling = if max_length == 4 { TWICE } else { TWICE | 1 };
        let meets =
            |v| seen[v] == TWICE || around(v).fold(0, |all, w| all | seen[w]) & telling != 0;
        // A triangle shows in the lists of two neighbors, so the longest need not be read.
        let has_triangle = || {
            let longest = later.iter().max_by_key(|&&v| graph.neighbors(v).len());
            later.iter().any(|v| Some(v) != longest && meets(*v))
        };
        if has_twice || has_loop || (max_length < 4 && has_triangle()) {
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

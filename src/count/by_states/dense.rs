//! States for small cores, however dense: the end of a path, and the vertices that it can still use.
//!
//! These are the kernel's states. A clique on n vertices has n · 2ⁿ of them, against n! paths.

use super::core::Core;
use super::sweep::Machine;
use crate::graph::{EXIT, Edge, Vertex};
use crate::kernel::masks;

/// Builds the cycles whose lowest marked edge is a given one, as paths between its ends.
pub struct Dense {
    adjacent: Vec<u64>,
    /// For each vertex: its neighbors, with the length of the edge to each.
    edges: Vec<Vec<(usize, u32)>>,
    source: usize,
    first_length: u32,
}

impl Dense {
    /// A guess at the states of all sweeps, or `None` if the core is too large.
    pub fn cost(core: &Core) -> Option<f64> {
        let n = core.graph.vertex_count();
        let sweeps = core.marked().count();
        (n <= masks::WORD)
            .then(|| (sweeps * core.graph.edge_count()) as f64 * 2f64.powi(n as i32 - 3))
    }

    pub fn new(core: &Core, first: Edge, without: Option<Edge>) -> Self {
        let [source, exit] = core.graph.ends(first);
        // The masks expect the exit at a fixed place, so it swaps with the vertex there.
        let place = |v: Vertex| if v == exit { EXIT.0 } else if v == EXIT { exit.0 } else { v.0 } as usize;
        let n = core.graph.vertex_count();
        let (mut adjacent, mut edges) = (vec![0; n], vec![Vec::new(); n]);
        for edge in core.graph.edges() {
            if Some(edge) != without && (edge > first || !core.is_marked[edge]) {
                let [u, v] = core.graph.ends(edge).map(place);
                for (from, to) in [(u, v), (v, u)] {
                    adjacent[from] |= 1 << to;
                    edges[from].push((to, core.lengths[edge]));
                }
            }
        }
        Self { adjacent, edges, source: place(source), first_length: core.lengths[first] }
    }
}

fn state(v: usize, free: u64) -> u128 {
    (v as u128) << masks::WORD | u128::from(free & !(1 << v))
}

impl Machine for Dense {
    fn levels(&self) -> usize {
        self.adjacent.len()
    }

    fn start(&self) -> u128 {
        state(self.source, masks::all(self.adjacent.len()))
    }

    fn share(&self, _: usize) -> f64 {
        1.0 / self.levels() as f64
    }

    #[inline]
    fn expand(&self, _: usize, from: u128, mut go: impl FnMut(Option<u128>, u32)) {
        let v = (from >> masks::WORD) as usize;
        let free = masks::usable(&self.adjacent, v, from as u64, &mut 0);
        for &(w, length) in &self.edges[v] {
            if w == EXIT.0 as usize {
                go(None, length + self.first_length);
            } else if free & 1 << w != 0 {
                go(Some(state(w, free)), length);
            }
        }
    }
}

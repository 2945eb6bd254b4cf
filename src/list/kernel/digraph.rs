//! A small directed multigraph, as the pruned search hands it to the kernel.

/// An arc, which puts `item` on the trail.
#[derive(Clone, Copy)]
pub struct ItemArc {
    pub from: u32,
    pub to: u32,
    pub item: u32,
}

/// Its paths lead from `ENTRY` to `EXIT`. No arc leads to the one, or from the other.
#[derive(Default)]
pub struct Digraph {
    pub vertex_count: usize,
    pub arcs: Vec<ItemArc>,
    /// If paths must be chordless: for each vertex, those that it touches, other than the exit.
    pub touching: Vec<u64>,
}

impl Digraph {
    pub fn clear(&mut self) {
        self.vertex_count = 2;
        self.arcs.clear();
        self.touching.clear();
    }

    #[inline]
    pub fn push(&mut self, from: u32, to: u32, item: u32) {
        self.arcs.push(ItemArc { from, to, item });
    }
}

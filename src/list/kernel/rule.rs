//! The flood for beads that the paper does not cover: with directions, under a bound, or
//! without chords.
//!
//! A state is still one word. Under a bound its top bits hold the edges that are left.

use super::masks;

/// The most vertices of a bead under a bound.
pub const BOUNDED_VERTICES: usize = 58;
const ONE_EDGE: u64 = 1 << BOUNDED_VERTICES;

pub struct Rule {
    /// For each vertex: those with a way to it.
    pub into: [u64; masks::WORD],
    /// For each vertex: those that a path may not visit later, unless as its very next.
    pub touching: [u64; masks::WORD],
    pub is_chordless: bool,
    /// The most edges from the entry to the exit. Each way is then one edge.
    pub bound: Option<u32>,
}

impl Rule {
    pub fn new(bound: Option<u32>) -> Self {
        Self { into: [0; masks::WORD], touching: [0; masks::WORD], is_chordless: false, bound }
    }

    /// The word before the way into the bead, which counts as an edge.
    pub fn start(&self, vertex_count: usize) -> u64 {
        let left = self.bound.map_or(0, |bound| 1 + bound.min(vertex_count as u32));
        masks::all(vertex_count) | (u64::from(left) * ONE_EDGE)
    }

    /// The word on arriving at `v`, with only such neighbors of `v` as lead to the exit in time.
    /// `is_sure` says that one does. Against chords the flood is exact only where each edge can be
    /// walked both ways, and so none may be left.
    #[inline]
    pub fn arrive(&self, out: &[u64], v: usize, word: u64, is_sure: bool, steps: &mut u64) -> u64 {
        let word = (word & !(1 << v)) - if self.bound.is_some() { ONE_EDGE } else { 0 };
        if is_sure
            && !masks::has_several(out[v] & word)
            && !(self.is_chordless && self.bound.is_some())
        {
            return word;
        }
        let Some(_) = self.bound else { return self.usable(out, v, word, masks::WORD, steps) };
        let left = word >> BOUNDED_VERTICES;
        let usable = self.usable(out, v, word & (ONE_EDGE - 1), left as usize, steps);
        // Edges that no path could use would only keep equal states apart.
        usable | (left.min(usable.count_ones().into()) * ONE_EDGE)
    }

    /// The vertices of `free` that lie on a walk of at most `left` edges from `v` to the exit.
    #[inline]
    fn usable(&self, out: &[u64], v: usize, free: u64, left: usize, steps: &mut u64) -> u64 {
        let mut spread = |from: u64, along: &[u64]| {
            masks::members(from).fold(0, |reached, w| {
                *steps += 1;
                reached | along[w]
            })
        };
        // `within[d]` is the vertices at most d edges from the exit.
        let mut within = [0; masks::WORD];
        let mut radius = 0;
        let mut layer = masks::EXIT_BIT;
        within[0] = layer;
        while radius + 1 < left && layer != 0 {
            layer = spread(layer & !self.touching[v], &self.into) & free & !within[radius];
            within[radius + 1] = within[radius] | layer;
            radius += 1;
        }
        let mut usable = masks::EXIT_BIT;
        let mut reached = out[v];
        for left in (0..left).rev() {
            let layer = reached & within[left.min(radius)] & !usable;
            if layer == 0 {
                break;
            }
            usable |= layer;
            reached = spread(layer, out) & !self.touching[v];
        }
        usable
    }
}

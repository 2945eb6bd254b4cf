//! A small directed multigraph whose arcs are spelled out, as a search hands it to the kernel.

use crate::graph::EXIT;

/// An arc, which puts `items[start..end]` on the trail.
#[derive(Clone, Copy)]
pub struct ItemArc {
    pub from: u32,
    pub to: u32,
    start: u32,
    end: u32,
}

/// Its paths lead from `ENTRY` to `EXIT`. No arc leads to the one, or from the other.
#[derive(Default)]
pub struct Digraph {
    pub vertex_count: usize,
    pub arcs: Vec<ItemArc>,
    items: Vec<u32>,
    /// If paths must be chordless: for each vertex, those that it touches, other than the exit.
    pub touching: Vec<u64>,
}

impl Digraph {
    pub fn clear(&mut self) {
        self.vertex_count = 2;
        self.arcs.clear();
        self.items.clear();
        self.touching.clear();
    }

    #[inline]
    pub fn push(&mut self, from: u32, to: u32, item: u32) {
        let start = self.items.len() as u32;
        self.items.push(item);
        self.arcs.push(ItemArc { from, to, start, end: start + 1 });
    }

    pub fn items(&self, arc: ItemArc) -> &[u32] {
        &self.items[arc.start as usize..arc.end as usize]
    }

    /// Merges each vertex with one arc out, or one arc in, into its neighbor. The paths stay the
    /// same. Returns the steps taken.
    pub fn merge(&mut self) -> usize {
        let mut steps = 0;
        loop {
            let before = self.vertex_count;
            self.merge_forward();
            self.turn();
            self.merge_forward();
            self.turn();
            steps += self.items.len();
            if 8 * self.vertex_count >= 7 * before {
                return steps;
            }
        }
    }

    fn turn(&mut self) {
        for arc in &mut self.arcs {
            (arc.from, arc.to) = (arc.to, arc.from);
            self.items[arc.start as usize..arc.end as usize].reverse();
        }
    }

    /// Drops the vertices with less than two arcs out, and leads the arcs into them on.
    fn merge_forward(&mut self) {
        const GONE: u32 = u32::MAX;
        let mut leaving = vec![(0, 0); self.vertex_count];
        for (i, arc) in self.arcs.iter().enumerate() {
            leaving[arc.from as usize] = (leaving[arc.from as usize].0 + 1, i);
        }
        let mut merged = Self::default();
        let numbers = leaving.iter().enumerate().map(|(v, &(count, _))| {
            let stays = v <= EXIT.0 as usize || count > 1;
            merged.vertex_count += usize::from(stays);
            if stays { merged.vertex_count as u32 - 1 } else { GONE }
        });
        let number: Vec<u32> = numbers.collect();
        for &arc in self.arcs.iter().filter(|arc| number[arc.from as usize] != GONE) {
            let (start, mut last) = (merged.items.len(), arc);
            merged.items.extend(self.items(arc));
            // The count ends a ring of such vertices, from which there is no way out.
            for _ in 0..self.vertex_count {
                let (1, only) = leaving[last.to as usize] else { break };
                if number[last.to as usize] != GONE {
                    break;
                }
                last = self.arcs[only];
                merged.items.extend(self.items(last));
            }
            let (from, to) = (number[arc.from as usize], number[last.to as usize]);
            if to == GONE || to == from {
                merged.items.truncate(start);
            } else {
                let end = merged.items.len() as u32;
                merged.arcs.push(ItemArc { from, to, start: start as u32, end });
            }
        }
        *self = merged;
    }
}

//! The half paths of one root's cycles: the simple paths that leave it, and those that lead back.
//!
//! They are kept as trees, and each has a mask of its inner vertices. Vertices get their bits as
//! they are met. The first 64 have one each, and those are the ones on which most half paths clash.
//! Later ones share 64 more, and where only such bits clash the half paths themselves are compared.

use crate::graph::{Direction, Edge, Graph, Hop, Neighbor, Out, Output, Vertex};
use crate::reduce::{FactorTables, Subgraph};

/// The numbers of a vertex that has not been met, and of the root and all before it.
const UNSEEN: u32 = 0;
pub const GONE: u32 = 1;
/// The half without edges, which is the parent of all trees.
pub const EMPTY: u32 = 0;

#[derive(Clone, Copy, Default)]
pub struct HalfPath {
    /// It also has the bit of `GONE`.
    pub inner: u128,
    /// The number of the vertex at its far end.
    pub end: u32,
    /// What its farthest edge puts on the trail, walked as the cycle goes.
    pub item: u32,
    /// The half without that edge.
    pub parent: u32,
    pub length: u32,
}

/// The product of the factors on a half, without that of the root.
pub struct HalfProduct {
    pub with_end: f64,
    pub without_end: f64,
    pub length: u32,
}

pub struct HalfPaths {
    subgraph: Subgraph,
    output: Output,
    number: Vec<u32>,
    /// The vertex of each number, in `met[..numbers]`, and the halves in `all[..len]`. Both have
    /// room to spare, since writing first and keeping after is faster than a test.
    met: Vec<Vertex>,
    pub numbers: usize,
    pub all: Vec<HalfPath>,
    pub len: usize,
    picked: Vec<(u32, Neighbor)>,
    pub steps: usize,
}

impl HalfPaths {
    pub fn new(subgraph: &Subgraph, output: Output) -> Self {
        let number = vec![UNSEEN; subgraph.graph.vertex_count()];
        let met = vec![Vertex(0); 2];
        Self {
            subgraph: subgraph.clone(),
            output,
            number,
            met,
            numbers: 2,
            all: vec![HalfPath::default()],
            len: 1,
            picked: Vec::new(),
            steps: 0,
        }
    }

    /// Keeps all later halves off `v`.
    pub fn remove(&mut self, v: Vertex) {
        self.number[v] = GONE;
    }

    /// Drops all halves.
    pub fn clear(&mut self) {
        for &v in &self.met[2..self.numbers] {
            self.number[v] = UNSEEN;
        }
        self.numbers = 2;
        self.len = 1;
        self.steps = 0;
    }

    /// Adds the tree of the halves that have `first` at the root, and up to `depth` edges. Returns
    /// where its last level starts, or gives up once there are over `most` halves.
    #[inline(always)]
    pub fn grow(
        &mut self,
        graph: &Graph,
        direction: Direction,
        first: Hop,
        depth: u32,
        most: usize,
    ) -> Option<usize> {
        let mut level = self.len;
        self.branch(direction, EMPTY, first.from, &[first.next]);
        for _ in 1..depth {
            for parent in std::mem::replace(&mut level, self.len)..self.len {
                let from = self.met[self.all[parent].end as usize];
                let neighbors = graph.onward(direction, from);
                if self.len + neighbors.len() > most || self.steps > 16 * most {
                    return None;
                }
                self.branch(direction, parent as u32, from, neighbors);
            }
        }
        Some(level)
    }

    /// Adds a loop at the root, which is a whole cycle.
    pub fn add_loop(&mut self, next: Neighbor) -> u32 {
        self.make_room(1);
        let item = self.subgraph.item_of_edge(next.dart.edge(), next.vertex, self.output);
        self.all[self.len] = HalfPath { inner: 0, end: GONE, item, parent: EMPTY, length: 1 };
        self.len += 1;
        self.len as u32 - 1
    }

    /// Takes the halves out from `level` on one edge further, but only to the numbers below `end`.
    /// Those are often few, so they are picked before any half is made.
    #[inline]
    pub fn add_last_level(
        &mut self,
        graph: &Graph,
        level: usize,
        most: usize,
        end: u32,
    ) -> Option<()> {
        let Self { number, met, all, picked, .. } = self;
        let number = &number[..];
        let mut count = 0;
        for (half, parent) in all[level..self.len].iter().zip(level as u32..) {
            let neighbors = graph.outgoing(met[half.end as usize]);
            self.steps += 1 + neighbors.len();
            if self.len + count + neighbors.len() > most || self.steps > 16 * most {
                return None;
            }
            if picked.len() < count + neighbors.len() {
                picked.resize((count + neighbors.len()).next_power_of_two(), Default::default());
            }
            let picked = &mut picked[..];
            for &next in neighbors {
                picked[count] = (parent, next);
                count += usize::from((GONE + 1..end).contains(&number[next.vertex]));
            }
        }
        self.make_room(count);
        let all = &mut self.all[..];
        let mut len = self.len;
        for &(parent, next) in &self.picked[..count] {
            let item = self.subgraph.item_of_edge(next.dart.edge(), next.vertex, self.output);
            let half = all[parent as usize];
            let end = self.number[next.vertex];
            all[len] = HalfPath {
                inner: half.inner | bit(half.end),
                end,
                item,
                parent,
                length: half.length + 1,
            };
            len += usize::from(is_simple(all, len));
        }
        self.len = len;
        Some(())
    }

    #[inline(always)]
    fn branch(&mut self, direction: Direction, parent: u32, from: Vertex, neighbors: &[Neighbor]) {
        self.make_room(neighbors.len());
        let Self { subgraph, output, number, met, all, .. } = self;
        let number = &mut number[..];
        let met = &mut met[..];
        let all = &mut all[..];
        let HalfPath { inner, end, length, .. } = all[parent as usize];
        let inner = if parent == EMPTY { bit(GONE) } else { inner | bit(end) };
        let mut len = self.len;
        let mut numbers = self.numbers;
        for next in neighbors {
            let known = number[next.vertex];
            let end = if known == UNSEEN { numbers as u32 } else { known };
            number[next.vertex.0 as usize] = end;
            met[numbers] = next.vertex;
            numbers += usize::from(known == UNSEEN);
            let item = subgraph.item_of_edge(
                next.dart.edge(),
                if direction == Out { next.vertex } else { from },
                *output,
            );
            all[len] = HalfPath { inner, end, item, parent, length: length + 1 };
            len += usize::from(is_simple(all, len));
        }
        self.len = len;
        self.numbers = numbers;
        self.steps += 1 + neighbors.len();
    }

    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if self.all.len() < self.len + more {
            self.resize((self.len + more).next_power_of_two());
        }
    }

    /// Each number came with a half, so `met` needs no more room than `all`.
    #[cold]
    fn resize(&mut self, room: usize) {
        self.all.resize(room, HalfPath::default());
        self.met.resize(room + 2, Vertex(0));
    }

    /// If the items are edges: makes `products` those of all halves.
    pub fn multiply(&self, factors: FactorTables, products: &mut Vec<HalfProduct>) {
        products.clear();
        products.push(HalfProduct { with_end: 1.0, without_end: 1.0, length: 0 });
        for &HalfPath { end, item, parent, length, .. } in &self.all[1..self.len] {
            let without_end = products[parent as usize].with_end * factors.of_edge(Edge(item));
            let of_end = if end == GONE { 1.0 } else { factors.of_vertex(self.met[end as usize]) };
            products.push(HalfProduct { with_end: without_end * of_end, without_end, length });
        }
    }

    /// Whether some vertices share a bit.
    #[inline]
    pub fn is_crowded(&self) -> bool {
        self.numbers > u128::BITS as usize
    }

    /// Whether two halves have no inner vertex in common, whatever their masks say.
    pub fn are_apart(&self, one: u32, other: u32) -> bool {
        let [one, other] = [one, other].map(|half| self.all[half as usize].parent);
        chain(&self.all, one).all(|half| !passes(&self.all, other, half.end))
    }
}

/// A half, its parent, and so on to the root.
#[inline]
pub fn chain(all: &[HalfPath], mut half: u32) -> impl Iterator<Item = &HalfPath> {
    std::iter::from_fn(move || {
        let this = (half != EMPTY).then(|| &all[half as usize])?;
        half = this.parent;
        Some(this)
    })
}

/// Whether a half ends at a vertex that it has not passed, and that is not gone.
#[inline(always)]
fn is_simple(all: &[HalfPath], half: usize) -> bool {
    let HalfPath { inner, end, parent, .. } = all[half];
    let is_free = inner & bit(end) == 0;
    if !is_free & (end >= u64::BITS) { !passes(all, parent, end) } else { is_free }
}

fn passes(all: &[HalfPath], half: u32, number: u32) -> bool {
    chain(all, half).any(|half| half.end == number)
}

#[inline]
fn bit(number: u32) -> u128 {
    static BITS: [u128; 128] = {
        let mut bits = [0; 128];
        let mut i = 0;
        while i < 128 {
            bits[i] = 1 << i;
            i += 1;
        }
        bits
    };
    BITS[number.min(64 | (number % 64)) as usize]
}

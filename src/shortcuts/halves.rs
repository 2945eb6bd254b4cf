//! The *halves* of the cycles of one root: the simple paths that leave it, and those that lead back.
//!
//! They are kept as trees, and each has a mask of its inner vertices. Vertices get their bits as
//! they are met. The first 64 have one each, and those are the ones on which most halves clash.
//! Later ones share 64 more, and where only such bits clash the halves themselves are compared.

use crate::graph::{Graph, Neighbor, Output, Vertex};

/// The numbers of a vertex that has not been met, and of the root and all before it.
const UNSEEN: u32 = 0;
const GONE: u32 = 1;
/// The half without edges, which is the parent of all trees.
pub const EMPTY: u32 = 0;

/// The sides of `Graph::onward`.
pub const OUT: usize = 0;
pub const BACK: usize = 1;

#[derive(Clone, Copy, Default)]
pub struct Half {
    pub inner: u128,
    /// The number of the vertex at its far end.
    pub end: u32,
    /// What its farthest edge puts on the trail, walked as the cycle goes.
    pub item: u32,
    /// The half without that edge.
    pub parent: u32,
    pub length: u32,
}

pub struct Halves {
    output: Output,
    number: Vec<u32>,
    /// The vertex of each number, in `met[..numbers]`, and the halves in `all[..len]`. Both have
    /// room to spare, since writing first and keeping after is faster than a test.
    met: Vec<Vertex>,
    pub numbers: usize,
    pub all: Vec<Half>,
    pub len: usize,
    pub steps: usize,
}

impl Halves {
    pub fn new(graph: &Graph, output: Output) -> Self {
        let (number, met) = (vec![UNSEEN; graph.vertex_count()], vec![Vertex(0); 2]);
        Self { output, number, met, numbers: 2, all: vec![Half::default()], len: 1, steps: 0 }
    }

    /// Keeps all later halves off `v`.
    pub fn remove(&mut self, v: Vertex) {
        self.number[v] = GONE;
    }

    /// Drops all halves.
    pub fn clear(&mut self) {
        self.met[2..self.numbers].iter().for_each(|&v| self.number[v] = UNSEEN);
        (self.numbers, self.len, self.steps) = (2, 1, 0);
    }

    /// Adds the tree of the halves that have `first` at the root, and up to `depth` edges. Returns
    /// where its last level starts, or gives up once there are over `most` halves.
    #[inline]
    pub fn grow<const SIDE: usize>(
        &mut self,
        graph: &Graph,
        (root, first): (Vertex, Neighbor),
        (depth, most): (u32, usize),
    ) -> Option<usize> {
        let mut level = self.len;
        self.branch::<SIDE, true>(EMPTY, root, &[first], |_| true);
        for _ in 1..depth {
            let end = self.len;
            self.add_level::<SIDE, true>(graph, level, most, |_| true)?;
            level = end;
        }
        Some(level)
    }

    /// Adds a loop at the root, which is a whole cycle.
    pub fn add_loop(&mut self, next: Neighbor) -> u32 {
        if self.all.len() == self.len {
            self.make_room(1);
        }
        let item = self.output.item(next.dart.edge(), next.vertex);
        self.all[self.len] = Half { inner: 0, end: GONE, item, parent: EMPTY, length: 1 };
        self.len += 1;
        self.len as u32 - 1
    }

    /// Takes the halves from `level` on one edge further, to the numbers that are `wanted`. Unless
    /// it `NUMBERS` the vertices that it meets, it must want none that has no number yet.
    #[inline]
    pub fn add_level<const SIDE: usize, const NUMBERS: bool>(
        &mut self,
        graph: &Graph,
        level: usize,
        most: usize,
        wanted: impl Fn(u32) -> bool,
    ) -> Option<()> {
        for parent in level..self.len {
            let from = self.met[self.all[parent].end as usize];
            let neighbors = graph.onward(SIDE, from);
            if self.len + neighbors.len() > most || self.steps > 16 * most {
                return None;
            }
            self.branch::<SIDE, NUMBERS>(parent as u32, from, neighbors, &wanted);
        }
        Some(())
    }

    #[inline(always)]
    fn branch<const SIDE: usize, const NUMBERS: bool>(
        &mut self,
        parent: u32,
        from: Vertex,
        neighbors: &[Neighbor],
        wanted: impl Fn(u32) -> bool,
    ) {
        if self.all.len() < self.len + neighbors.len() {
            self.make_room(neighbors.len());
        }
        let Self { output, number, met, all, .. } = self;
        let (number, met, all) = (&mut number[..], &mut met[..], &mut all[..]);
        let Half { inner, end, length, .. } = all[parent as usize];
        let inner = if parent == EMPTY { 0 } else { inner | bit(end) };
        let (barred, mut len, mut numbers) = (inner | bit(GONE), self.len, self.numbers);
        for next in neighbors {
            let mut end = number[next.vertex];
            if NUMBERS {
                let is_new = end == UNSEEN;
                end |= numbers as u32 * u32::from(is_new);
                (number[next.vertex.0 as usize], met[numbers]) = (end, next.vertex);
                numbers += usize::from(is_new);
            }
            let head = if SIDE == OUT { next.vertex } else { from };
            let item = output.item(next.dart.edge(), head);
            all[len] = Half { inner, end, item, parent, length: length + 1 };
            let mut is_free = barred & bit(end) == 0;
            if !is_free & (end >= u64::BITS) {
                is_free = !passes(all, parent, end);
            }
            len += usize::from(is_free & wanted(end));
        }
        (self.len, self.numbers) = (len, numbers);
        self.steps += 1 + neighbors.len();
    }

    /// Each number came with a half, so `met` needs no more room than `all`.
    #[cold]
    fn make_room(&mut self, more: usize) {
        let room = (self.len + more).next_power_of_two();
        self.all.resize(room, Half::default());
        self.met.resize(room + 2, Vertex(0));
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
pub fn chain(all: &[Half], mut half: u32) -> impl Iterator<Item = &Half> {
    std::iter::from_fn(move || {
        let this = (half != EMPTY).then(|| &all[half as usize])?;
        half = this.parent;
        Some(this)
    })
}

fn passes(all: &[Half], half: u32, number: u32) -> bool {
    chain(all, half).any(|half| half.end == number)
}

#[inline]
fn bit(number: u32) -> u128 {
    static BITS: [u128; 128] = {
        let (mut bits, mut i) = ([0; 128], 0);
        while i < 128 {
            bits[i] = 1 << i;
            i += 1;
        }
        bits
    };
    BITS[number.min(64 | (number % 64)) as usize]
}

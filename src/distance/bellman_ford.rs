//! The lightest walks to one vertex where arcs may be negative, one round at a time (Bellman, 1958;
//! Ford, 1956).
//!
//! The caller has the arcs, and decides how many rounds to make. With a new row for each round, row
//! `i` is exact for the walks of at most `i` edges. With a single row, that is exact for walks of any
//! length once a round has changed nothing.

use std::ops::Add;

pub struct LightestWalks<W> {
    /// The weight where there is no walk.
    far: W,
    /// Rows of a weight for each vertex. Those beyond `row_count` are all `far`.
    table: Vec<W>,
    vertex_count: usize,
    row_count: usize,
    reached: Vec<u32>,
    /// The vertices that the last round has changed, and those that this one has so far.
    changed: Vec<u32>,
    next: Vec<u32>,
    is_next: Vec<bool>,
}

impl<W: Copy + Default + Ord + Add<Output = W>> LightestWalks<W> {
    pub fn new(far: W) -> Self {
        Self {
            far,
            table: Vec::new(),
            vertex_count: 0,
            row_count: 0,
            reached: Vec::new(),
            changed: Vec::new(),
            next: Vec::new(),
            is_next: Vec::new(),
        }
    }

    /// Starts afresh with one row, for the walk without edges. In a graph of the same size as the
    /// last, this takes time only for what was reached.
    pub fn restart(&mut self, vertex_count: usize, goal: u32) {
        if vertex_count == self.vertex_count {
            for row in self.table.chunks_mut(vertex_count).take(self.row_count) {
                for &v in &self.reached {
                    row[v as usize] = self.far;
                }
            }
        } else {
            self.table.clear();
            self.table.resize(vertex_count, self.far);
            self.is_next.resize(vertex_count, false);
        }
        self.vertex_count = vertex_count;
        self.row_count = 1;
        self.table[goal as usize] = W::default();
        self.reached.clear();
        self.reached.push(goal);
        self.changed.clear();
        self.changed.push(goal);
    }

    /// A round in a new row. `arcs_into` gives the tail and the weight of each arc into a vertex, and
    /// walks pass only the vertices that are `free`. Returns the steps taken.
    #[inline]
    pub fn add_row<I: Iterator<Item = (u32, W)>>(
        &mut self,
        arcs_into: impl Fn(u32) -> I,
        is_free: impl Fn(u32) -> bool,
    ) -> usize {
        let before = self.last_row_start();
        self.row_count += 1;
        self.table.resize(self.table.len().max(self.row_count * self.vertex_count), self.far);
        let (last, new) = self.table[before..].split_at_mut(self.vertex_count);
        for &v in &self.reached {
            new[v as usize] = last[v as usize];
        }
        self.reached.len() + self.round(before, arcs_into, is_free)
    }

    /// A round that improves the last row in its place.
    #[inline]
    pub fn improve_row<I: Iterator<Item = (u32, W)>>(
        &mut self,
        arcs_into: impl Fn(u32) -> I,
    ) -> usize {
        self.round(self.last_row_start(), arcs_into, |_| true)
    }

    /// Puts each arc before the walks of the row that starts at `before`, for the last row.
    #[inline(always)]
    fn round<I: Iterator<Item = (u32, W)>>(
        &mut self,
        before: usize,
        arcs_into: impl Fn(u32) -> I,
        is_free: impl Fn(u32) -> bool,
    ) -> usize {
        let start = self.last_row_start();
        let Self { far, table, reached, changed, next, is_next, .. } = self;
        let mut steps = changed.len();
        for v in changed.drain(..) {
            let rest = table[before + v as usize];
            let row = &mut table[start..];
            for (tail, weight) in arcs_into(v) {
                steps += 1;
                let known = row[tail as usize];
                if rest + weight < known && is_free(tail) {
                    row[tail as usize] = rest + weight;
                    if !is_next[tail as usize] {
                        is_next[tail as usize] = true;
                        next.push(tail);
                    }
                    if known == *far {
                        reached.push(tail);
                    }
                }
            }
        }
        std::mem::swap(changed, next);
        for &v in changed.iter() {
            is_next[v as usize] = false;
        }
        steps
    }

    #[inline]
    fn last_row_start(&self) -> usize {
        (self.row_count - 1) * self.vertex_count
    }

    /// Whether further rounds would change nothing.
    pub fn is_settled(&self) -> bool {
        self.changed.is_empty()
    }

    #[inline]
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// The lightest walk from each vertex, after so many rounds in new rows.
    #[inline]
    pub fn row(&self, edges: usize) -> &[W] {
        &self.table[edges * self.vertex_count..][..self.vertex_count]
    }

    /// The vertices from which there is a walk.
    pub fn reached(&self) -> &[u32] {
        &self.reached
    }
}

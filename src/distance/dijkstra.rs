//! Dijkstra's search (1959), one vertex at a time, in any metric.
//!
//! The caller has the edges. It asks for the next vertex to `settle`, and says at what distances
//! that lets it `reach` the neighbors. So it can stop, go on later, or search from two ends.

use super::metric::{Distance, Heap, Queue};

/// The least distance that is known of each vertex.
pub trait Labels {
    type Distance: Distance;

    fn get(&self, v: u32) -> Self::Distance;

    /// Takes a distance if it is an improvement, and says so.
    fn lower(&mut self, v: u32, distance: Self::Distance) -> bool;
}

impl<D: Distance> Labels for Vec<D> {
    type Distance = D;

    #[inline]
    fn get(&self, v: u32) -> D {
        self[v as usize]
    }

    #[inline]
    fn lower(&mut self, v: u32, distance: D) -> bool {
        let is_nearer = distance < self[v as usize];
        if is_nearer {
            self[v as usize] = distance;
        }
        is_nearer
    }
}

/// The labels of a search that may meet few vertices of a large graph. They take time only for
/// those, since a zero stands for `FAR`, and fresh zeros need not be written.
#[derive(Default)]
pub struct SparseLabels<D> {
    encoded: Vec<D>,
    reached: Vec<u32>,
}

impl<D: Distance> SparseLabels<D> {
    /// `zeros` has one for each vertex.
    pub fn new(zeros: Vec<D>) -> Self {
        Self { encoded: zeros, reached: Vec::new() }
    }

    pub fn reached(&self) -> &[u32] {
        &self.reached
    }

    fn clear(&mut self) {
        for v in self.reached.drain(..) {
            self.encoded[v as usize] = D::default();
        }
    }

    pub fn into_zeros(mut self) -> Vec<D> {
        self.clear();
        self.encoded
    }
}

impl<D: Distance> Labels for SparseLabels<D> {
    type Distance = D;

    #[inline]
    fn get(&self, v: u32) -> D {
        self.encoded[v as usize] ^ D::FAR
    }

    #[inline]
    fn lower(&mut self, v: u32, distance: D) -> bool {
        let known = self.get(v);
        if distance < known {
            if known == D::FAR {
                self.reached.push(v);
            }
            self.encoded[v as usize] = distance ^ D::FAR;
        }
        distance < known
    }
}

#[derive(Default)]
pub struct Dijkstra<L: Labels, Q = Heap<<L as Labels>::Distance>> {
    pub labels: L,
    queue: Q,
}

impl<L: Labels, Q: Queue<L::Distance>> Dijkstra<L, Q> {
    pub fn new(labels: L) -> Self {
        Self::with_queue(labels, Q::default())
    }

    pub fn with_queue(labels: L, queue: Q) -> Self {
        Self { labels, queue }
    }

    #[inline]
    pub fn distance(&self, v: u32) -> L::Distance {
        self.labels.get(v)
    }

    /// Tells of a way to `v`, and returns whether it is the best so far.
    #[inline]
    pub fn reach(&mut self, v: u32, distance: L::Distance) -> bool {
        let is_nearer = self.labels.lower(v, distance);
        if is_nearer {
            self.queue.push(distance, v);
        }
        is_nearer
    }

    /// The nearest vertex that has not been looked from, with its distance.
    #[inline]
    pub fn settle(&mut self) -> Option<(u32, L::Distance)> {
        loop {
            let (distance, v) = self.queue.pop()?;
            if distance == self.labels.get(v) {
                return Some((v, distance));
            }
        }
    }
}

impl<D: Distance> Dijkstra<SparseLabels<D>> {
    /// All distances up to this are exact, and no other is less.
    #[inline]
    pub fn radius(&self) -> D {
        self.queue.least()
    }

    pub fn restart(&mut self) {
        self.labels.clear();
        self.queue.clear();
    }
}

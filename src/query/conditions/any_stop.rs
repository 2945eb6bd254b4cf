//! Vertices of which results must pass at least one.

use crate::graph::Vertex;

pub struct AnyStop {
    /// In order, and each once.
    pub vertices: Vec<Vertex>,
}

impl AnyStop {
    pub fn new(mut vertices: Vec<Vertex>) -> Self {
        vertices.sort_unstable();
        vertices.dedup();
        Self { vertices }
    }

    #[inline]
    pub fn has(&self, v: Vertex) -> bool {
        self.vertices.binary_search(&v).is_ok()
    }
}

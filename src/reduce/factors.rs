//! The factors of a sum of products: a number on each edge, and on each vertex.

use std::sync::Arc;

use crate::graph::{Edge, Vertex};

/// Products up to this power of 2, and down to its inverse, leave a float room for any sum of them.
const SAFE_BITS: f64 = 900.0;

/// Finite numbers, one for each edge or for each vertex.
#[derive(Debug)]
pub struct Multipliers {
    values: Vec<f64>,
    /// No value but 0 is further from 1 than this power of 2.
    bits: f64,
    are_whole: bool,
    are_ones: bool,
}

impl Multipliers {
    /// Fails with the position of a value that is not finite.
    pub fn new(values: Vec<f64>) -> Result<Self, usize> {
        let mut least = 1.0_f64;
        let mut greatest = 1.0_f64;
        let mut are_whole = true;
        for (position, &value) in values.iter().enumerate() {
            let size = value.abs();
            if !size.is_finite() {
                return Err(position);
            } else if size > 0.0 {
                least = least.min(size);
                greatest = greatest.max(size);
            }
            are_whole = are_whole && size.fract() == 0.0;
        }
        let are_ones = values.iter().all(|&value| value == 1.0);
        Ok(Self { values, bits: greatest.log2().max(-least.log2()), are_whole, are_ones })
    }
}

/// What is not given is 1, and so is all that the reductions have added.
#[derive(Clone, Debug, Default)]
pub struct Factors {
    edges: Option<Arc<Multipliers>>,
    vertices: Option<Arc<Multipliers>>,
}

impl Factors {
    /// Each list is to have a value for each edge, or vertex, of the graph that is asked about.
    pub fn new(edges: Option<Arc<Multipliers>>, vertices: Option<Arc<Multipliers>>) -> Self {
        let matters = |list: &Arc<Multipliers>| !list.are_ones;
        Self { edges: edges.filter(matters), vertices: vertices.filter(matters) }
    }

    /// The factors of a count.
    pub const ONES: Self = Self { edges: None, vertices: None };

    /// Whether a sum of their products is a count.
    #[inline]
    pub fn are_ones(&self) -> bool {
        self.edges.is_none() && self.vertices.is_none()
    }

    #[inline]
    pub(crate) fn are_on_vertices(&self) -> bool {
        self.vertices.is_some()
    }

    #[inline]
    pub(crate) fn of_edge(&self, edge: Edge) -> f64 {
        value(&self.edges, edge.0)
    }

    #[inline]
    pub(crate) fn of_vertex(&self, v: Vertex) -> f64 {
        value(&self.vertices, v.0)
    }

    /// Of an edge and the vertex that it leads to. Only for factors that `fit_floats`.
    #[inline]
    pub(crate) fn of_step(&self, edge: Edge, head: Vertex) -> f64 {
        self.of_edge(edge) * self.of_vertex(head)
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.lists().all(|list| list.are_whole)
    }

    /// Whether plain floats hold the products of all walks of up to so many edges.
    pub(crate) fn fit_floats(&self, length: u32) -> bool {
        self.lists().map(|list| list.bits).sum::<f64>() * (f64::from(length) + 1.0) <= SAFE_BITS
    }

    fn lists(&self) -> impl Iterator<Item = &Arc<Multipliers>> {
        self.edges.iter().chain(&self.vertices)
    }
}

#[inline]
fn value(list: &Option<Arc<Multipliers>>, id: u32) -> f64 {
    list.as_ref().and_then(|list| list.values.get(id as usize)).copied().unwrap_or(1.0)
}

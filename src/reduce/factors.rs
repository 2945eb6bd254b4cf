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
#[derive(Clone, Debug)]
pub struct Factors {
    edges: Option<Arc<Multipliers>>,
    vertices: Option<Arc<Multipliers>>,
    /// True if a sum must also tell that of its terms' absolute values.
    wants_magnitudes: bool,
}

impl Factors {
    /// Each list is to have a value for each edge, or vertex, of the graph that is asked about.
    pub fn new(edges: Option<Arc<Multipliers>>, vertices: Option<Arc<Multipliers>>) -> Self {
        let matters = |list: &Arc<Multipliers>| !list.are_ones;
        Self { edges: edges.filter(matters), vertices: vertices.filter(matters), ..Self::ONES }
    }

    /// The factors of a count.
    pub const ONES: Self = Self { edges: None, vertices: None, wants_magnitudes: false };

    /// For a sum that is to be taken from another, or the other from it.
    pub(crate) fn with_magnitudes(self) -> Self {
        Self { wants_magnitudes: !self.are_ones(), ..self }
    }

    /// Whether a sum of their products is a count.
    #[inline]
    pub fn are_ones(&self) -> bool {
        self.edges.is_none() && self.vertices.is_none()
    }

    #[inline]
    pub(crate) fn are_on_vertices(&self) -> bool {
        self.vertices.is_some()
    }

    /// For a loop that looks up many.
    #[inline]
    pub(crate) fn tables(&self) -> FactorTables<'_> {
        let [edges, vertices] = [&self.edges, &self.vertices]
            .map(|list| list.as_ref().map_or(&[][..], |list| &list.values));
        FactorTables { edges, vertices }
    }

    #[inline]
    pub(crate) fn of_edge(&self, edge: Edge) -> f64 {
        self.tables().of_edge(edge)
    }

    #[inline]
    pub(crate) fn of_vertex(&self, v: Vertex) -> f64 {
        self.tables().of_vertex(v)
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.lists().all(|list| list.are_whole)
    }

    /// Whether plain floats serve for a sum over walks of up to so many edges.
    pub(crate) fn fit_floats(&self, length: u32) -> bool {
        let bits: f64 = self.lists().map(|list| list.bits).sum();
        !self.wants_magnitudes && bits * (f64::from(length) + 1.0) <= SAFE_BITS
    }

    fn lists(&self) -> impl Iterator<Item = &Arc<Multipliers>> {
        self.edges.iter().chain(&self.vertices)
    }
}

#[derive(Clone, Copy)]
pub struct FactorTables<'a> {
    edges: &'a [f64],
    vertices: &'a [f64],
}

impl FactorTables<'_> {
    #[inline]
    pub fn of_edge(self, edge: Edge) -> f64 {
        self.edges.get(edge.0 as usize).copied().unwrap_or(1.0)
    }

    #[inline]
    pub fn of_vertex(self, v: Vertex) -> f64 {
        self.vertices.get(v.0 as usize).copied().unwrap_or(1.0)
    }
}

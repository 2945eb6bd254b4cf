//! The product of each prefix of a result, at the cost of what the result has changed.

use crate::count::Wide;
use crate::graph::{Edge, Vertex};
use crate::run::search::{Search, Walk};
use crate::work::refold;

/// A type for products.
pub trait Product: Copy + Send {
    const ONE: Self;

    fn times(self, factor: f64) -> Self;
}

impl Product for f64 {
    const ONE: Self = 1.0;

    #[inline]
    fn times(self, factor: f64) -> Self {
        self * factor
    }
}

impl Product for Wide {
    const ONE: Self = Self::ONE;

    #[inline]
    fn times(self, factor: f64) -> Self {
        self.times(factor)
    }
}

/// For a search whose output is edges. Its results are as the problem has them.
pub struct Prefixes<P> {
    /// One for each edge: the product up to its head.
    products: Vec<P>,
    /// If vertices matter: the first, and then the head of each edge.
    pub vertices: Vec<u32>,
}

impl<P: Product> Prefixes<P> {
    pub fn new() -> Self {
        Self { products: Vec::new(), vertices: Vec::new() }
    }

    /// Moves on to the result of the search, and returns its product.
    #[inline(always)]
    pub fn follow(&mut self, search: &Search, wants_vertices: bool) -> P {
        let Self { products, vertices } = self;
        let problem = search.problem();
        let tables = problem.factors.tables();
        let Walk { start, edges, kept } = search.walk();
        if wants_vertices || problem.factors.are_on_vertices() {
            search.follow_vertices(vertices);
        }
        if !problem.factors.are_on_vertices() {
            refold(products, edges, kept, |product, edge| {
                product.unwrap_or(P::ONE).times(tables.of_edge(Edge(edge)))
            });
            return products.last().copied().unwrap_or(P::ONE);
        }
        products.truncate(kept);
        let mut product = products.last().copied().unwrap_or(P::ONE);
        for (&edge, &head) in edges[kept..].iter().zip(&vertices[kept + 1..]) {
            product =
                product.times(tables.of_edge(Edge(edge))).times(tables.of_vertex(Vertex(head)));
            products.push(product);
        }
        // A cycle comes back to its start.
        if problem.goal.is_cycles() { product } else { product.times(tables.of_vertex(start)) }
    }
}

//! The product of each prefix of a result, at the cost of what the result has changed.

use crate::count::Wide;
use crate::graph::{Edge, Vertex};
use crate::run::search::{Search, Walk};
use crate::work::refold;

/// For a search whose output is edges. Its results are as the problem has them.
#[derive(Default)]
pub struct Prefixes {
    /// One for each edge: the product up to its head.
    products: Vec<Wide>,
    /// If vertices matter: the first, and then the head of each edge.
    pub vertices: Vec<u32>,
}

impl Prefixes {
    /// Moves on to the result of the search, and returns its product.
    #[inline(always)]
    pub fn follow(&mut self, search: &Search, wants_vertices: bool) -> Wide {
        let problem = search.problem();
        let factors = &problem.factors;
        let Walk { start, edges, kept } = search.walk();
        if wants_vertices || factors.are_on_vertices() {
            search.follow_vertices(&mut self.vertices);
        }
        if !factors.are_on_vertices() {
            refold(&mut self.products, edges, kept, |product, edge| {
                product.unwrap_or_default().times(factors.of_edge(Edge(edge)))
            });
            return self.products.last().copied().unwrap_or_default();
        }
        // A cycle comes back to its start.
        let of_start = if problem.goal.is_cycles() { 1.0 } else { factors.of_vertex(start) };
        self.products.truncate(kept);
        let mut product = self.products.last().copied().unwrap_or_default();
        for (&edge, &head) in edges[kept..].iter().zip(&self.vertices[kept + 1..]) {
            product =
                product.times(factors.of_edge(Edge(edge))).times(factors.of_vertex(Vertex(head)));
            self.products.push(product);
        }
        product.times(of_start)
    }
}

//! The sums of the products of triangles and squares, beside their count in bulk.

use crate::graph::{Neighbor, Vertex};
use crate::reduce::{Factors, Problem, Subgraph};
use crate::work::Trail;

/// The ways back to the root from one vertex, by the edges of the root that have had their turns.
/// They have the factor of neither end.
#[derive(Clone, Copy, Default)]
struct Ways {
    by_one: f64,
    by_two: f64,
}

pub struct WaySums {
    factors: Factors,
    /// It has all vertices.
    subgraph: Subgraph,
    ways: Vec<Ways>,
}

impl WaySums {
    pub fn new(problem: &Problem, subgraph: &Subgraph) -> Self {
        let ways = vec![Ways::default(); subgraph.graph.vertex_count()];
        Self { factors: problem.factors.clone(), subgraph: subgraph.clone(), ways }
    }

    /// Before the next root. No other vertices have ways.
    pub fn forget(&mut self, vertices: &[Vertex]) {
        for &v in vertices {
            self.ways[v] = Ways::default();
        }
    }

    /// Sums the cycles that start by an edge of the root, if it `opens` any. It is a way back then.
    #[inline(never)]
    pub fn take_turn(
        &mut self,
        root: Vertex,
        opening: Neighbor,
        opens: bool,
        is_later: impl Fn(Vertex) -> bool,
        trail: &mut Trail,
    ) {
        let Self { factors, subgraph, ways } = self;
        let tables = factors.tables();
        let of_edge = |next: &Neighbor| tables.of_edge(subgraph.outer_edge(next.dart.edge()));
        let first = of_edge(&opening) * tables.of_vertex(opening.vertex);
        let mut closing = Ways::default();
        for next in subgraph.graph.neighbors(opening.vertex) {
            let second = of_edge(next) * f64::from(is_later(next.vertex));
            let out = second * tables.of_vertex(next.vertex);
            let back = &mut ways[next.vertex];
            closing.by_one += out * back.by_one;
            closing.by_two += out * back.by_two;
            back.by_two += second * first;
        }
        ways[opening.vertex].by_one = of_edge(&opening);
        if opens {
            let start = tables.of_vertex(root) * first;
            trail.add_to_sum(4, start * closing.by_one);
            trail.add_to_sum(5, start * closing.by_two);
        }
    }
}

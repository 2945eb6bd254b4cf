//! The graph by the ranks of its roots, and the lightest walks home to each.

use crate::distance::LightestWalks;
use crate::graph::{Csr, Direction, Edge, In, Vertex};
use crate::reduce::Openings;

/// Each weight is cut to 54 bits, so no walk weighs a quarter of this.
pub const FAR: i64 = 1 << 61;

/// Vertices are known by their ranks.
#[derive(Clone, Copy, Default)]
pub struct RankedArc {
    pub to: u32,
    pub edge: Edge,
    pub weight: i64,
}

/// The arcs at each vertex in a direction, with those to the highest ranks first. Those to the
/// roots before the first are left out.
pub fn by_rank(
    openings: &Openings,
    direction: Direction,
    weigh: impl Fn(Edge) -> i64,
) -> Csr<RankedArc> {
    let Openings { subgraph, roots, ranks, .. } = openings;
    let graph = &*subgraph.graph;
    let heads = || roots.order().iter().enumerate().skip(ranks.start as usize).rev();
    let into = |v: Vertex| graph.onward(direction.opposite(), v);
    let mut lists = Csr::default();
    let tails = heads().flat_map(|(_, &v)| into(v)).map(|back| roots.rank(back.vertex));
    lists.lay_out(graph.vertex_count(), tails);
    for (to, &v) in heads() {
        for back in into(v) {
            let edge = subgraph.outer_edge(back.dart.edge());
            // A loop is on no walk home, and an undirected one is in its list twice.
            let is_repeat = back.dart.is_forward() && !graph.is_directed();
            let is_unused = back.vertex == v && (direction == In || is_repeat);
            let weight = if is_unused { FAR } else { weigh(edge) };
            lists.put(roots.rank(back.vertex), RankedArc { to: to as u32, edge, weight });
        }
    }
    lists
}

/// Finds the walks of up to `most` edges to a root, among the later vertices that are free with so
/// many edges left. Returns the steps taken.
pub fn measure(
    walks: &mut LightestWalks<i64>,
    arcs_in: &Csr<RankedArc>,
    root: u32,
    most: usize,
    is_free: impl Fn(u32, usize) -> bool,
) -> usize {
    let arcs_into = |v: u32| {
        let later = arcs_in.row(v).iter().take_while(move |arc| arc.to > root);
        later.map(|arc| (arc.to, arc.weight))
    };
    walks.restart(arcs_in.row_count(), root);
    let mut steps = 0;
    for left in 1..=most {
        steps += walks.add_row(arcs_into, |v| is_free(v, left));
    }
    steps
}

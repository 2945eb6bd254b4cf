//! The lightest walks home to a root, for each number of edges (Bellman, 1958; Ford, 1956).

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

/// For each number of edges and each vertex: the lightest walk to the root with at most so many.
#[derive(Default)]
pub struct Walks {
    pub rows: Vec<Vec<i64>>,
    pub reached: Vec<u32>,
    changed: Vec<u32>,
    next: Vec<u32>,
}

impl Walks {
    /// Does so many rounds, among the later vertices that `is_free` with so many edges left.
    pub fn measure(
        &mut self,
        arcs_in: &Csr<RankedArc>,
        root: u32,
        rounds: usize,
        is_free: impl Fn(u32, usize) -> bool,
    ) -> usize {
        let Self { rows, reached, changed, next } = self;
        for row in rows.iter_mut() {
            for &v in reached.iter() {
                row[v as usize] = FAR;
            }
        }
        rows.resize_with(rows.len().max(rounds + 1), || vec![FAR; arcs_in.row_count()]);
        reached.clear();
        changed.clear();
        reached.push(root);
        changed.push(root);
        rows[0][root as usize] = 0;
        let mut steps = 0;
        for left in 1..=rounds {
            let (earlier, later) = rows.split_at_mut(left);
            let before = &earlier[left - 1][..];
            let row = &mut later[0][..];
            for &v in reached.iter() {
                row[v as usize] = before[v as usize];
            }
            for v in changed.drain(..) {
                let rest = before[v as usize];
                for arc in arcs_in.row(v).iter().take_while(|arc| arc.to > root) {
                    let known = row[arc.to as usize];
                    if rest + arc.weight < known && is_free(arc.to, left) {
                        row[arc.to as usize] = rest + arc.weight;
                        if known == before[arc.to as usize] {
                            next.push(arc.to);
                        }
                        if known == FAR {
                            reached.push(arc.to);
                        }
                    }
                }
                steps += 1 + arcs_in.row(v).len() / 2;
            }
            std::mem::swap(changed, next);
        }
        steps + rounds * reached.len()
    }
}

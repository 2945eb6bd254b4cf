//! What queries need to know of a whole graph. Each fact is found on first use, and then kept.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::bundles::bundles;
use super::parity::two_coloring;
use super::{Block, Bundle, Edge, Graph, Potentials, Timeline, Vertex, cyclic_owners};

/// The lightest two of some edges.
type Lightest = [Option<Edge>; 2];
/// A vertex with more edges than this is a hub.
const FEW_EDGES: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Facts {
    bundles: OnceLock<Vec<Bundle>>,
    all_vertices: OnceLock<Arc<[Vertex]>>,
    masks: OnceLock<Option<Box<[u64; 64]>>>,
    owners: OnceLock<Arc<Vec<Block>>>,
    sides: OnceLock<Option<Vec<bool>>>,
    opposites: OnceLock<Option<Arc<Vec<Edge>>>>,
    heaviest_result: OnceLock<f64>,
    among_hubs: OnceLock<FxHashMap<[Vertex; 2], Lightest>>,
    timeline: OnceLock<Option<Arc<Timeline>>>,
}

impl Graph {
    /// Whether there is no loop, and no two edges have the same ends, whichever way they run.
    pub(crate) fn is_plain(&self) -> bool {
        self.facts().bundles.get_or_init(|| bundles(self)).is_empty()
    }

    #[inline]
    pub(crate) fn bundle(&self, edge: Edge) -> Bundle {
        let all = self.facts().bundles.get_or_init(|| bundles(self));
        all.get(edge.0 as usize).copied().unwrap_or(Bundle::Lone)
    }

    /// All vertices, as one list that all callers share.
    pub(crate) fn all_vertices(&self) -> Arc<[Vertex]> {
        Arc::clone(self.facts().all_vertices.get_or_init(|| self.vertices().collect()))
    }

    /// If there are at most 64 vertices and no parallel edges: where each vertex leads, as a mask.
    pub(crate) fn masks(&self) -> Option<&[u64; 64]> {
        self.facts().masks.get_or_init(|| masks(self).map(Box::new)).as_deref()
    }

    /// For each vertex, the block that owns it, among the edges that can lie on a cycle.
    pub(crate) fn cyclic_owners(&self) -> &Arc<Vec<Block>> {
        self.facts().owners.get_or_init(|| Arc::new(cyclic_owners(self)))
    }

    /// If the graph is bipartite: the side of each vertex.
    pub(crate) fn sides(&self) -> Option<&[bool]> {
        self.facts().sides.get_or_init(|| two_coloring(self)).as_deref()
    }

    /// If the graph is directed, and has just one arc each way between any two neighbors: the
    /// opposite of each arc.
    pub(crate) fn opposites(&self) -> Option<&Arc<Vec<Edge>>> {
        self.facts().opposites.get_or_init(|| opposites(self).map(Arc::new)).as_ref()
    }

    /// But for rounding, no path or cycle weighs more: each vertex is left by its heaviest edge.
    pub(crate) fn heaviest_result(&self) -> f64 {
        *self.facts().heaviest_result.get_or_init(|| {
            let weight = |edge| self.weights().map_or(0.0, |weights| weights.rounded(edge));
            let heaviest = |v| {
                self.outgoing(v).iter().map(|next| weight(next.dart.edge())).fold(0.0, f64::max)
            };
            self.vertices().map(heaviest).sum::<f64>().min(self.edges().map(weight).sum())
        })
    }

    /// The lightest two edges by which a walk can step from one vertex to another. The time does
    /// not go with their degrees.
    #[inline]
    pub fn lightest_between(&self, ends: [Vertex; 2]) -> Lightest {
        let weights = self.weights().map(|weights| &weights.numbers);
        let is_less =
            |a: Edge, b: Edge| weights.is_some_and(|all| all.is_less(a.0 as usize, b.0 as usize));
        let with = |known: Lightest, edge: Edge| match known {
            [Some(first), _] if first == edge => known,
            [Some(first), second] if !is_less(edge, first) => {
                [known[0], second.filter(|&own| !is_less(edge, own)).or(Some(edge))]
            }
            _ => [Some(edge), known[0]],
        };
        let is_hub = |side: usize, v: Vertex| self.onward(side, v).len() > FEW_EDGES;
        if let Some(side) = (0..2).find(|&side| !is_hub(side, ends[side])) {
            let between =
                self.onward(side, ends[side]).iter().filter(|next| next.vertex == ends[1 - side]);
            return between.map(|next| next.dart.edge()).fold([None; 2], with);
        }
        let among_hubs = self.facts().among_hubs.get_or_init(|| {
            let mut all = FxHashMap::<_, Lightest>::default();
            for u in self.vertices().filter(|&u| is_hub(0, u)) {
                // The edges of an apex have no weights.
                let is_real = |edge: Edge| weights.is_none_or(|all| (edge.0 as usize) < all.len());
                for next in self
                    .outgoing(u)
                    .iter()
                    .filter(|next| is_hub(1, next.vertex) && is_real(next.dart.edge()))
                {
                    let known = all.entry([u, next.vertex]).or_default();
                    *known = with(*known, next.dart.edge());
                }
            }
            all
        });
        among_hubs.get(&ends).copied().unwrap_or_default()
    }

    /// If the edges have times.
    pub(crate) fn timeline(&self) -> Option<&Arc<Timeline>> {
        self.facts()
            .timeline
            .get_or_init(|| Some(Arc::new(Timeline::new(self, self.times()?))))
            .as_ref()
    }

    /// If the graph is directed and has weights, and no cycle is negative.
    pub(crate) fn potentials(&self) -> Option<&Potentials> {
        let weights = self
            .weights()
            .filter(|weights| self.is_directed() && weights.numbers.len() == self.edge_count())?;
        weights.potentials.get_or_init(|| Potentials::new(self, weights)).as_ref()
    }

    /// Whether some block with a cycle has more than `size` vertices.
    pub(crate) fn has_block_over(&self, size: u32) -> bool {
        (!self.is_directed() && soon_meets_cycle_over(self, size))
            || self.cyclic_owners().iter().any(|block| block.edge_count > 1 && block.owned >= size)
    }
}

fn masks(graph: &Graph) -> Option<[u64; 64]> {
    let mut onward = (graph.vertex_count() <= 64).then_some([0; 64])?;
    let mut repeated = 0;
    for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(|v| v.0 as usize % 64)) {
        repeated |= onward[u] & 1 << v;
        onward[u] |= 1 << v;
        onward[v] |= u64::from(!graph.is_directed()) << u;
    }
    (repeated == 0).then_some(onward)
}

fn opposites(graph: &Graph) -> Option<Vec<Edge>> {
    if !graph.is_directed()
        || graph.vertices().any(|v| graph.outgoing(v).len() != graph.incoming(v).len())
    {
        return None;
    }
    let mut opposites = vec![Edge(0); graph.edge_count()];
    // For each vertex: its arc to the vertex in hand, until that is matched.
    let mut arc_from = vec![None; graph.vertex_count()];
    for v in graph.vertices() {
        graph.incoming(v).iter().for_each(|back| arc_from[back.vertex] = Some(back.dart.edge()));
        for next in graph.outgoing(v) {
            opposites[next.dart.edge()] = arc_from[next.vertex].take()?;
        }
    }
    Some(opposites)
}

/// Whether a walk that never turns back soon closes a cycle of over `length` edges. In a large
/// graph that spares finding the blocks.
fn soon_meets_cycle_over(graph: &Graph, length: u32) -> bool {
    const PATIENCE: usize = 64;
    let (degree, most) =
        (|&v: &Vertex| graph.neighbors(v).len(), PATIENCE.min(graph.vertex_count() / PATIENCE));
    let mut path =
        Vec::from_iter((most > 0).then(|| graph.vertices().rev().max_by_key(degree)).flatten());
    while let Some(&last) = path.last().filter(|_| path.len() < most) {
        let near = graph.neighbors(last).iter().take(PATIENCE).map(|next| next.vertex);
        let far_back = &path[..path.len().saturating_sub(length.max(2) as usize)];
        if near.clone().any(|v| far_back.contains(&v)) {
            return true;
        }
        let Some(next) = near.filter(|v| !path.contains(v)).max_by_key(degree) else { break };
        path.push(next);
    }
    false
}

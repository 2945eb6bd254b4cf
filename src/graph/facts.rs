//! What queries need to know of a whole graph. Each fact is found on first use, and then kept.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::adjacency::Adjacency;
use super::block_tree::Block;
use super::company::{Company, company};
use super::ids::{Direction, Edge, Vertex};
use super::numbers::Numbers;
use super::{In, Out};

/// The lightest two of some edges.
type Lightest = [Option<Edge>; 2];
/// A vertex with more edges than this is a hub.
const FEW_EDGES: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Facts {
    company: OnceLock<Vec<Company>>,
    pub all_vertices: OnceLock<Arc<[Vertex]>>,
    pub masks: OnceLock<Option<Box<[u64; 64]>>>,
    pub owners: OnceLock<Arc<Vec<Block>>>,
    pub has_parallel_edges: OnceLock<bool>,
    pub sides: OnceLock<Option<Vec<bool>>>,
    pub opposites: OnceLock<Option<Arc<Vec<Edge>>>>,
    among_hubs: OnceLock<FxHashMap<[Vertex; 2], Lightest>>,
}

impl Facts {
    #[inline]
    pub fn company(&self, graph: &Adjacency) -> &[Company] {
        self.company.get_or_init(|| company(graph))
    }

    #[inline]
    pub fn lightest_between(
        &self,
        graph: &Adjacency,
        weights: Option<&Numbers>,
        ends: [Vertex; 2],
    ) -> Lightest {
        let is_less =
            |a: Edge, b: Edge| weights.is_some_and(|all| all.is_less(a.0 as usize, b.0 as usize));
        let with = |known: Lightest, edge: Edge| match known {
            [Some(first), _] if first == edge => known,
            [Some(first), second] if !is_less(edge, first) => {
                [known[0], second.filter(|&second| !is_less(edge, second)).or(Some(edge))]
            }
            _ => [Some(edge), known[0]],
        };
        let is_hub = |direction, v| graph.onward(direction, v).len() > FEW_EDGES;
        for direction in Direction::BOTH {
            if !is_hub(direction, ends[direction]) {
                let near = graph.onward(direction, ends[direction]).iter();
                let between = near.filter(|next| next.vertex == ends[direction.opposite()]);
                return between.map(|next| next.dart.edge()).fold([None; 2], with);
            }
        }
        let among_hubs = self.among_hubs.get_or_init(|| {
            let mut all = FxHashMap::<_, Lightest>::default();
            let weighed = weights.map_or(graph.edge_count(), Numbers::len);
            for edge in graph.edges().take(weighed) {
                let [u, v] = graph.ends(edge);
                for [u, v] in
                    [[u, v], [v, u]].into_iter().take(if graph.is_directed() { 1 } else { 2 })
                {
                    if is_hub(Out, u) && is_hub(In, v) {
                        let known = all.entry([u, v]).or_default();
                        *known = with(*known, edge);
                    }
                }
            }
            all
        });
        among_hubs.get(&ends).copied().unwrap_or_default()
    }
}

pub fn masks(graph: &Adjacency) -> Option<[u64; 64]> {
    let mut onward = (graph.vertex_count() <= 64).then_some([0; 64])?;
    let mut repeated = 0;
    for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(|v| v.0 as usize % 64)) {
        repeated |= onward[u] & 1 << v;
        onward[u] |= 1 << v;
        onward[v] |= u64::from(!graph.is_directed()) << u;
    }
    (repeated == 0).then_some(onward)
}

pub fn opposites(graph: &Adjacency) -> Option<Vec<Edge>> {
    if !graph.is_directed()
        || graph.vertices().any(|v| graph.outgoing(v).len() != graph.incoming(v).len())
    {
        return None;
    }
    let mut opposites = vec![Edge(0); graph.edge_count()];
    // For each vertex: its arc to the vertex in hand, until that is matched.
    let mut arc_from = vec![None; graph.vertex_count()];
    for v in graph.vertices() {
        for back in graph.incoming(v).iter() {
            arc_from[back.vertex] = Some(back.dart.edge());
        }
        for next in graph.outgoing(v) {
            opposites[next.dart.edge()] = arc_from[next.vertex].take()?;
        }
    }
    Some(opposites)
}

/// Whether a walk that never turns back soon closes a cycle of over `length` edges. In a large
/// graph that spares finding the blocks.
pub fn soon_meets_cycle_over(graph: &Adjacency, length: u32) -> bool {
    const PATIENCE: usize = 64;
    let degree = |&v: &Vertex| graph.neighbors(v).len();
    let most = PATIENCE.min(graph.vertex_count() / PATIENCE);
    let mut path =
        Vec::from_iter((most > 0).then(|| graph.vertices().rev().max_by_key(degree)).flatten());
    while let Some(&last) = path.last()
        && path.len() < most
    {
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

/// Whether two edges that are no loops lead from one vertex to the same other one.
pub fn has_parallel_edges(graph: &Adjacency) -> bool {
    let mut reached_from = vec![None; graph.vertex_count()];
    graph.vertices().any(|v| {
        let mut heads = graph.outgoing(v).iter().map(|next| next.vertex);
        heads.any(|head| head != v && reached_from[head].replace(v) == Some(v))
    })
}

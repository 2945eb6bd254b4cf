//! Where results must not go.

use std::mem::discriminant;
use std::sync::Arc;

use super::budget::Budget;
use super::pattern::Alphabet;
use crate::graph::{Edge, Graph, Neighbor, Timeline, Vertex};

/// A set of ids that takes no time for the size of the graph, and tells most others at a glance.
struct Ids {
    sorted: Vec<u32>,
    /// Has the bit of each id, modulo its size.
    bits: Vec<u64>,
    /// The ids below this have their bits to themselves.
    exact_below: u64,
}

impl Ids {
    fn new(mut sorted: Vec<u32>) -> Self {
        sorted.sort_unstable();
        sorted.dedup();
        let words = sorted.len().next_power_of_two();
        let mut bits = vec![0; words];
        for &id in sorted.iter() {
            bits[id as usize / 64 % words] |= 1 << (id % 64);
        }
        let size = 64 * words as u64;
        let are_small = sorted.last().is_none_or(|&last| u64::from(last) < size);
        Self { sorted, bits, exact_below: if are_small { size } else { 0 } }
    }

    #[inline]
    fn has(&self, id: u32) -> bool {
        self.bits[(id as usize / 64) & (self.bits.len() - 1)] >> (id % 64) & 1 == 1
            && (u64::from(id) < self.exact_below || self.sorted.binary_search(&id).is_ok())
    }
}

/// Edges that another condition rules out. They are not listed, since a query may look at few.
#[derive(Clone)]
pub enum Ban {
    /// Those that break a budget by themselves.
    Heavy(Budget),
    /// Those that have a type, or an end, that a pattern never matches.
    Unmatched(Arc<Alphabet>),
    /// All but those of some events.
    Outside(Arc<Excerpt>),
}

pub struct Excerpt {
    timeline: Arc<Timeline>,
    /// One for each edge of the graph.
    bits: Vec<u64>,
}

impl Ban {
    pub fn outside(timeline: Timeline, graph: &Graph) -> Self {
        let mut bits = vec![0; graph.edge_count().div_ceil(64)];
        for Edge(id) in timeline.darts.iter().map(|dart| dart.edge()) {
            bits[id as usize / 64] |= 1 << (id % 64);
        }
        Self::Outside(Excerpt { timeline: timeline.into(), bits }.into())
    }

    #[inline]
    fn has(&self, edge: Edge) -> bool {
        match self {
            Self::Heavy(budget) => budget.cost(edge) > budget.limit,
            Self::Unmatched(alphabet) => !alphabet.has_edge(edge),
            Self::Outside(excerpt) => excerpt.bits[edge.0 as usize / 64] >> (edge.0 % 64) & 1 == 0,
        }
    }
}

/// What no result may touch.
#[derive(Clone)]
pub struct Avoided {
    vertices: Arc<Ids>,
    edges: Arc<Ids>,
    bans: Vec<Ban>,
}

impl Avoided {
    /// These, and all that was avoided `before`.
    pub(super) fn new(vertices: &[Vertex], edges: &[Edge], before: Option<&Self>) -> Self {
        let all = |new: Vec<u32>, old: Option<&Ids>| {
            Arc::new(Ids::new([&new[..], old.map_or(&[], |old| &old.sorted)].concat()))
        };
        Self {
            vertices: all(vertices.iter().map(|v| v.0).collect(), before.map(|it| &*it.vertices)),
            edges: all(edges.iter().map(|edge| edge.0).collect(), before.map(|it| &*it.edges)),
            bans: before.map_or(Vec::new(), |before| before.bans.clone()),
        }
    }

    /// All that was avoided `before`, with a ban in the place of any earlier one of its kind.
    pub(super) fn banning(ban: Ban, before: Option<&Self>) -> Self {
        let mut avoided = before.cloned().unwrap_or_else(|| Self::new(&[], &[], None));
        avoided.bans.retain(|old| discriminant(old) != discriminant(&ban));
        avoided.bans.push(ban);
        avoided
    }

    /// Whether a vertex is avoided by name. A ban may leave others without any edge.
    #[inline]
    pub fn has_vertex(&self, v: Vertex) -> bool {
        self.vertices.has(v.0)
    }

    #[inline]
    fn has_edge(&self, edge: Edge) -> bool {
        self.edges.has(edge.0) || self.bans.iter().any(|ban| ban.has(edge))
    }

    /// Whether a step to a neighbor is barred, from a vertex that is not.
    #[inline]
    pub fn bars(&self, next: Neighbor) -> bool {
        self.has_vertex(next.vertex) || self.has_edge(next.dart.edge())
    }

    /// Whether an edge, or one of its ends, is avoided.
    #[inline]
    pub fn touches(&self, graph: &Graph, edge: Edge) -> bool {
        self.has_edge(edge) || graph.ends(edge).iter().any(|&v| self.has_vertex(v))
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        self.vertices.sorted.iter().copied().map(Vertex)
    }

    /// Whether it may have edges whose ends it has not.
    pub fn has_edges(&self) -> bool {
        !self.edges.sorted.is_empty() || !self.bans.is_empty()
    }

    /// With a ban, this takes a pass over the graph.
    pub fn edges(&self, graph: &Graph) -> impl Iterator<Item = Edge> {
        let suspects = graph.edges().take(if self.bans.is_empty() { 0 } else { usize::MAX });
        let banned = suspects.filter(|&edge| self.has_edge(edge));
        self.edges.sorted.iter().copied().map(Edge).chain(banned)
    }

    /// If only the edges of some events are spared: those events.
    pub fn excerpt(&self) -> Option<&Arc<Timeline>> {
        self.bans.iter().find_map(|ban| match ban {
            Ban::Outside(excerpt) => Some(&excerpt.timeline),
            _ => None,
        })
    }
}

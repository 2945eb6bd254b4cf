//! Which paths or cycles a query is about, before any condition.

use std::fmt;
use std::sync::Arc;

use crate::graph::{Graph, Vertex};

/// What to list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every cycle.
    Cycles,
    /// The cycles through a vertex.
    Through(Vertex),
    /// The cycles that use an edge between two vertices.
    ThroughEdge(Vertex, Vertex),
    /// The paths from some sources to any of some targets.
    Paths(Sources, Arc<[Vertex]>),
    /// Every path of one edge or more; if it is undirected, from one end only.
    AllPaths,
}

/// Where paths start. The two forms have different keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sources {
    /// At this vertex.
    One(Vertex),
    /// At any of these, however many they are.
    AnyOf(Arc<[Vertex]>),
}

/// A goal names a vertex that the graph does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoSuchVertex(pub Vertex);

impl fmt::Display for NoSuchVertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the graph has no node {}", self.0.0)
    }
}

impl std::error::Error for NoSuchVertex {}

impl Goal {
    /// The paths from one vertex to any of some targets.
    pub fn paths(source: Vertex, targets: Arc<[Vertex]>) -> Self {
        Self::Paths(Sources::One(source), targets)
    }

    /// Makes its sources and its targets sorted and distinct, if the graph has all its vertices.
    pub(super) fn fit_to(&mut self, graph: &Graph) -> Result<(), NoSuchVertex> {
        let check = |v: Vertex| {
            if (v.0 as usize) < graph.vertex_count() { Ok(()) } else { Err(NoSuchVertex(v)) }
        };
        let put_in_order = |ends: &mut Arc<[Vertex]>| {
            let may_be_all = ends.len() > 1 && ends.len() == graph.vertex_count();
            if may_be_all && Arc::ptr_eq(ends, &graph.all_vertices()) {
                return Ok(());
            }
            if !ends.is_sorted_by(|a, b| a < b) {
                let mut sorted = ends.to_vec();
                sorted.sort_unstable();
                sorted.dedup();
                *ends = sorted.into();
            }
            ends.last().copied().map_or(Ok(()), check)
        };
        match self {
            Self::Cycles | Self::AllPaths => Ok(()),
            Self::Through(v) => check(*v),
            Self::ThroughEdge(u, v) => check(*u).and(check(*v)),
            Self::Paths(Sources::One(source), targets) => put_in_order(targets).and(check(*source)),
            Self::Paths(Sources::AnyOf(sources), targets) => {
                put_in_order(targets).and(put_in_order(sources))
            }
        }
    }

    #[inline]
    pub(crate) fn is_cycles(&self) -> bool {
        matches!(self, Self::Cycles | Self::Through(_) | Self::ThroughEdge(..))
    }

    /// The vertex that all cycles pass through, if it names one.
    #[inline]
    pub(crate) fn anchor(&self) -> Option<Vertex> {
        match *self {
            Self::Through(v) | Self::ThroughEdge(v, _) => Some(v),
            _ => None,
        }
    }

    /// The neighbor that all cycles go to from the anchor, if it names one.
    #[inline]
    pub(crate) fn toward(&self) -> Option<Vertex> {
        match *self {
            Self::ThroughEdge(_, v) => Some(v),
            _ => None,
        }
    }

    /// The sources that it names, in order.
    #[inline]
    pub(crate) fn sources(&self) -> &[Vertex] {
        match self {
            Self::Paths(Sources::One(source), _) => std::slice::from_ref(source),
            Self::Paths(Sources::AnyOf(sources), _) => sources,
            _ => &[],
        }
    }

    /// Whether the key of a path starts with its source.
    #[inline]
    pub(crate) fn has_choice_of_source(&self) -> bool {
        matches!(self, Self::Paths(Sources::AnyOf(_), _))
    }

    /// The targets that it names, in order.
    #[inline]
    pub(crate) fn targets(&self) -> &[Vertex] {
        match self {
            Self::Paths(_, targets) => targets,
            _ => &[],
        }
    }

    /// Whether a path may go on from a target. With one target that is no source, it may not.
    #[inline]
    pub(crate) fn passes_targets(&self) -> bool {
        let Self::Paths(_, targets) = self else { return false };
        targets.len() != 1 || self.sources().binary_search(&targets[0]).is_ok()
    }

    /// Whether a path that could go on may end at `v`.
    #[inline]
    pub(crate) fn may_stop_at(&self, v: Vertex) -> bool {
        self.passes_targets() && self.targets().binary_search(&v).is_ok()
    }

    /// The source and the target, if all paths have the same two.
    #[inline]
    pub(crate) fn only_ends(&self) -> Option<[Vertex; 2]> {
        match self {
            Self::Paths(Sources::One(source), targets) if !self.passes_targets() => {
                Some([*source, targets[0]])
            }
            _ => None,
        }
    }
}

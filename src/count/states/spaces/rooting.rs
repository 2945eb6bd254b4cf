//! The roots of a core in turn, and its components, for the memoized search.

use std::cmp::Reverse;

use super::twins::Twins;
use crate::count::semiring::Merges;
use crate::graph::{Components, Csr, Edge, Vertex};
use crate::reduce::Core;

/// The most vertices of a component, the most turns, and a bound that is as good as none.
const MOST_VERTICES: usize = 16 * 64;
const MOST_TURNS: usize = 1 << 12;
pub const NO_BOUND: u32 = (1 << 20) - 1;

pub struct Rooting {
    pub roots: Vec<Vertex>,
    /// For each edge: the turn in which it opens cycles, and after which it is gone.
    pub last_turn: Vec<u32>,
    pub cover: u32,
    /// For each vertex: its component, and its place among the vertices in order of component.
    pub component: Vec<u32>,
    pub place: Vec<u32>,
    /// The vertices of component `z` have the places from `start[z]` up to `start[z + 1]`.
    pub start: Vec<u32>,
    pub twins: Twins,
}

impl Rooting {
    /// `None` if the core is too large.
    pub fn new(core: &Core, merges: Merges) -> Option<Self> {
        let graph = &core.graph;
        if core.bound.is_some_and(|bound| bound >= NO_BOUND)
            || (!graph.is_directed() && graph.vertex_count() > MOST_VERTICES)
        {
            return None;
        }
        let marked_at = |v| {
            graph.outgoing(v).iter().map(|next| next.dart.edge()).filter(|&e| core.is_marked[e])
        };
        let is_all_marked = |v| marked_at(v).count() == graph.neighbors(v).len();
        let mut order: Vec<Vertex> =
            graph.vertices().filter(|&v| marked_at(v).next().is_some()).collect();
        order.sort_by_cached_key(|&v| (!is_all_marked(v), Reverse(marked_at(v).count())));
        let mut roots = Vec::new();
        let mut last_turn = vec![u32::MAX; graph.edge_count()];
        let mut cover = 1;
        for v in order {
            let edges: Vec<Edge> =
                marked_at(v).filter(|&edge| last_turn[edge] == u32::MAX).collect();
            let are_apart = merges == Merges::Nothing && !graph.is_directed();
            let at_once = if are_apart { 1 } else { edges.len().max(1) };
            for openers in edges.chunks(at_once) {
                for &edge in openers.iter() {
                    last_turn[edge] = roots.len() as u32;
                }
                cover = cover.max(1 + u32::from(openers.len() > 1 && !graph.is_directed()));
                roots.push(v);
            }
        }

        let mut component = vec![0; graph.vertex_count()];
        if graph.is_directed() {
            let others = graph.edges().filter(|&edge| graph.ends(edge)[0] != roots[0]);
            component = Components::new(
                &graph.like(component.len(), others.map(|e| graph.ends(e)).collect()),
            )
            .of;
        }
        let count = component.iter().max().map_or(0, |&z| z + 1);
        let mut members = Csr::default();
        members.lay_out(count as usize, component.iter().copied());
        let place = component.iter().map(|&z| members.put(z, ()) as u32).collect();
        let start: Vec<u32> = (0..=count).map(|z| members.first_place(z) as u32).collect();
        if roots.len() > MOST_TURNS || (0..count).any(|z| members.row(z).len() > MOST_VERTICES) {
            return None;
        }
        // A root that keeps some of its edges is no longer like its twins.
        let mut may_be_twin = vec![merges == Merges::Twins; component.len()];
        for &root in roots.iter() {
            may_be_twin[root] &= is_all_marked(root);
        }
        let is_alone =
            |v: Vertex| start[component[v] as usize + 1] - start[component[v] as usize] == 1;
        let twins = Twins::new(core, |v| may_be_twin[v] && !is_alone(v));
        Some(Self { roots, last_turn, cover, component, place, start, twins })
    }

    pub fn largest_component(&self) -> usize {
        self.start.windows(2).map(|pair| (pair[1] - pair[0]) as usize).max().unwrap_or(0)
    }

    /// A guess at the states that there are without a bound.
    pub fn cost(&self) -> f64 {
        let n = self.largest_component();
        let merged = self
            .twins
            .classes
            .iter()
            .map(|class| (class.len() as f64 + 1.0).log2() - class.len() as f64);
        (self.roots.len().min(2) * self.last_turn.len()) as f64
            * (n as f64 - 3.0 + merged.sum::<f64>()).exp2()
    }
}

//! Lightest ways in a ball, by length or by the costs of a budget.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{DisjointPaths, Edge};
use crate::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::pruned::conditions::Site;

/// The distance of what cannot be reached. Sums stop here.
pub const FAR: u64 = u64::MAX;

/// The cost of each arc of a ball, out and in. Without any, each costs 1.
#[derive(Default)]
pub struct Metric([Vec<u64>; 2]);

impl Metric {
    pub fn of_budget(ball: &Ball, Site { query, subgraph, .. }: Site) -> Self {
        let cost = |&edge: &Edge| query.cost(subgraph.outer_edge(edge));
        Self([&ball.edges, &ball.edges_in].map(|edges| edges.iter().map(cost).collect()))
    }

    #[inline]
    pub fn cost(&self, place: usize) -> u64 {
        self.0[0].get(place).copied().unwrap_or(1)
    }

    /// Where the arcs of a vertex lead, with their costs.
    #[inline]
    pub fn arcs<'a>(&'a self, ball: &'a Ball, v: u32) -> impl Iterator<Item = (u32, u64)> {
        ball.arcs(v).iter().zip(ball.first_arc(v)..).map(|(arc, place)| (arc.to, self.cost(place)))
    }

    /// The open edges of an undirected ball, for flows.
    pub fn network(&self, ball: &Ball) -> DisjointPaths {
        let arcs = (0..ball.len() as u32)
            .flat_map(|u| self.arcs(ball, u).map(move |(v, cost)| (u, v, cost)));
        // The goal has no arcs, and an assembled ball may have an edge in one direction only.
        let both = |(u, v, cost)| {
            [(u, v, cost), (v, u, cost)]
                .into_iter()
                .take(1 + usize::from(v == GOAL || ball.is_assembled()))
        };
        DisjointPaths::new(ball.len(), arcs.filter(|arc| arc.1 != NOWHERE).flat_map(both))
    }

    /// The distance from each vertex to the nearest of `ends`, plus what is given with that. No way
    /// passes the goal.
    pub fn distances_to(&self, ball: &Ball, ends: impl Iterator<Item = (u32, u64)>) -> Vec<u64> {
        let mut distance = vec![FAR; ball.len()];
        let mut queue = std::collections::VecDeque::new();
        let mut heap = BinaryHeap::new();
        let reach = |v: u32, further: u64, distance: &mut Vec<u64>| {
            let is_nearer = v > GOAL && further < distance[v as usize];
            is_nearer.then(|| distance[v as usize] = further).map(|()| (further, v))
        };
        queue.extend(ends.filter_map(|(v, rest)| reach(v, rest, &mut distance)));
        if !self.0[1].is_empty() {
            heap.extend(queue.drain(..).map(Reverse));
        }
        while let Some((known, v)) = queue.pop_front().or_else(|| heap.pop().map(|entry| entry.0)) {
            let arcs = if known == distance[v as usize] { ball.arcs_in(v) } else { &[] };
            for (arc, place) in arcs.iter().zip(ball.first_arc_in(v)..) {
                match self.0[1].get(place) {
                    Some(&cost) => heap.extend(
                        reach(arc.to, known.saturating_add(cost), &mut distance).map(Reverse),
                    ),
                    None => queue.extend(reach(arc.to, known + 1, &mut distance)),
                }
            }
        }
        distance
    }

    /// A lightest way between two vertices through none that is `barred`: its cost and its
    /// vertices.
    pub fn way(
        &self,
        ball: &Ball,
        [from, to]: [u32; 2],
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let mut reached = vec![(FAR, NOWHERE); ball.len()];
        let mut heap = BinaryHeap::from([Reverse((0, from))]);
        reached[from as usize].0 = 0;
        while let Some(Reverse((known, v))) = heap.pop() {
            if v == to {
                let back = |&v: &u32| (v != from).then(|| reached[v as usize].1);
                let mut way: Vec<u32> = std::iter::successors(Some(to), back).collect();
                way.reverse();
                return Some((known, way));
            } else if known == reached[v as usize].0 {
                for (w, cost) in
                    self.arcs(ball, v).filter(|&(w, _)| w == to || !is_barred[w as usize])
                {
                    if known.saturating_add(cost) < reached[w as usize].0 {
                        reached[w as usize] = (known + cost, v);
                        heap.push(Reverse((known + cost, w)));
                    }
                }
            }
        }
        None
    }
}

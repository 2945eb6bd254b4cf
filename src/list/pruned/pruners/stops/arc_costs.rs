//! Lightest ways in a ball, by length or by the costs of a budget.

use crate::distance::{Dijkstra, DisjointPaths, Fifo, Heap, Queue};
use crate::graph::{In, Out};
use crate::list::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::list::pruned::walk::Site;
use crate::query::Budget;

/// The distance of what cannot be reached. Sums stop here.
pub const FAR: u64 = u64::MAX;

/// The cost of each arc of a ball, out and in. Without any, each costs 1.
#[derive(Default)]
pub struct ArcCosts([Vec<u64>; 2]);

impl ArcCosts {
    pub fn of_budget(ball: &Ball, site: Site, budget: &Budget) -> Self {
        let mut costs = Self::default();
        ball.map_arcs(&mut costs.0, |_, edge| budget.cost(site.subgraph.outer_edge(edge)));
        costs
    }

    #[inline]
    pub fn cost(&self, place: usize) -> u64 {
        self.0[Out].get(place).copied().unwrap_or(1)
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
    pub fn distances_to(&self, ball: &Ball, ends: &[(u32, u64)]) -> Vec<u64> {
        if self.0[In].is_empty() {
            self.search_back::<Fifo<u64>>(ball, ends)
        } else {
            self.search_back::<Heap<u64>>(ball, ends)
        }
    }

    fn search_back<Q: Queue<u64>>(&self, ball: &Ball, ends: &[(u32, u64)]) -> Vec<u64> {
        let mut search = Dijkstra::<_, Q>::new(vec![FAR; ball.len()]);
        for &(v, rest) in ends.iter().filter(|&&(v, _)| v > GOAL) {
            search.reach(v, rest);
        }
        while let Some((v, distance)) = search.settle() {
            let arcs = ball.arcs_in(v).iter().zip(ball.first_arc_in(v)..);
            for (arc, place) in arcs.filter(|(arc, _)| arc.to > GOAL) {
                let cost = self.0[In].get(place).copied().unwrap_or(1);
                search.reach(arc.to, distance.saturating_add(cost));
            }
        }
        search.labels
    }

    /// A lightest way between two vertices through none that is `barred`: its cost and its
    /// vertices.
    pub fn way(
        &self,
        ball: &Ball,
        [from, to]: [u32; 2],
        is_barred: &[bool],
    ) -> Option<(u64, Vec<u32>)> {
        let mut search = Dijkstra::<_>::new(vec![FAR; ball.len()]);
        let mut parents = vec![NOWHERE; ball.len()];
        search.reach(from, 0);
        loop {
            let (v, distance) = search.settle()?;
            if v == to {
                let back = |&v: &u32| (v != from).then(|| parents[v as usize]);
                let mut way: Vec<u32> = std::iter::successors(Some(to), back).collect();
                way.reverse();
                return Some((distance, way));
            }
            for (w, cost) in self.arcs(ball, v).filter(|&(w, _)| w == to || !is_barred[w as usize])
            {
                if search.reach(w, distance.saturating_add(cost)) {
                    parents[w as usize] = v;
                }
            }
        }
    }
}

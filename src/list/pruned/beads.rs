//! The blocks of a ball without some of its vertices, which tell what a path can still use.

use super::ball::{Ball, GOAL, NOWHERE};
use crate::graph::{BlockTree, Forest, Graph, Vertex};

pub struct Beads(Forest, BlockTree);

impl Beads {
    /// Directions are not looked at.
    pub fn without(ball: &Ball, removed: &[u32]) -> Self {
        let mut is_free = vec![true; ball.len()];
        for &v in removed.iter().chain([&NOWHERE]) {
            is_free[v as usize] = false;
        }
        let arcs = (0..ball.len() as u32).flat_map(|v| ball.arcs(v).iter().map(move |a| [v, a.to]));
        let is_kept = |&[u, v]: &[u32; 2]| {
            is_free[u as usize] && is_free[v as usize] && (v < u || ball.is_assembled())
        };
        let graph = Graph::from_valid(
            ball.len(),
            arcs.filter(is_kept).map(|ends| ends.map(Vertex)).collect(),
        );
        let forest = Forest::new(&graph, [Vertex(GOAL)]);
        let tree = BlockTree::of(&graph, &forest);
        Self(forest, tree)
    }

    /// For each vertex, whether the bead string from `from` to the goal has it.
    pub fn string_of(&mut self, from: u32) -> Vec<bool> {
        let Self(forest, tree) = self;
        let from = Vertex(from);
        let mut is_bead = vec![false; forest.gamma.len()];
        if forest.reaches(from) {
            for (_, bead) in tree.bead_string(from, Vertex(GOAL)) {
                is_bead[bead.id] = true;
            }
        }
        (0..is_bead.len() as u32).map(|v| is_bead[tree.owner(Vertex(v)).id]).collect()
    }
}

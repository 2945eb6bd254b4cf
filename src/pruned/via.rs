//! Tells where a walk lost its chance to pass a given vertex on its way to the goal.
//!
//! Some path passes a vertex if, and only if, its bead string has that vertex. So without a length
//! bound a look certifies one more step of a result, and the delay is polynomial.

use super::ball::{Ball, GOAL, SHUT};
use crate::graph::{BlockTree, Forest, Graph, Vertex};

/// The last place on a path from which the vertex can still be passed.
pub struct Turn {
    /// How many vertices of the path lead up to it, and the blocks of the ball without them.
    depth: usize,
    beads: Beads,
    via: Vertex,
    pub steps: usize,
}

struct Beads(Forest, BlockTree);

impl Beads {
    fn without(ball: &Ball, walls: &[u32]) -> Self {
        let mut is_free = vec![true; ball.len()];
        walls.iter().chain([&SHUT]).for_each(|&v| is_free[v as usize] = false);
        let arcs = (0..ball.len() as u32).flat_map(|v| ball.arcs(v).iter().map(move |a| [v, a.to]));
        let free = arcs.filter(|ends| ends.iter().all(|&v| is_free[v as usize]));
        let graph = Graph::from_valid(ball.len(), free.map(|ends| ends.map(Vertex)).collect());
        let forest = Forest::new(&graph, [Vertex(GOAL)]);
        let tree = BlockTree::of(&graph, &forest);
        Self(forest, tree)
    }

    fn lead(&mut self, from: Vertex, via: Vertex) -> bool {
        let Self(forest, tree) = self;
        let owner = tree.owner(via).id;
        forest.reaches(from)
            && tree.bead_string(from, Vertex(GOAL)).any(|(_, bead)| bead.id == owner)
    }
}

impl Turn {
    /// By bisection. `None` if the path has passed `via` already.
    pub fn find(ball: &Ball, path: &[u32], via: u32) -> Option<Self> {
        if path[1..].contains(&via) {
            return None;
        }
        let (via, mut steps) = (Vertex(via), ball.size());
        let depths: Vec<usize> = (1..path.len()).collect();
        let depth = 1 + depths.partition_point(|&depth| {
            steps += ball.size();
            Beads::without(ball, &path[..depth]).lead(Vertex(path[depth]), via)
        });
        Some(Self { depth, beads: Beads::without(ball, &path[..depth]), via, steps })
    }

    /// Whether a step to `to`, after `depth` vertices of the path, may lead past the vertex.
    pub fn allows(&mut self, depth: usize, to: u32) -> bool {
        depth < self.depth || (depth == self.depth && self.beads.lead(Vertex(to), self.via))
    }
}

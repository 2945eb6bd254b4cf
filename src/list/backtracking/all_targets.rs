//! The paths from some vertices to all. Each step is a result, so the search needs no setup.

use super::search::{Backtracking, Taken, Tree};
use crate::graph::Vertex;
use crate::reduce::Problem;
use crate::work::Trail;

/// At depth 0 a place is that of a source, and after that of a neighbor in the graph.
pub struct AllTargets {
    problem: Problem,
    max_length: u32,
    path: [Vertex; Self::MOST_EDGES as usize + 1],
}

impl AllTargets {
    /// A step looks through the path, which so must be short.
    pub const MOST_EDGES: u32 = 64;

    #[inline]
    pub fn suits(problem: &Problem) -> bool {
        problem.goal.targets().len() == problem.graph.vertex_count()
            && problem.longest() <= Self::MOST_EDGES
            && problem.goal.passes_targets()
    }

    pub fn list(problem: &Problem, trail: &mut Trail) -> Backtracking<Self> {
        let max_length = problem.longest();
        trail.reserve(max_length as usize + 1);
        let path = [Vertex(0); Self::MOST_EDGES as usize + 1];
        let tree = Self { problem: problem.clone(), max_length, path };
        Backtracking::new(tree, 0..problem.goal.sources().len() as u32)
    }
}

impl Tree for AllTargets {
    #[inline(always)]
    fn take(&mut self, place: u32, depth: u32, trail: &mut Trail) -> Taken {
        let Problem { graph, goal, conditions, output, .. } = &self.problem;
        let (v, item) = if depth == 0 {
            let source = goal.sources()[place as usize];
            (source, source.0)
        } else {
            let next = graph.neighbor_at(place as usize);
            if self.path[..depth as usize].contains(&next.vertex)
                || conditions.avoided().is_some_and(|avoided| avoided.bars(next))
            {
                return Taken::No;
            }
            (next.vertex, output.item(next.dart.edge(), next.vertex))
        };
        self.path[depth as usize] = v;
        trail.truncate(depth as usize);
        trail.push(item);
        let places = if depth < self.max_length { graph.outgoing_places(v) } else { 0..0 };
        Taken::Yes { successors: places.start as u32..places.end as u32, is_result: true }
    }
}

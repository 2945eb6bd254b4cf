//! The paths of an acyclic graph. No vertex is ever blocked, and no step is in vain unless both
//! bounds on length bind.

use super::search::{Backtracking, Taken, Tree};
use crate::reduce::{Dag, Problem};
use crate::work::Trail;

#[derive(Clone, Copy)]
struct Branch {
    item: u32,
    /// The arcs that can follow it.
    first: u32,
    end: u32,
    /// The fewest and the most arcs from its tail to the end, if it is the first of them.
    least: u32,
    most: u32,
}

pub struct AcyclicPaths {
    branches: Vec<Branch>,
    /// The length of the trail at the top.
    base: usize,
    /// The most arcs of a path.
    most: u32,
}

impl AcyclicPaths {
    pub fn list(problem: &Problem, dag: &Dag, trail: &mut Trail) -> Backtracking<Self> {
        let places = |node: u32| {
            let places = dag.arcs.places(node);
            places.start as u32..places.end as u32
        };
        let branches = dag.arcs.items().iter().map(|arc| Branch {
            item: Dag::item(problem, arc.edge),
            first: places(arc.to).start,
            end: places(arc.to).end,
            least: dag.depths[arc.to as usize].least + 1,
            most: dag.depths[arc.to as usize].most + 1,
        });
        dag.enter(problem, trail);
        let most = dag.wanted_depths(problem).most;
        Backtracking::new(
            Self { branches: branches.collect(), base: trail.len(), most },
            places(dag.top()),
        )
    }
}

impl Tree for AcyclicPaths {
    #[inline(always)]
    fn take(&mut self, place: u32, depth: u32, trail: &mut Trail) -> Taken {
        let branch = self.branches[place as usize];
        let len = self.base + depth as usize;
        if depth + branch.least > self.most || len + (branch.most as usize) < trail.shortest {
            return Taken::No;
        }
        trail.truncate(len);
        trail.push(branch.item);
        Taken::Yes { successors: branch.first..branch.end, is_result: branch.first == branch.end }
    }
}

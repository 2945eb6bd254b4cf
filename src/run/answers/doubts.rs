//! Which vertices, or edges, are known to be in some result, and which are still in doubt.

use crate::graph::{Edge, Output};
use crate::reduce::{Extent, Problem};

pub struct Doubts<'a> {
    problem: &'a Problem,
    pub is_used: Vec<bool>,
    /// For each id: how many reasons there are left why it may be used. Each of its edges is one.
    chances: Vec<u32>,
    /// The ids that were in doubt at first, less some at the end that no longer are.
    doubtful: Vec<u32>,
}

impl<'a> Doubts<'a> {
    /// What blocks and distances tell.
    pub fn new(problem: &'a Problem, extent: &Extent, width: usize) -> Self {
        let mut doubts = Self {
            problem,
            is_used: vec![false; width],
            chances: vec![0; width],
            doubtful: Vec::new(),
        };
        for id in extent.edges.iter().flat_map(|&edge| ids(problem, edge)) {
            doubts.is_used[id as usize] = extent.is_exact;
            doubts.add_chance(id);
        }
        // A path without edges has a vertex all the same.
        if problem.output == Output::Nodes {
            let lone = problem.lone_vertices();
            for v in lone {
                doubts.is_used[v] |= problem.part.is_whole();
                doubts.add_chance(v.0);
            }
        }
        doubts
    }

    fn add_chance(&mut self, id: u32) {
        if self.chances[id as usize] == 0 {
            self.doubtful.push(id);
        }
        self.chances[id as usize] += 1;
    }

    #[inline]
    fn is_open(&self, id: u32) -> bool {
        !self.is_used[id as usize] && self.chances[id as usize] > 0
    }

    /// Some id that is in doubt. It is the same until that is settled.
    #[inline]
    pub fn any(&mut self) -> Option<u32> {
        while let Some(&id) = self.doubtful.last()
            && !self.is_open(id)
        {
            self.doubtful.pop();
        }
        self.doubtful.last().copied()
    }

    /// Whether it would settle anything to know that an edge is used.
    pub fn is_about(&self, edge: Edge) -> bool {
        ids(self.problem, edge).any(|id| self.is_open(id))
    }

    /// Notes some ids of a result, and says how many were not known to be used.
    #[inline]
    pub fn note(&mut self, ids: impl IntoIterator<Item = u32>) -> u64 {
        let mut settled = 0;
        for id in ids {
            settled += u64::from(!self.is_used[id as usize]);
            self.is_used[id as usize] = true;
        }
        settled
    }

    pub fn note_edge(&mut self, edge: Edge) -> u64 {
        self.note(ids(self.problem, edge))
    }

    pub fn rule_out(&mut self, id: u32) {
        self.chances[id as usize] = 0;
    }

    pub fn rule_out_edge(&mut self, edge: Edge) {
        for id in ids(self.problem, edge) {
            self.chances[id as usize] = self.chances[id as usize].saturating_sub(1);
        }
    }

    /// All results have been noted.
    pub fn close(&mut self) {
        self.doubtful.clear();
    }
}

/// The edge, or its ends.
#[inline]
fn ids(problem: &Problem, edge: Edge) -> impl Iterator<Item = u32> + use<> {
    let by_nodes = problem.output == Output::Nodes;
    let ids = if by_nodes { problem.graph.ends(edge).map(|v| v.0) } else { [edge.0; 2] };
    ids.into_iter().take(1 + usize::from(by_nodes))
}

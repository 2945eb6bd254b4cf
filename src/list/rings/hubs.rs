//! The distances from a few vertices of very high degree, so that no later root searches through
//! them.

use crate::distance::{UNREACHED, distances};
use crate::graph::{Graph, Vertex};
use crate::reduce::Problem;

const MOST_HUBS: usize = 16;
const LEAST_DEGREE: usize = 64;

/// Whether searching a vertex from each of its neighbors would cost over a few passes over the
/// graph.
pub fn is_hub(graph: &Graph, v: Vertex) -> bool {
    let degree = graph.neighbors(v).len();
    degree >= LEAST_DEGREE && degree * degree >= 4 * graph.size()
}

/// The hubs are the roots of the lowest ranks.
#[derive(Default)]
pub struct Hubs(Vec<Vec<u32>>);

impl Hubs {
    /// Adds the hubs before a root.  Returns the steps taken.
    pub fn add_before(&mut self, problem: &Problem, rank: u32) -> usize {
        let graph = &*problem.graph;
        let known = self.0.len();
        let hubs = problem.roots().order()[known..MOST_HUBS.min(rank as usize)]
            .iter()
            .take_while(|&&v| is_hub(graph, v));
        self.0.extend(hubs.map(|&hub| distances(graph, [hub], |v| graph.neighbors(v))));
        (self.0.len() - known) * graph.size()
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.0.len() as u32
    }

    /// The length of the shortest walk between two vertices that passes a hub.
    #[inline]
    pub fn distance(&self, u: Vertex, v: Vertex) -> u32 {
        self.0.iter().map(|from_hub| from_hub[u] + from_hub[v]).min().unwrap_or(UNREACHED)
    }
}

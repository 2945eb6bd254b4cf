//! The product of an acyclic graph and a pattern's automaton. It is acyclic too, and its paths are
//! those that match.

use super::dag::{Dag, DagArc};
use super::problem::Problem;
use crate::graph::Vertex;
use crate::query::Pattern;
use crate::work::GaveUp;

/// The most pairs of a node and a state.
const MOST_PAIRS: usize = 1 << 24;
/// In the place of the node of a pair: no path comes to it, or one does but has no way on.
const UNSEEN: u32 = u32::MAX;
const NO_WAY_ON: u32 = u32::MAX - 1;

impl Dag {
    /// Only the paths that match the problem's pattern, which is in the state `first` at the top.
    pub(super) fn matching(
        self,
        problem: &Problem,
        pattern: &Pattern,
        first: u32,
        steps: &mut u64,
    ) -> Result<Self, GaveUp> {
        let states = pattern.states();
        if self.vertices.len() * states > MOST_PAIRS {
            return Err(GaveUp::NoRoom);
        }
        let pair = |node: u32, state: u32| node as usize * states + state as usize;
        let state_after = |node: u32, state: u32, arc: &DagArc| match problem.in_graph(arc.edge) {
            Some(edge) => pattern.next(state, pattern.symbol(self.vertices[node as usize], edge)),
            None => state,
        };
        let mut nodes = vec![UNSEEN; self.vertices.len() * states];
        nodes[pair(self.top(), first)] = NO_WAY_ON;
        let mut reached = Vec::new();
        for node in (1..=self.top()).rev() {
            for state in 0..pattern.dead() {
                if nodes[pair(node, state)] == UNSEEN {
                    continue;
                }
                reached.push((node, state));
                for arc in self.arcs.row(node) {
                    nodes[pair(arc.to, state_after(node, state, arc))] = NO_WAY_ON;
                }
                *steps += 2 * self.arcs.row(node).len() as u64;
            }
        }

        let mut product = self.without_nodes();
        for (node, state) in reached.into_iter().rev() {
            let vertex = self.vertices[node as usize];
            let last: Vertex = problem.vertex_in_graph(self.vertices[0]).unwrap_or(vertex);
            let arcs_before = product.arcs.items().len();
            for arc in self.arcs.row(node) {
                let state = state_after(node, state, arc);
                let ends = arc.to == 0 && pattern.to_end(state, last) == 0;
                let to = if ends { 0 } else { nodes[pair(arc.to, state)] };
                product.arcs.push_if(DagArc { to, edge: arc.edge }, to < NO_WAY_ON);
            }
            if node != self.top() && product.arcs.items().len() > arcs_before {
                nodes[pair(node, state)] = product.end_node(vertex);
            }
        }
        product.end_node(self.vertices[self.top() as usize]);
        Ok(product)
    }
}

//! An acyclic graph with a node for each end that its paths have.
//!
//! The passes start on the side that has fewer ends, so the graph may be turned round.

use crate::graph::{Csr, Vertex};
use crate::reduce::{Dag, DagArc, Problem};

/// Its nodes are the `starts`, then the inner nodes, and then the `stops`. Arcs lead to higher nodes.
pub struct Network<F> {
    pub arcs: Csr<(u32, F)>,
    /// Both are in order.
    pub starts: Vec<Vertex>,
    stops: Vec<Vertex>,
    /// Whether the starts are the last vertices of the paths.
    pub is_reversed: bool,
}

impl<F: Copy + Default> Network<F> {
    /// `values` has that of each arc.
    pub fn new(problem: &Problem, dag: &Dag, values: &[F]) -> Self {
        let top = dag.top();
        let first = |arc: &DagArc| dag.first_vertex(problem, arc);
        let last = |node| dag.last_vertex(problem, node);
        let ends_at = |&node: &u32| dag.arcs.row(node).iter().any(|arc| arc.to == 0);
        let firsts = distinct(dag.arcs.row(top).iter().map(first));
        let lasts = distinct((1..=top).filter(ends_at).map(last));
        let is_reversed = lasts.len() < firsts.len();
        let [starts, stops] = if is_reversed { [&lasts, &firsts] } else { [&firsts, &lasts] };
        let first_stop = starts.len() as u32 + top - 1;
        let [first_of_firsts, first_of_lasts] =
            if is_reversed { [first_stop, 0] } else { [0, first_stop] };

        let inner =
            |node: u32| starts.len() as u32 + if is_reversed { node - 1 } else { top - 1 - node };
        let place = |ends: &[Vertex], end| ends.partition_point(|&other| other < end) as u32;
        let mut arcs = Vec::with_capacity(values.len());
        for node in 1..=top {
            for arc in dag.arcs.row(node) {
                let from = if node == top {
                    first_of_firsts + place(&firsts, first(arc))
                } else {
                    inner(node)
                };
                let to = if arc.to == 0 {
                    first_of_lasts + place(&lasts, last(node))
                } else {
                    inner(arc.to)
                };
                arcs.push(if is_reversed { (to, from) } else { (from, to) });
            }
        }
        let arcs = arcs.iter().zip(values).map(|(&(from, to), &value)| (from, (to, value)));
        Self {
            arcs: Csr::grouped(first_stop as usize + stops.len(), arcs),
            starts: starts.clone(),
            stops: stops.clone(),
            is_reversed,
        }
    }

    /// The vertex of a node, if that is a stop.
    #[inline]
    pub fn stop(&self, node: u32) -> Option<Vertex> {
        let place = (node as usize + self.stops.len()).checked_sub(self.arcs.row_count())?;
        Some(self.stops[place])
    }
}

fn distinct(ends: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
    let mut ends: Vec<Vertex> = ends.collect();
    ends.sort_unstable();
    ends.dedup();
    ends
}

//! An acyclic graph with a node for each end that its paths have.
//!
//! The passes start on the side that has fewer ends, so the graph may be turned round.

use crate::graph::{Csr, Vertex};
use crate::reduce::{Dag, DagArc};

/// Leads from one node of a `Dag` to another.
#[derive(Clone, Copy)]
pub struct Link<F> {
    pub from: u32,
    pub to: u32,
    pub factor: F,
}

/// Paths that have the same end are summed together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub vertex: Vertex,
    pub length: usize,
}

/// Its nodes are the `starts`, then the inner nodes, and then the `stops`. Links lead to higher nodes.
pub struct Network<F, G> {
    /// Those that are arcs of the graph, and the further ones.
    pub arcs: Csr<(u32, F)>,
    pub further: Csr<(u32, G)>,
    /// Both are in order.
    pub starts: Vec<End>,
    pub stops: Vec<End>,
    pub inner_vertices: Vec<Vertex>,
    /// Whether the starts are the last vertices of the paths.
    pub is_reversed: bool,
}

impl<F: Copy + Default, G: Copy + Default> Network<F, G> {
    /// `factors` has that of each arc. `first` gives the end of the paths that leave the top by an
    /// arc, and `last` of those that go from a node to the end. The `further` links join inner nodes.
    pub fn new(
        dag: &Dag,
        factors: &[F],
        further: &[Link<G>],
        first: impl Fn(&DagArc) -> End,
        last: impl Fn(u32) -> End,
    ) -> Self {
        let top = dag.top();
        let ends_at = |&node: &u32| dag.arcs.row(node).iter().any(|arc| arc.to == 0);
        let firsts = distinct(dag.arcs.row(top).iter().map(&first));
        let lasts = distinct((1..=top).filter(ends_at).map(&last));
        let is_reversed = lasts.len() < firsts.len();
        let [starts, stops] = if is_reversed { [&lasts, &firsts] } else { [&firsts, &lasts] };
        let first_stop = starts.len() as u32 + top - 1;
        let [first_of_firsts, first_of_lasts] =
            if is_reversed { [first_stop, 0] } else { [0, first_stop] };

        let inner =
            |node: u32| starts.len() as u32 + if is_reversed { node - 1 } else { top - 1 - node };
        let place = |ends: &[End], end: End| ends.partition_point(|&other| other < end) as u32;
        let turned = |from: u32, to: u32| if is_reversed { (to, from) } else { (from, to) };
        let mut arcs = Vec::with_capacity(factors.len());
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
                arcs.push(turned(from, to));
            }
        }
        let arcs = arcs.iter().zip(factors).map(|(&(from, to), &factor)| (from, (to, factor)));
        let further = further.iter().map(|link| {
            let (from, to) = turned(inner(link.from), inner(link.to));
            (from, (to, link.factor))
        });
        let mut inner_vertices = dag.vertices[1..top as usize].to_vec();
        if !is_reversed {
            inner_vertices.reverse();
        }
        let count = first_stop as usize + stops.len();
        Self {
            arcs: Csr::grouped(count, arcs),
            further: Csr::grouped(count, further),
            starts: starts.clone(),
            stops: stops.clone(),
            inner_vertices,
            is_reversed,
        }
    }
}

impl<F, G> Network<F, G> {
    /// The end that a node is, if it is a stop.
    #[inline]
    pub fn stop(&self, node: u32) -> Option<End> {
        let place = (node as usize).checked_sub(self.starts.len() + self.inner_vertices.len())?;
        Some(self.stops[place])
    }
}

fn distinct(ends: impl Iterator<Item = End>) -> Vec<End> {
    let mut ends: Vec<End> = ends.collect();
    ends.sort_unstable();
    ends.dedup();
    ends
}

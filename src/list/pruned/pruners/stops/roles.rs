//! What the vertices and the arcs of a ball are to the stops.

use crate::list::pruned::ball::{Ball, GOAL, NOWHERE};
use crate::list::pruned::walk::Site;
use crate::query::{Stop, Stops};

/// So many stops have a bit in a mask. Any others are only counted.
const BITS: usize = u64::BITS as usize;

/// The bit of the stop with this number, if it has one.
#[inline]
pub fn bit(stop: usize) -> u64 {
    if stop < BITS { 1 << stop } else { 0 }
}

/// The stops that a vertex or an arc passes.
#[derive(Clone, Copy, Default)]
pub struct Role {
    pub count: u32,
    pub mask: u64,
    /// For a vertex: the edges that can no longer be taken once it has been entered, and left.
    pub lost_on_entry: u64,
    pub lost_on_exit: u64,
}

/// Where a stop lies in the ball.
#[derive(Clone, Copy)]
pub struct Place {
    /// Its vertex twice, or the ends of its edges.
    pub ends: [u32; 2],
    /// What it takes of the bound on length, and of the budget.
    pub costs: [u64; 2],
}

#[derive(Default)]
pub struct Roles {
    pub of_vertices: Vec<Role>,
    /// Empty if no stop is an edge.
    pub of_arcs: Vec<Role>,
    /// For each stop that has a bit.
    pub places: Vec<Place>,
}

impl Roles {
    pub fn find(&mut self, ball: &Ball, Site { problem, subgraph, .. }: Site, stops: &Stops) {
        let number = |v| subgraph.inner_vertex(v).map_or(NOWHERE, |v| ball.number(v));
        self.of_vertices.clear();
        self.of_vertices.resize(ball.len(), Role::default());
        self.places.clear();
        for (i, stop) in stops.list.iter().enumerate() {
            let place = match stop {
                &Stop::Vertex(v) => {
                    let role = &mut self.of_vertices[number(v) as usize];
                    role.count = 1;
                    role.mask = bit(i);
                    Place { ends: [number(v); 2], costs: [0; 2] }
                }
                Stop::Edges(edges) => {
                    let ends @ [tail, head] = problem.graph.ends(edges[0]).map(number);
                    self.of_vertices[tail as usize].lost_on_exit |= bit(i);
                    let at_head = &mut self.of_vertices[head as usize];
                    if subgraph.graph.is_directed() {
                        at_head.lost_on_entry |= bit(i);
                    } else {
                        at_head.lost_on_exit |= bit(i);
                    }
                    Place { ends, costs: [1, u64::MAX] }
                }
            };
            if i < BITS {
                self.places.push(place);
            }
        }
        // A cycle comes back to its root, which was passed from the start.
        self.of_vertices[..=GOAL as usize].fill(Role::default());
        self.of_arcs.clear();
        for &edge in ball.edges().iter().take_while(|_| stops.has_edges()) {
            let edge = subgraph.outer_edge(edge);
            let mut role = Role::default();
            if let Some(i) = stops.of_edge(edge) {
                role = Role { count: 1, mask: bit(i as usize), ..role };
                if let Some(Place { costs: [_, cheapest], .. }) = self.places.get_mut(i as usize) {
                    *cheapest = problem.conditions.cost(edge).min(*cheapest);
                }
            }
            self.of_arcs.push(role);
        }
    }

    /// The stops of a mask, each with its bit.
    pub fn among(&self, mask: u64) -> impl Iterator<Item = (u64, Place)> + Clone {
        let all = self.places.iter().enumerate().map(|(i, &place)| (bit(i), place));
        all.filter(move |(bit, _)| mask & bit != 0)
    }
}

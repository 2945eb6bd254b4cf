//! Plain backtracking on masks, for the paths of a graph of at most 64 vertices.
//!
//! In a molecule, a few dead ends cost less than a certificate. So the search is tried to its end
//! first, and given up after a fixed number of steps, before it has shown anything.

use crate::graph::{Edge, Graph, Output, Vertex};
use crate::reduce::Problem;
use crate::work::{GaveUp, Lister, Outcome, Trail};

const TINY: usize = u64::BITS as usize;
const PATIENCE: usize = 1 << 11;

pub struct TinyGraph {
    /// For each result: what it keeps of the trail, how many items it adds, and those.
    record: Vec<u32>,
    at: usize,
}

impl TinyGraph {
    #[inline]
    pub fn suits(problem: &Problem) -> bool {
        problem.graph.vertex_count() <= TINY && problem.goal.only_ends().is_some()
    }

    pub fn new(problem: &Problem, trail: &mut Trail) -> Result<Self, GaveUp> {
        let [source, target] = problem.goal.only_ends().ok_or(GaveUp::Unfit)?;
        let record = record(problem, source, target, trail)?;
        trail.reserve(problem.graph.vertex_count());
        trail.push(source.0);
        Ok(Self { record, at: 0 })
    }
}

impl Lister for TinyGraph {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        let Some(&[kept, added]) = self.record.get(self.at..self.at + 2) else {
            return Outcome::Done;
        };
        self.at += 2 + added as usize;
        trail.truncate(kept as usize);
        trail.extend(self.record[self.at - added as usize..self.at].iter().copied());
        Outcome::Found
    }
}

fn without(
    graph: &Graph,
    mut onward: [u64; TINY],
    edges: impl Iterator<Item = Edge>,
) -> [u64; TINY] {
    for [u, v] in edges.map(|edge| graph.ends(edge)) {
        onward[u.0 as usize] &= !(1 << v.0);
        if !graph.is_directed() {
            onward[v.0 as usize] &= !(1 << u.0);
        }
    }
    onward
}

/// All paths of a tiny graph without parallel edges, unless that takes too long.
fn record(
    problem: &Problem,
    source: Vertex,
    target: Vertex,
    trail: &mut Trail,
) -> Result<Vec<u32>, GaveUp> {
    let graph = &*problem.graph;
    let most = problem.max_length.map_or(TINY, |max| max as usize);
    let mut onward = graph.masks().ok_or(GaveUp::Unfit)?;
    let mut free = !(1u64 << source.0);
    let masked;
    if let Some(avoided) = problem.conditions.avoided() {
        free = avoided.vertices().fold(free, |free, v| free & !(1 << v.0));
        masked = without(graph, *onward, avoided.edges(graph));
        onward = &masked;
    }
    let item = |from: u32, to: u32| match problem.output {
        Output::Nodes => to,
        Output::Edges => {
            let next = graph.outgoing(Vertex(from)).iter().find(|next| next.vertex.0 == to);
            next.map_or(0, |next| next.dart.edge().0)
        }
    };
    let mut record = Vec::with_capacity(4 * TINY);
    // For each vertex of the path, where it has yet to go; for the last, that is `untried`.
    let mut path = [source.0; TINY];
    let mut waiting = [0; TINY];
    let mut untried = if most > 0 { onward[source.0 as usize] & free } else { 0 };
    let mut top = 0;
    let mut kept = 1;
    for steps in 0..PATIENCE {
        while untried == 0 {
            if top == 0 {
                trail.spend(steps);
                return Ok(record);
            }
            free |= 1 << path[top];
            kept = kept.min(top);
            top -= 1;
            untried = waiting[top];
        }
        let next = untried.trailing_zeros();
        untried &= untried - 1;
        path[top + 1] = next;
        if next == target.0 {
            record.extend([kept as u32, (top + 2 - kept) as u32]);
            record.extend(path[kept - 1..top + 2].windows(2).map(|ends| item(ends[0], ends[1])));
            kept = top + 1;
        } else if top + 1 < most {
            waiting[top] = untried;
            top += 1;
            free ^= 1 << next;
            untried = onward[next as usize] & free;
        }
    }
    trail.spend(PATIENCE);
    Err(GaveUp::OutOfSteps)
}

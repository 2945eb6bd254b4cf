//! Plain backtracking on masks, for the paths of a graph of at most 64 vertices.
//!
//! In a molecule, a few dead ends cost less than a certificate. So the search is tried to its end
//! first, and given up after a fixed number of steps, before it has shown anything.

use crate::graph::{Output, Vertex};
use crate::query::{Goal, Query};
use crate::work::{Lister, Step, Trail};

const TINY: usize = u64::BITS as usize;
const PATIENCE: usize = 1 << 11;

pub struct TinyGraph {
    /// For each result: what it keeps of the trail, how many items it adds, and those.
    record: Vec<u32>,
    at: usize,
}

impl TinyGraph {
    #[inline]
    pub fn applies(query: &Query) -> bool {
        !query.is_cycles()
            && query.added_length() == 0
            && query.graph.vertex_count() <= TINY
            && query.is_whole_and_plain()
    }

    /// `None` if it gives up.
    pub fn new(query: &Query, trail: &mut Trail) -> Option<Self> {
        let Goal::Paths(source, targets) = &query.goal else { return None };
        let record = record(query, *source, targets[0], trail)?;
        trail.reserve(query.graph.vertex_count());
        trail.push(source.0);
        Some(Self { record, at: 0 })
    }
}

impl Lister for TinyGraph {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        let Some(&[kept, added]) = self.record.get(self.at..self.at + 2) else { return Step::Done };
        self.at += 2 + added as usize;
        trail.truncate(kept as usize);
        trail.extend(self.record[self.at - added as usize..self.at].iter().copied());
        Step::Found
    }
}

/// All paths of a tiny graph without parallel edges, unless that takes too long.
fn record(query: &Query, source: Vertex, target: Vertex, trail: &mut Trail) -> Option<Vec<u32>> {
    let (graph, most) = (&*query.graph, query.max_length.map_or(TINY, |max| max as usize));
    let (mut onward, mut free, mut masked) = (graph.masks()?, !(1u64 << source.0), None);
    if let Some(avoided) = &query.avoided {
        avoided.vertices().for_each(|v| free &= !(1 << v.0));
        let masked = masked.insert(*onward);
        for [u, v] in avoided.edges().map(|edge| graph.ends(edge)) {
            masked[u.0 as usize] &= !(1 << v.0);
            masked[v.0 as usize] &= !(u64::from(!graph.is_directed()) << u.0);
        }
        onward = masked;
    }
    let item = |from: u32, to: u32| match query.output {
        Output::Nodes => to,
        Output::Edges => {
            let next = graph.outgoing(Vertex(from)).iter().find(|next| next.vertex.0 == to);
            next.map_or(0, |next| next.dart.edge().0)
        }
    };
    let mut record = Vec::with_capacity(4 * TINY);
    // For each vertex of the path, where it has yet to go; for the last, that is `untried`.
    let (mut path, mut waiting) = ([source.0; TINY], [0; TINY]);
    let mut untried = if most > 0 { onward[source.0 as usize] & free } else { 0 };
    let (mut top, mut kept) = (0, 1);
    for steps in 0..PATIENCE {
        while untried == 0 {
            if top == 0 {
                trail.spend(steps);
                return Some(record);
            }
            free |= 1 << path[top];
            (kept, top) = (kept.min(top), top - 1);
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
            (waiting[top], top) = (untried, top + 1);
            free ^= 1 << next;
            untried = onward[next as usize] & free;
        }
    }
    trail.spend(PATIENCE);
    None
}

//! Plain backtracking, for two kinds of queries for paths on which nothing smarter pays.
//!
//! If every vertex is a target, each step is a result, and the search needs no setup. In a tiny
//! graph a few dead ends cost less than a certificate; so the search is tried to its end first, and
//! given up after a fixed number of steps, before it has shown anything.

use crate::graph::{Output, TINY, Vertex};
use crate::query::{Goal, Part, Query};
use crate::work::{Step, Trail};

const PATIENCE: usize = 1 << 11;
/// With every vertex a target, a step looks through the path, which so must be short.
const MOST_EDGES: u32 = 16;

pub enum Backtrack {
    /// The path: each vertex, and how many of its edges have been tried.
    ToAll(Vec<(Vertex, usize)>),
    /// For each result: what it keeps of the trail, how many items it adds, and those. And a cursor.
    Recorded(Vec<u32>, usize),
}

impl Backtrack {
    /// `None` if the query is of neither kind. Else the trail is ready for `advance`.
    pub fn new(query: &Query, trail: &mut Trail) -> Option<Self> {
        let Goal::Paths(source, targets) = &query.goal else { return None };
        if !query.tuning.shortcuts || !query.suits_states() || query.part != Part::default() {
            return None;
        }
        let count = query.graph.vertex_count();
        let search = if targets.len() == count
            && query.max_length.is_some_and(|max| max <= MOST_EDGES)
            && query.min_length <= 1
        {
            Self::ToAll(Vec::with_capacity(MOST_EDGES as usize + 1))
        } else if count <= TINY && !query.has_sink() && query.graph.edge_count() <= count + 8 {
            Self::Recorded(record(query, *source, targets[0], trail)?, 0)
        } else {
            return None;
        };
        trail.reserve(count.min(TINY) + 1);
        trail.push(source.0);
        Some(search)
    }

    #[inline]
    pub fn advance(&mut self, query: &Query, trail: &mut Trail) -> Step {
        match self {
            Self::Recorded(record, at) => {
                let Some(&[kept, added]) = record.get(*at..*at + 2) else { return Step::Done };
                *at += 2 + added as usize;
                trail.truncate(kept as usize);
                trail.extend(record[*at - added as usize..*at].iter().copied());
                Step::Found
            }
            Self::ToAll(path) => step_to_all(query, path, trail),
        }
    }
}

#[inline]
fn step_to_all(query: &Query, path: &mut Vec<(Vertex, usize)>, trail: &mut Trail) -> Step {
    let most = query.max_length.unwrap_or(0) as usize;
    if trail.len() == 1 {
        path.extend((most > 0).then_some((Vertex(trail.items()[0]), 0)));
        trail.push_sink();
        return Step::Found;
    }
    while let Some(&(v, tried)) = path.last() {
        if trail.pause_before(0) {
            return Step::Paused;
        }
        trail.spend(1);
        let depth = path.len();
        let Some(&next) = query.graph.outgoing(v).get(tried) else {
            path.pop();
            continue;
        };
        path[depth - 1].1 += 1;
        if path.iter().all(|&(v, _)| v != next.vertex) {
            path.extend((depth < most).then_some((next.vertex, 0)));
            trail.truncate(depth);
            trail.push(query.output.item(next.dart.edge(), next.vertex));
            trail.push_sink();
            return Step::Found;
        }
    }
    Step::Done
}

/// All paths of a tiny graph without parallel edges, unless that takes too long.
fn record(query: &Query, source: Vertex, target: Vertex, trail: &mut Trail) -> Option<Vec<u32>> {
    let (graph, most) = (&*query.graph, query.max_length.map_or(TINY, |max| max as usize));
    let tiny = graph.tiny()?;
    let onward = &tiny.onward;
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
    let mut free = tiny.between(source, target) & !(1 << source.0);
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

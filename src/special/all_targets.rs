//! Plain backtracking, for the paths from some vertices to all. Each step is a result, so the
//! search needs no setup.

use crate::graph::Vertex;
use crate::query::{Goal, Query};
use crate::work::{Lister, Step, Trail};

pub struct AllTargets {
    query: Query,
    max_length: usize,
    /// So many sources have been started from.
    started: usize,
    /// Each vertex of the path, and how many of its edges have been tried.
    path: Vec<(Vertex, usize)>,
}

impl AllTargets {
    /// A step looks through the path, which so must be short.
    pub const MOST_EDGES: usize = 64;

    #[inline]
    pub fn applies(query: &Query) -> bool {
        matches!(&query.goal, Goal::Paths(_, targets) if targets.len() == query.graph.vertex_count())
            && query.longest() as usize <= Self::MOST_EDGES
            && query.is_whole_and_plain()
            && query.has_sink()
    }

    pub fn new(query: &Query, trail: &mut Trail) -> Self {
        let max_length = query.longest() as usize;
        trail.reserve(max_length + 2);
        Self { query: query.clone(), max_length, started: 0, path: Vec::with_capacity(max_length) }
    }
}

impl Lister for AllTargets {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        let Self { query, max_length, started, path } = self;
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
            if path.iter().all(|&(v, _)| v != next.vertex)
                && query.avoided.as_ref().is_none_or(|avoided| !avoided.bars(next))
            {
                path.extend((depth < *max_length).then_some((next.vertex, 0)));
                trail.truncate(depth);
                trail.push(query.output.item(next.dart.edge(), next.vertex));
                trail.push_sink();
                return Step::Found;
            }
        }
        let Some(&source) = query.sources().get(*started) else { return Step::Done };
        *started += 1;
        path.extend((*max_length > 0).then_some((source, 0)));
        trail.truncate(0);
        trail.push(source.0);
        trail.push_sink();
        Step::Found
    }
}

//! Plain backtracking, for the paths from one vertex to all. Each step is a result, so the search
//! needs no setup.

use std::sync::Arc;

use crate::graph::{Graph, Output, Vertex};
use crate::query::{Goal, Query};
use crate::work::{Lister, Step, Trail};

pub struct AllTargets {
    graph: Arc<Graph>,
    output: Output,
    max_length: usize,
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
    }

    pub fn new(query: &Query, trail: &mut Trail) -> Option<Self> {
        let (Goal::Paths(source, _), max_length) = (&query.goal, query.longest() as usize) else {
            return None;
        };
        trail.reserve(max_length + 2);
        trail.push(source.0);
        Some(Self {
            graph: Arc::clone(&query.graph),
            output: query.output,
            max_length,
            path: Vec::with_capacity(max_length),
        })
    }
}

impl Lister for AllTargets {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        let Self { graph, output, max_length, path } = self;
        if trail.len() == 1 {
            path.extend((*max_length > 0).then_some((Vertex(trail.items()[0]), 0)));
            trail.push_sink();
            return Step::Found;
        }
        while let Some(&(v, tried)) = path.last() {
            if trail.pause_before(0) {
                return Step::Paused;
            }
            trail.spend(1);
            let depth = path.len();
            let Some(&next) = graph.outgoing(v).get(tried) else {
                path.pop();
                continue;
            };
            path[depth - 1].1 += 1;
            if path.iter().all(|&(v, _)| v != next.vertex) {
                path.extend((depth < *max_length).then_some((next.vertex, 0)));
                trail.truncate(depth);
                trail.push(output.item(next.dart.edge(), next.vertex));
                trail.push_sink();
                return Step::Found;
            }
        }
        Step::Done
    }
}

//! What a prefix rules out for the rest of a chordless result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::prefix::Prefix;
use super::problem::Problem;
use crate::graph::{Company, Edge, Vertex};

pub struct PrefixChords<'a> {
    problem: &'a Problem,
    /// The vertices that touch the prefix before its last vertex.
    blocked: FxHashSet<Vertex>,
    /// If that vertex touches the end: the edge that the result must take next.
    last: Option<Edge>,
    pub steps: usize,
}

impl<'a> PrefixChords<'a> {
    /// `None` if no chordless result starts with `prefix`.
    pub fn of(problem: &'a Problem, prefix: &Prefix) -> Option<Self> {
        let graph = &*problem.graph;
        let length = prefix.darts.len();
        let mut chords = Self { problem, blocked: FxHashSet::default(), last: None, steps: 0 };
        let opening =
            prefix.darts.first().map(|dart| dart.edge()).filter(|_| problem.goal.is_cycles());
        if problem.goal.is_cycles() && length == 0 {
            return Some(chords);
        }
        if let (1, true, Some(Company::Twin(twin))) =
            (length, problem.target_has_chords(), opening.map(|e| graph.company(e)))
        {
            return Some(Self { last: Some(twin), ..chords });
        }
        let place: FxHashMap<Vertex, usize> = prefix.vertices.iter().copied().zip(0..).collect();
        for (i, &v) in prefix.vertices.iter().enumerate().skip(problem.goal.is_cycles().into()) {
            let is_its_edge = |edge| {
                prefix.darts[i.saturating_sub(1)..length.min(i + 1)]
                    .iter()
                    .any(|dart| dart.edge() == edge)
            };
            for next in graph.neighbors(v).iter().filter(|next| !is_its_edge(next.dart.edge())) {
                if prefix.is_end(next.vertex) && next.vertex != v {
                    let is_chord =
                        i < length || chords.last.is_some() || !problem.may_use(next.dart.edge());
                    if problem.target_has_chords() && is_chord {
                        return None;
                    }
                    chords.last = problem.target_has_chords().then_some(next.dart.edge());
                } else if place.contains_key(&next.vertex) {
                    return None;
                } else if i < length {
                    chords.blocked.insert(next.vertex);
                }
            }
            chords.steps += graph.neighbors(v).len();
        }
        prefix.darts.iter().all(|dart| problem.may_use(dart.edge())).then_some(chords)
    }

    /// Whether the rest of a result can use `edge`.
    pub fn allows(&self, edge: Edge) -> bool {
        let is_free = || self.problem.graph.ends(edge).iter().all(|v| !self.blocked.contains(v));
        self.last.map_or_else(|| self.problem.may_use(edge) && is_free(), |last| last == edge)
    }
}

//! What a prefix rules out for the rest of a chordless result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Prefix, Query};
use crate::graph::{Bundle, Edge, Vertex};

pub struct PrefixChords<'a> {
    query: &'a Query,
    /// The vertices that touch the prefix before its last vertex.
    blocked: FxHashSet<Vertex>,
    /// If that vertex touches the end: the edge that the result must take next.
    last: Option<Edge>,
    pub steps: usize,
}

impl<'a> PrefixChords<'a> {
    /// `None` if no chordless result starts with `prefix`.
    pub fn of(query: &'a Query, prefix: &Prefix) -> Option<Self> {
        let (graph, length) = (&*query.graph, prefix.darts.len());
        let mut chords = Self { query, blocked: FxHashSet::default(), last: None, steps: 0 };
        let opening = prefix.darts.first().map(|dart| dart.edge()).filter(|_| query.is_cycles());
        if query.is_cycles() && length == 0 {
            return Some(chords);
        }
        if let (1, true, Some(Bundle::Twin(twin))) =
            (length, query.target_has_chords(), opening.map(|e| graph.bundle(e)))
        {
            return Some(Self { last: Some(twin), ..chords });
        }
        let place: FxHashMap<Vertex, usize> = prefix.vertices.iter().copied().zip(0..).collect();
        for (i, &v) in prefix.vertices.iter().enumerate().skip(query.is_cycles().into()) {
            let own = |edge| {
                prefix.darts[i.saturating_sub(1)..length.min(i + 1)]
                    .iter()
                    .any(|dart| dart.edge() == edge)
            };
            for next in graph.neighbors(v).iter().filter(|next| !own(next.dart.edge())) {
                if prefix.is_end(next.vertex) && next.vertex != v {
                    let is_chord =
                        i < length || chords.last.is_some() || !query.may_use(next.dart.edge());
                    if query.target_has_chords() && is_chord {
                        return None;
                    }
                    chords.last = query.target_has_chords().then_some(next.dart.edge());
                } else if place.contains_key(&next.vertex) {
                    return None;
                } else if i < length {
                    chords.blocked.insert(next.vertex);
                }
            }
            chords.steps += graph.neighbors(v).len();
        }
        prefix.darts.iter().all(|dart| query.may_use(dart.edge())).then_some(chords)
    }

    /// Whether the rest of a result can use `edge`.
    pub fn allows(&self, edge: Edge) -> bool {
        let is_free = || self.query.graph.ends(edge).iter().all(|v| !self.blocked.contains(v));
        self.last.map_or_else(|| self.query.may_use(edge) && is_free(), |last| last == edge)
    }
}

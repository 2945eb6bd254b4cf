//! What a stem rules out for the rest of a chordless result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Query, Stem};
use crate::graph::{Bundle, Edge, Vertex};

pub struct Shadow<'a> {
    query: &'a Query,
    /// The vertices that touch the stem before its tip.
    covered: FxHashSet<Vertex>,
    /// If the tip touches the end: the edge that the result must take next.
    last: Option<Edge>,
    pub steps: usize,
}

impl<'a> Shadow<'a> {
    /// `None` if no chordless result starts with `stem`.
    pub fn of(query: &'a Query, stem: &Stem) -> Option<Self> {
        let (graph, tip) = (&*query.graph, stem.darts.len());
        let mut shadow = Self { query, covered: FxHashSet::default(), last: None, steps: 0 };
        let opening = stem.darts.first().map(|dart| dart.edge()).filter(|_| query.is_cycles());
        if query.is_cycles() && tip == 0 {
            return Some(shadow);
        }
        if let (1, true, Some(Bundle::Twin(twin))) =
            (tip, query.has_rim(), opening.map(|e| graph.bundle(e)))
        {
            return Some(Self { last: Some(twin), ..shadow });
        }
        let place: FxHashMap<Vertex, usize> = stem.vertices.iter().copied().zip(0..).collect();
        for (i, &v) in stem.vertices.iter().enumerate().skip(query.is_cycles().into()) {
            let own = |edge| {
                stem.darts[i.saturating_sub(1)..tip.min(i + 1)]
                    .iter()
                    .any(|dart| dart.edge() == edge)
            };
            for next in graph.neighbors(v).iter().filter(|next| !own(next.dart.edge())) {
                if stem.is_end(next.vertex) && next.vertex != v {
                    let is_chord =
                        i < tip || shadow.last.is_some() || !query.may_use(next.dart.edge());
                    if query.has_rim() && is_chord {
                        return None;
                    }
                    shadow.last = query.has_rim().then_some(next.dart.edge());
                } else if place.contains_key(&next.vertex) {
                    return None;
                } else if i < tip {
                    shadow.covered.insert(next.vertex);
                }
            }
            shadow.steps += graph.neighbors(v).len();
        }
        stem.darts.iter().all(|dart| query.may_use(dart.edge())).then_some(shadow)
    }

    /// Whether the rest of a result can use `edge`.
    pub fn spares(&self, edge: Edge) -> bool {
        let is_free = || self.query.graph.ends(edge).iter().all(|v| !self.covered.contains(v));
        self.last.map_or_else(|| self.query.may_use(edge) && is_free(), |last| last == edge)
    }
}

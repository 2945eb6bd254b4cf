//! Puts each ring into the query's form, and lets through those that its other options allow.

use super::horton::Horton;
use super::isometric::Isometric;
use crate::graph::Edge;
use crate::query::{CanonicalForm, Kind, Query};
use crate::work::{Step, Trail};

enum Source {
    Isometric(Box<Isometric>),
    Horton(Box<Horton>),
}

pub struct Rings {
    source: Source,
    form: CanonicalForm,
    edges: Vec<Edge>,
    key: Vec<u32>,
}

impl Rings {
    pub fn new(query: &Query) -> Self {
        let source = match query.kind {
            Kind::Isometric => Source::Isometric(Isometric::new(query).into()),
            _ => Source::Horton(Horton::new(query).into()),
        };
        Self { source, form: CanonicalForm::new(query), edges: Vec::new(), key: Vec::new() }
    }

    pub fn advance(&mut self, query: &Query, trail: &mut Trail) -> Step {
        let Self { source, form, edges, key } = self;
        let graph = &*query.graph;
        loop {
            edges.clear();
            let step = match source {
                Source::Isometric(source) => source.advance(query, edges, trail),
                Source::Horton(source) => source.advance(query, edges, trail),
            };
            if step != Step::Found {
                return step;
            }
            trail.spend(edges.len());
            form.truncate(0);
            edges.iter().for_each(|&edge| form.push(edge));
            let (root, darts) = form.spell();
            key.clear();
            key.push(if query.anchor().is_some() { 0 } else { query.roots().rank(root) });
            key.extend(darts.iter().map(|dart| dart.edge().0));
            if query.part.meets(key)
                && query.toward().is_none_or(|v| graph.head(darts[0]) == v)
                && query.via().is_none_or(|v| darts.iter().any(|&dart| graph.head(dart) == v))
                && query.affords(edges.iter().copied())
            {
                trail.truncate(0);
                trail.reserve(darts.len() + 1);
                trail.push(root.0);
                darts.iter().for_each(|&dart| trail.push(graph.item(dart, query.output)));
                return Step::Found;
            }
        }
    }
}

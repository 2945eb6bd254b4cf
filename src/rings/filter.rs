//! Puts each ring into the query's form, and lets through those that its other options allow.

use super::contracted::Contracted;
use super::horton::Horton;
use super::isometric::Isometric;
use crate::graph::Edge;
use crate::query::{CanonicalForm, Kind, Query};
use crate::work::{Lister, Step, Trail};

enum Source {
    Isometric(Box<Isometric>),
    Horton(Box<Horton>),
    Contracted(Box<(Horton, Contracted)>),
}

pub struct Rings {
    query: Query,
    source: Source,
    form: CanonicalForm,
    edges: Vec<Edge>,
    key: Vec<u32>,
}

impl Rings {
    pub fn new(query: &Query) -> Self {
        let source = match (query.kind, Contracted::new(query)) {
            (Kind::Isometric, _) => Source::Isometric(Isometric::new(query).into()),
            (_, Some(own)) => Source::Contracted((Horton::new(&own.query), own).into()),
            _ => Source::Horton(Horton::new(query).into()),
        };
        Self {
            query: query.clone(),
            source,
            form: CanonicalForm::new(query),
            edges: Vec::new(),
            key: Vec::new(),
        }
    }
}

impl Lister for Rings {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        let Self { query, source, form, edges, key } = self;
        loop {
            edges.clear();
            let step = match source {
                Source::Isometric(source) => source.advance(query, edges, trail),
                Source::Horton(source) => source.advance(query, edges, trail),
                Source::Contracted(source) => {
                    let (horton, contracted) = &mut **source;
                    let step = horton.advance(&contracted.query, edges, trail);
                    contracted.expand(&query.graph, edges);
                    step
                }
            };
            if step != Step::Found {
                return step;
            }
            trail.spend(edges.len());
            form.set(edges);
            let (root, darts) = form.walk();
            key.clear();
            key.push(if query.anchor().is_some() { 0 } else { query.roots().rank(root) });
            key.extend(darts.iter().map(|dart| dart.edge().0));
            if query.part.meets(key) && query.accepts(root, darts) {
                query.write(root, darts, trail);
                return Step::Found;
            }
        }
    }
}

//! Puts each ring into the query's form, and lets through those of its goal, lengths and part.

use super::contracted::Contracted;
use super::horton::Horton;
use super::isometric::Isometric;
use crate::graph::Edge;
use crate::list::finder::{Finder, Finding};
use crate::query::{Kind, Reading};
use crate::reduce::{CanonicalForm, Problem};
use crate::work::{Outcome, Trail};

enum Source {
    Isometric(Box<Isometric>),
    Horton(Box<Horton>),
    Contracted(Box<(Horton, Contracted)>),
}

pub struct Rings {
    problem: Problem,
    source: Source,
    form: CanonicalForm,
    edges: Vec<Edge>,
    key: Vec<u32>,
}

impl Rings {
    pub fn new(problem: &Problem) -> Self {
        let source = match (problem.conditions.kind(), Contracted::new(problem)) {
            (Kind::Isometric, _) => Source::Isometric(Isometric::new(problem).into()),
            (_, Some(contracted)) => {
                Source::Contracted((Horton::new(&contracted.problem), contracted).into())
            }
            _ => Source::Horton(Horton::new(problem).into()),
        };
        Self {
            problem: problem.clone(),
            source,
            form: CanonicalForm::new(problem),
            edges: Vec::new(),
            key: Vec::new(),
        }
    }
}

impl Finder for Rings {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let Self { problem, source, form, edges, key } = self;
        loop {
            edges.clear();
            let outcome = match source {
                Source::Isometric(source) => source.advance(problem, edges, trail),
                Source::Horton(source) => source.advance(problem, edges, trail),
                Source::Contracted(source) => {
                    let (horton, contracted) = &mut **source;
                    let outcome = horton.advance(&contracted.problem, edges, trail);
                    contracted.expand(&problem.graph, edges);
                    outcome
                }
            };
            if outcome != Outcome::Found {
                return outcome.into();
            }
            trail.spend(edges.len());
            let Reading { start: root, darts } = form.of(edges);
            key.clear();
            key.push(if problem.goal.anchor().is_some() { 0 } else { problem.roots().rank(*root) });
            key.extend(darts.iter().map(|dart| dart.edge().0));
            if problem.part.meets(key) && problem.accepts(*root, darts) {
                return Finding::Found;
            }
        }
    }

    fn reading(&self) -> &Reading {
        self.form.reading()
    }
}

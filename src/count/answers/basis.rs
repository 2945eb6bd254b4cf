//! Gives each term of a problem with its factors as sources.

use crate::count::acyclic::Acyclic;
use crate::count::semiring::Semiring;
use crate::count::source::Source;
use crate::count::states::{Chooser, Factor};
use crate::reduce::{Needs, Problem, Term, Visit, for_each_dag, for_each_term};
use crate::work::{Halt, Resources};

/// What the factors of the terms are.
#[derive(Clone, Copy)]
pub enum Basis<'a> {
    Acyclic,
    States(&'a dyn Chooser),
}

pub type Sourced<'a, S> = Term<Box<dyn Source<S> + 'a>>;

impl<'a> Basis<'a> {
    pub(super) fn for_each_term<S: Semiring>(
        self,
        problem: &Problem,
        needs: Needs,
        resources: &mut Resources,
        visit: &mut Visit<Box<dyn Source<S> + 'a>>,
    ) -> Result<(), Halt> {
        fn boxed<'a, S: Semiring>(
            source: impl Source<S> + 'a,
        ) -> Result<Box<dyn Source<S> + 'a>, Halt> {
            Ok(Box::new(source))
        }
        match self {
            Self::Acyclic => for_each_dag(problem, needs, resources, &mut |term, resources| {
                visit(term.try_map(|dag| boxed(Acyclic::new(problem, dag)))?, resources)
            }),
            Self::States(chooser) => {
                for_each_term(problem, needs, resources, &mut |term, resources| {
                    let term = term.try_map(|core| {
                        boxed(Factor::new(core, problem, S::merges(problem), chooser, resources)?)
                    })?;
                    visit(term, resources)
                })
            }
        }
    }
}

/// Calls `work` with each factor, as a piece of the work in hand.
pub fn for_each_factor<S: Semiring, T>(
    factors: &mut [Box<dyn Source<S> + '_>],
    resources: &mut Resources,
    mut work: impl FnMut(&mut dyn Source<S>, &mut Resources) -> Result<T, Halt>,
) -> Result<Vec<T>, Halt> {
    let whole: f64 = factors.iter().map(|factor| factor.size()).sum();
    let mut done = 0.0;
    let pieces = factors.iter_mut().map(|factor| {
        let from = done;
        done += factor.size() / whole;
        resources.piece(from, done, |resources| work(&mut **factor, resources))
    });
    pieces.collect()
}

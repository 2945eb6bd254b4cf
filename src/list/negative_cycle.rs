//! The negative cycle that the search for potentials has found, if it is a result. So whether there
//! is any takes polynomial time, though to list them all is NP-hard.

use super::finder::{Finder, Finding};
use crate::graph::Edge;
use crate::query::{Goal, Reading, Side};
use crate::reduce::{CanonicalForm, Problem};
use crate::work::{GaveUp, Trail};

pub struct NegativeCycle {
    result: Reading,
    is_given: bool,
}

impl NegativeCycle {
    pub fn suits(problem: &Problem) -> bool {
        Self::arcs(problem).is_some()
    }

    fn arcs(problem: &Problem) -> Option<&[Edge]> {
        let total = problem.conditions.total(Side::AtMost)?;
        let is_plain = problem.goal == Goal::Cycles && problem.readings.is_none();
        is_plain.then(|| total.column.negative_cycle(&problem.graph))?
    }

    pub fn new(problem: &Problem, trail: &mut Trail) -> Result<Self, GaveUp> {
        let arcs = Self::arcs(problem).ok_or(GaveUp::Unfit)?;
        trail.spend(problem.graph.size());
        let result = CanonicalForm::new(problem).of(arcs).clone();
        if !problem.accepts(result.start, &result.darts) {
            return Err(GaveUp::ConditionBinds);
        }
        Ok(Self { result, is_given: false })
    }
}

impl Finder for NegativeCycle {
    fn advance(&mut self, _: &mut Trail) -> Finding {
        if std::mem::replace(&mut self.is_given, true) { Finding::Done } else { Finding::Found }
    }

    fn reading(&self) -> &Reading {
        &self.result
    }
}

//! Tests each result of a relaxed problem by the conditions that were dropped from it.

use crate::list::{Finder, Finding};
use crate::query::{Classes, Conditions, Reading};
use crate::reduce::Problem;
use crate::work::Trail;

pub struct Filter {
    problem: Problem,
    dropped: Conditions,
    relaxed: Box<dyn Finder>,
}

impl Filter {
    pub fn new(problem: &Problem, kept: Classes, relaxed: Box<dyn Finder>) -> Self {
        let (_, dropped) = problem.conditions.partition(kept);
        Self { problem: problem.clone(), dropped, relaxed }
    }
}

impl Finder for Filter {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let finding = self.relaxed.advance(trail);
        if finding != Finding::Found {
            return finding;
        }
        let Reading { start, darts } = self.relaxed.reading();
        trail.spend(darts.len());
        if self.problem.accepts_by(&self.dropped, *start, darts) {
            finding
        } else {
            Finding::Discarded
        }
    }

    fn reading(&self) -> &Reading {
        self.relaxed.reading()
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        self.relaxed.bytes_wanted(trail)
    }
}

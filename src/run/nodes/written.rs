//! Puts the results of a finder on the trail.

use crate::list::{Finder, Finding};
use crate::reduce::Problem;
use crate::work::{Lister, Outcome, Trail};

pub struct Written {
    problem: Problem,
    finder: Box<dyn Finder>,
}

impl Written {
    pub fn new(problem: &Problem, finder: Box<dyn Finder>, trail: &mut Trail) -> Self {
        trail.set_padding(0);
        Self { problem: problem.clone(), finder }
    }
}

impl Lister for Written {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        loop {
            match self.finder.advance(trail) {
                Finding::Found => break,
                Finding::Discarded | Finding::Yielded => {}
                Finding::Paused => return Outcome::Paused,
                Finding::Done => return Outcome::Done,
            }
        }
        self.problem.write(self.finder.reading(), trail);
        Outcome::Found
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        self.finder.bytes_wanted(trail)
    }
}

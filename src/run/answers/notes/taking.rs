//! The one interface of all notes.

use crate::count::Per;
use crate::graph::Output;
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{OutOfMemory, Outcome, Unseen};

/// Those of one thread.
pub trait Notes: Send + Sized {
    /// What the notes of all threads add up to.
    type Answer;

    /// With no result yet.
    fn new(problem: &Problem, per: Per) -> Self;

    /// What the results of its search are to be made of.
    fn output(_: Per) -> Output {
        Output::Edges
    }

    /// Takes results until the search pauses or ends. If memory runs out, it is done.
    fn take(&mut self, search: &mut Search) -> Outcome;

    /// Takes some results of a length that the search has passed over. It does so only for a total.
    fn take_unseen(&mut self, _length: usize, _: Unseen) {}

    /// How many it has taken.
    fn results(&self) -> u64;

    /// Fails if memory has run out.
    fn answer(all: Vec<Self>, problem: &Problem, per: Per) -> Result<Self::Answer, OutOfMemory>;
}

/// Shows `note` each result until the search pauses or ends.
#[inline(always)]
pub fn until_pause(search: &mut Search, mut note: impl FnMut(&Search)) -> Outcome {
    loop {
        match search.advance() {
            Outcome::Found => note(search),
            outcome => return outcome,
        }
    }
}

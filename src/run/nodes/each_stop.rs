//! Lists the results that pass any of some vertices, by a listing for each.

use super::followed::Followed;
use crate::list::{Finder, Finding};
use crate::query::Reading;
use crate::reduce::Problem;
use crate::work::Trail;

/// Starts the listing of a piece.
type List = Box<dyn Fn(Problem) -> Followed + Send>;

pub struct EachStop {
    problem: Problem,
    list: List,
    /// The listing in hand, and the place of the next vertex.
    listing: Option<Followed>,
    place: usize,
}

impl EachStop {
    pub fn new(problem: &Problem, list: List) -> Self {
        Self { problem: problem.clone(), list, listing: None, place: 0 }
    }
}

impl Finder for EachStop {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        match self.listing.as_mut().map_or(Finding::Done, |listing| listing.advance(trail)) {
            Finding::Done if trail.pause_before(0) => return Finding::Paused,
            Finding::Done => {}
            finding => return finding,
        }
        let Some(piece) = self.problem.by_stop(self.place) else { return Finding::Done };
        trail.spend(64 + self.place);
        self.listing = Some((self.list)(piece));
        self.place += 1;
        Finding::Yielded
    }

    fn reading(&self) -> &Reading {
        self.listing.as_ref().expect("a listing has found a result").reading()
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        self.listing.as_ref().map_or(0, |listing| listing.bytes_wanted(trail))
    }
}

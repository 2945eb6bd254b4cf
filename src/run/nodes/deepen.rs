//! Results in order, from a listing for each band of weights.

use super::followed::Followed;
use crate::list::{Bands, Finder, Finding};
use crate::query::{Goal, Reading};
use crate::reduce::Problem;
use crate::work::{Outcome, Trail};

/// Starts the listing of a band. It is told whether all results are held until it ends.
type List = Box<dyn Fn(Problem, bool) -> Followed + Send>;

pub struct Deepen {
    problem: Problem,
    bands: Bands,
    list: List,
    /// The listing of the band in hand.
    band: Option<Followed>,
    /// The last result that was given between two bands.
    held: Reading,
}

impl Deepen {
    pub fn new(problem: &Problem, makes_trials: bool, list: List) -> Self {
        Self {
            problem: problem.clone(),
            bands: Bands::new(problem, makes_trials),
            list,
            band: None,
            held: Reading::default(),
        }
    }
}

impl Finder for Deepen {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        let Self { problem, bands, list, held, .. } = self;
        let Some(band) = &mut self.band else {
            if bands.give(held) {
                return Finding::Found;
            }
            self.band = bands.open(problem).map(|band| list(band, bands.holds_all()));
            return if self.band.is_some() { Finding::Yielded } else { Finding::Done };
        };
        loop {
            match band.advance_for(trail) {
                Outcome::Paused if bands.is_overdue(problem, band.track.trail.steps) => break,
                Outcome::Paused => return Finding::Paused,
                Outcome::Done => break bands.close(problem, band.track.trail.steps),
                Outcome::Found if bands.take(problem, &band.track.reading, band.track.kept) => {
                    return Finding::Found;
                }
                Outcome::Found if bands.gives_up(problem) => break,
                Outcome::Found => band.track.trail.limit = bands.edge(),
            }
        }
        self.band = None;
        Finding::Yielded
    }

    fn reading(&self) -> &Reading {
        self.band.as_ref().map_or(&self.held, |band| &band.track.reading)
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        self.band.as_ref().map_or(0, |band| band.bytes_wanted(trail)) + self.bands.bytes()
    }

    /// As far as the last band tells. A band of all cycles takes a pass over the graph.
    fn next_setup(&self) -> u64 {
        match self.band {
            Some(_) => 0,
            None if self.problem.goal == Goal::Cycles => {
                self.bands.steps.max(self.problem.graph.size() as u64)
            }
            None => self.bands.steps,
        }
    }
}

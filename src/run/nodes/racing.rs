//! Several plans that list the same results in turns. Each starts from the beginning, and what any
//! has given is skipped. The one that gave the last result leads.

use std::sync::Arc;

use super::given::Given;
use crate::list::{Finder, Finding};
use crate::plan::{Contest, Plan, Planner};
use crate::query::Reading;
use crate::reduce::Problem;
use crate::work::{GaveUp, Race, Report, Trail};

/// Starts a plan, in at most about so many steps.
type Start = fn(&Plan, &Problem, &Planner, u64, &mut Trail) -> Result<Box<dyn Finder>, GaveUp>;

struct Entrant {
    /// Made at its first turn.
    finder: Option<Box<dyn Finder>>,
    /// The steps of the next attempt to make it.
    attempt: Option<u64>,
    results: u64,
}

pub struct Racing {
    problem: Problem,
    planner: Planner,
    contest: Arc<Contest>,
    start: Start,
    entrants: Vec<Entrant>,
    race: Race,
    /// The runner whose turn it is, or was last.
    runner: usize,
    given: Given,
    to_replay: u64,
    /// It goes on alone once the last result has been read.
    survivor: Option<usize>,
    /// The steps of the lead in turns without a result, and whether it has discarded one since the
    /// last.
    fruitless: u64,
    is_in_doubt: bool,
}

impl Racing {
    pub fn new(problem: &Problem, planner: &Planner, contest: Arc<Contest>, start: Start) -> Self {
        let entrants = contest.runners.iter().map(|it| Entrant {
            finder: None,
            attempt: it.attempt,
            results: 0,
        });
        Self {
            problem: problem.clone(),
            planner: *planner,
            start,
            entrants: entrants.collect(),
            race: contest.race(),
            runner: 0,
            given: Given::new(),
            to_replay: 0,
            survivor: None,
            fruitless: 0,
            is_in_doubt: false,
            contest,
        }
    }

    /// The first runner has given so many results before the race, and must first find them again.
    /// That is cheaper than to keep track in all the searches that never come to a race.
    pub fn replaying(self, to_replay: u64) -> Self {
        Self { to_replay, ..self }
    }

    /// One turn of the runner. A result that was given before is only the end of a stage.
    fn play(&mut self, trail: &mut Trail) -> Result<Finding, GaveUp> {
        let Self { problem, contest, given, .. } = self;
        let Some(finder) = &mut self.entrants[self.runner].finder else {
            return self.start_runner(trail);
        };
        let finding = finder.advance(trail);
        if finding == Finding::Done && contest.runners[self.runner].is_partial {
            return Err(GaveUp::Unfit);
        }
        if finding != Finding::Found || (given.is_closed && given.is_empty()) {
            return Ok(finding);
        }
        let reading = finder.reading();
        let darts = if contest.is_ordered { &reading.darts[..] } else { &[] };
        let weight = darts.iter().map(|dart| problem.worth(dart.edge())).sum();
        Ok(if given.admits(reading, weight) { Finding::Found } else { Finding::Yielded })
    }

    #[cold]
    fn start_runner(&mut self, trail: &mut Trail) -> Result<Finding, GaveUp> {
        let Entrant { finder, attempt, .. } = &mut self.entrants[self.runner];
        if trail.pause_before(attempt.map_or(self.problem.setup_cost(), |steps| steps as usize)) {
            return Ok(Finding::Paused);
        }
        let plan = &self.contest.runners[self.runner].plan;
        let started =
            (self.start)(plan, &self.problem, &self.planner, attempt.unwrap_or(u64::MAX), trail);
        trail.end_stretch();
        match started {
            Ok(started) => *finder = Some(started),
            Err(GaveUp::OutOfSteps) => *attempt = attempt.map(|steps| steps.saturating_mul(4)),
            Err(reason) => return Err(reason),
        }
        Ok(Finding::Yielded)
    }

    fn report(&mut self, finding: Finding, steps: u64, is_lead: bool) -> Report {
        let entrant = &mut self.entrants[self.runner];
        let mut report = Report::of(steps.max((finding != Finding::Paused).into()));
        report.next_setup =
            entrant.finder.as_ref().map_or(entrant.attempt.unwrap_or(0), |it| it.next_setup());
        if let (Finding::Found, Some(finder)) = (finding, &entrant.finder) {
            entrant.results += 1;
            report.gains = 1 + finder.reading().darts.len() as u64;
            report.results = 1;
            report.takes_lead = true;
            self.is_in_doubt = false;
        } else if is_lead {
            self.fruitless += steps;
            // Once a filter has thrown a result away, neither side looks better.
            self.is_in_doubt |= self.contest.is_ordered && finding == Finding::Discarded;
            report.rival_budget = if self.is_in_doubt { self.fruitless } else { 0 };
        }
        report
    }

    /// The runner that is to go on alone, since the results take too much memory: the one that has
    /// given the last if it may, or at the cap the one that has given the most.
    fn find_survivor(&self) -> Option<usize> {
        let may_go_alone =
            |&runner: &usize| self.given.bytes > self.contest.runners[runner].goes_alone_after;
        if may_go_alone(&self.runner) {
            return Some(self.runner);
        } else if self.given.bytes <= self.planner.memory_for_results() {
            return None;
        }
        let sure =
            (0..self.entrants.len()).filter(|&runner| self.entrants[runner].attempt.is_none());
        sure.filter(may_go_alone).rev().max_by_key(|&runner| self.entrants[runner].results)
    }

    fn leave_alone(&mut self, survivor: usize) {
        for runner in (0..self.entrants.len()).filter(|&runner| runner != survivor) {
            self.entrants[runner].finder = None;
        }
        self.runner = survivor;
        self.given.is_closed = true;
    }
}

impl Finder for Racing {
    fn advance(&mut self, trail: &mut Trail) -> Finding {
        if let Some(survivor) = self.survivor.take() {
            self.leave_alone(survivor);
        }
        if self.to_replay > 0 || self.given.is_closed {
            // Only a runner that cannot give up is left to itself.
            let finding = self.play(trail).unwrap_or(Finding::Done);
            if finding == Finding::Found && self.to_replay > 0 {
                self.to_replay -= 1;
                return Finding::Yielded;
            }
            return finding;
        }
        let turn = self.race.next_turn();
        self.runner = turn.runner;
        // Each attempt must be owed in full, which is far more than all earlier ones have taken.
        let Entrant { finder, attempt, .. } = &self.entrants[turn.runner];
        let is_attempt = finder.is_none() && attempt.is_some();
        let before = trail.steps;
        let Ok(finding) = self.play(trail) else {
            self.race.retire(turn.runner);
            return Finding::Yielded;
        };
        let steps = if is_attempt { 0 } else { trail.steps - before };
        let report = self.report(finding, steps, turn.owed.is_none());
        self.race.record(turn.runner, report);
        if finding == Finding::Found {
            self.survivor = self.find_survivor();
        }
        finding
    }

    fn reading(&self) -> &Reading {
        self.entrants[self.runner].finder.as_ref().expect("a runner has found a result").reading()
    }

    fn bytes_wanted(&self, trail: &Trail) -> usize {
        let finder = self.entrants[self.runner].finder.as_ref();
        finder.map_or(self.problem.search_bytes(), |finder| finder.bytes_wanted(trail))
            + self.given.bytes / 4
    }
}

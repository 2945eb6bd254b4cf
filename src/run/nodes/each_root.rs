//! Cycles root by root. The runners of a race share out the roots, and one that gives up a root
//! leaves it to the next.

use std::ops::Range;
use std::sync::Arc;

use crate::plan::{Contest, Plan, Planner};
use crate::reduce::{Openings, Problem};
use crate::run::methods::start_on_roots;
use crate::work::{GaveUp, Lister, Outcome, Race, Report, RootLister, Trail};

pub struct EachRoot {
    problem: Problem,
    planner: Planner,
    openings: Openings,
    /// The roots that are still to come.
    ranks: Range<u32>,
    contest: Arc<Contest>,
    race: Race,
    /// Each is made at its first turn. That of the runner at work is in `lister`.
    resting: Vec<Option<Box<dyn RootLister>>>,
    lister: Option<Box<dyn RootLister>>,
    runner: usize,
    /// The steps at which it took its root.
    since: u64,
    /// The runner that gets the next root, since another has given that up.
    heir: Option<usize>,
}

impl EachRoot {
    pub fn new(
        plan: &Plan,
        problem: &Problem,
        planner: &Planner,
        openings: &Openings,
    ) -> Result<Self, GaveUp> {
        let Plan::Race(contest) = plan else { return Err(GaveUp::Unfit) };
        Ok(Self {
            problem: problem.clone(),
            planner: *planner,
            openings: openings.clone(),
            ranks: openings.ranks.clone(),
            contest: Arc::clone(contest),
            race: contest.race(),
            resting: contest.runners.iter().map(|_| None).collect(),
            lister: None,
            runner: 0,
            since: 0,
            heir: None,
        })
    }

    #[inline(never)]
    fn next_root(&mut self, trail: &mut Trail) -> Outcome {
        loop {
            if let Some(lister) = self.lister.take() {
                let report =
                    Report { gains: lister.gains(), ..Report::of(trail.steps - self.since) };
                self.race.record(self.runner, report);
                self.resting[self.runner] = Some(lister);
            }
            if self.ranks.is_empty() {
                return Outcome::Done;
            }
            self.runner = self.heir.unwrap_or_else(|| self.race.next_turn().runner);
            let is_new = self.resting[self.runner].is_none();
            if trail.pause_before(if is_new { self.problem.graph.size() } else { 0 }) {
                return Outcome::Paused;
            }
            self.heir = None;
            if self.take_root(trail).is_err() {
                self.race.demote_lead();
                self.race.record(self.runner, Report::of(trail.steps - self.since));
                self.heir = Some(self.runner + 1);
            }
            match self.lister.as_mut().map(|lister| lister.advance(trail)) {
                None | Some(Outcome::Done) => {}
                Some(outcome) => return outcome,
            }
        }
    }

    fn take_root(&mut self, trail: &mut Trail) -> Result<(), GaveUp> {
        let resting = &mut self.resting[self.runner];
        if let (None, Plan::Method(method)) = (&resting, &self.contest.runners[self.runner].plan) {
            *resting =
                Some(start_on_roots(*method, &self.problem, &self.planner, &self.openings, trail)?);
            trail.end_stretch();
        }
        self.since = trail.steps;
        resting.as_mut().ok_or(GaveUp::Unfit)?.take_root(self.ranks.start, trail)?;
        self.ranks.start += 1;
        self.lister = resting.take();
        Ok(())
    }
}

impl Lister for EachRoot {
    fn advance(&mut self, trail: &mut Trail) -> Outcome {
        match self.lister.as_mut().map_or(Outcome::Done, |lister| lister.advance(trail)) {
            Outcome::Done => self.next_root(trail),
            outcome => outcome,
        }
    }
}

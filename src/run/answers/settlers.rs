//! The ways to settle what is in doubt. Each works for a short turn, and reports how much it has
//! settled.

use super::doubts::Doubts;
use crate::graph::{Edge, Output, Vertex};
use crate::list::{Effort, Verdict, Witnesses};
use crate::plan::{Fate, Method, Plan, Planner};
use crate::query::Stop;
use crate::reduce::Problem;
use crate::run::search::Search;
use crate::work::{Outcome, QUANTUM, Report};

/// The steps for each edge in the first round of witnesses. Each further one has three times as
/// many, up to a most that keeps turns short.
const FIRST_PATIENCE: u64 = 1 << 11;
const MOST_PATIENCE: u64 = 1 << 21;
/// A listing ends its turn after so many steps.
const TURN: u64 = QUANTUM / 16;

pub enum Settler<'a> {
    Listing(Box<Search>),
    Witnesses(Box<Rounds<'a>>),
    Probes(Box<Probes<'a>>),
}

impl<'a> Settler<'a> {
    /// Results have only these edges. All work is left to its turns.
    pub fn new(plan: &Plan, problem: &'a Problem, planner: Planner, edges: &'a [Edge]) -> Self {
        match plan {
            Plan::Method(Method::Witnesses) => Self::Witnesses(Box::new(Rounds {
                problem,
                planner,
                edges,
                witnesses: None,
                round: Vec::new(),
                next_round: Vec::new(),
                effort: Effort { steps: FIRST_PATIENCE, heeds_conflicts: false },
            })),
            Plan::Method(Method::Probes) => {
                Self::Probes(Box::new(Probes { problem, planner, probe: None }))
            }
            _ => Self::Listing(Box::new(Search::following(problem.clone(), planner, plan))),
        }
    }

    pub fn work(&mut self, doubts: &mut Doubts) -> Report {
        match self {
            Self::Listing(search) => list(search, doubts),
            Self::Witnesses(rounds) => rounds.work(doubts),
            Self::Probes(probes) => probes.work(doubts),
        }
    }
}

fn list(search: &mut Search, doubts: &mut Doubts) -> Report {
    let before = search.steps();
    let mut gains = 0;
    while search.steps() < before + TURN {
        match search.advance() {
            Outcome::Found => {
                gains += doubts.note(search.result()[search.unchanged()..].iter().copied());
            }
            Outcome::Paused => break,
            Outcome::Done => {
                doubts.close();
                break;
            }
        }
    }
    Report { gains, ..Report::of(search.steps() - before) }
}

/// Goes through the edges again and again, with more patience for those that are left.
pub struct Rounds<'a> {
    problem: &'a Problem,
    planner: Planner,
    edges: &'a [Edge],
    witnesses: Option<Witnesses>,
    round: Vec<Edge>,
    next_round: Vec<Edge>,
    effort: Effort,
}

impl Rounds<'_> {
    fn work(&mut self, doubts: &mut Doubts) -> Report {
        let Self { problem, edges, round, next_round, effort, .. } = self;
        let Some(witnesses) = &mut self.witnesses else {
            self.planner.note(Method::Witnesses, Fate::Listed);
            round.extend(*edges);
            round.sort_by_cached_key(|&edge| problem.graph.tail(Witnesses::dart_of(problem, edge)));
            self.witnesses = Some(Witnesses::new(problem, edges));
            return Report::of(4 * edges.len() as u64);
        };
        let before = witnesses.steps();
        if !witnesses.prepare(TURN) {
            return Report::of(witnesses.steps() - before);
        }
        let Some(edge) = round.pop() else {
            round.extend(next_round.drain(..).rev());
            effort.steps = effort.steps.saturating_mul(3).min(MOST_PATIENCE);
            effort.heeds_conflicts = !effort.heeds_conflicts;
            return Report::of(1);
        };
        if !doubts.is_about(edge) {
            return Report::of(1);
        }
        let gains = match witnesses.by(edge, *effort) {
            Verdict::Used => {
                witnesses.witness.darts.iter().map(|dart| doubts.note_edge(dart.edge())).sum()
            }
            Verdict::Unused => {
                doubts.rule_out_edge(edge);
                1
            }
            Verdict::Unknown => {
                next_round.push(edge);
                0
            }
        };
        Report { gains, ..Report::of(witnesses.steps() - before) }
    }
}

pub struct Probes<'a> {
    problem: &'a Problem,
    planner: Planner,
    /// The search for a result through a vertex or an edge, with its id.
    probe: Option<(u32, Search)>,
}

impl Probes<'_> {
    fn work(&mut self, doubts: &mut Doubts) -> Report {
        let Some(id) = doubts.any() else { return Report::default() };
        self.probe.take_if(|(probed, _)| *probed != id);
        let (_, probe) = self.probe.get_or_insert_with(|| {
            self.planner.note(Method::Probes, Fate::Listed);
            let stop = match self.problem.output {
                Output::Nodes => Stop::Vertex(Vertex(id)),
                Output::Edges => Stop::Edges(vec![Edge(id)]),
            };
            (id, Search::planned(self.problem.clone().near(stop), self.planner))
        });
        let before = probe.steps();
        match probe.advance() {
            Outcome::Found => _ = doubts.note(probe.result().iter().copied()),
            Outcome::Done => doubts.rule_out(id),
            Outcome::Paused => {}
        }
        Report::of(64 + probe.steps() - before)
    }
}

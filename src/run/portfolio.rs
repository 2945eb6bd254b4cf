//! What a search falls back on when it stays fruitless: several methods that share the time.
//!
//! That happens where it is NP-hard to find even one result, and which method will is a guess. Each
//! starts from the beginning, and what any has given is skipped. The one that gave the last result
//! leads. A search pays nothing for this until it has been fruitless for a while.

use rustc_hash::FxHashSet;

use super::Search;
use super::from_diagram::FromDiagram;
use crate::graph::{Dart, Edge, Output};
use crate::plan::{Method, Methods, Plan, Planner, STEPS_PER_ITEM, results_earn};
use crate::query::Query;
use crate::work::{Lister, QUANTUM, Race, Step, Trail};

/// Watches a search, to tell when it is time for a portfolio.
pub struct FallBack {
    methods: Methods,
    race: Race,
    /// What the search has given, and the steps and items that the race has been told of.
    pub results: u64,
    pub items: u64,
    told: [u64; 2],
}

impl FallBack {
    /// `None` unless the plan has methods to fall back on.
    #[inline]
    pub fn new(query: &Query, planner: &Planner, plan: &Plan) -> Option<Box<Self>> {
        (plan.fall_backs != Methods::default()).then(|| {
            let race = planner.patience(query);
            Box::new(Self { methods: plan.fall_backs, race, results: 0, items: 0, told: [0; 2] })
        })
    }

    /// Asked at each pause of the search.
    pub fn is_due(&mut self, steps: u64) -> bool {
        let [old_steps, old_items] = std::mem::replace(&mut self.told, [steps, self.items]);
        self.race.lead_spends(steps - old_steps);
        self.race.lead_earns(results_earn(
            self.methods,
            self.items - old_items,
            self.race.wasted(),
        ));
        self.race.owed().is_some()
    }

    /// The memory that it takes to remember the results so far.
    pub fn bytes(&self) -> usize {
        bytes(self.results, self.items)
    }
}

fn bytes(results: u64, items: u64) -> usize {
    (64 * results + 4 * items) as usize
}

struct Runner {
    /// `None` for the search that was fruitless.
    method: Option<Method>,
    search: Search,
    race: Race,
    results: u64,
}

pub struct Portfolio {
    query: Query,
    planner: Planner,
    runners: Vec<Runner>,
    /// The runner that gave the last result, and the one whose turn it is.
    lead: usize,
    turn: usize,
    /// The first runner must first find so many results again, which it gave before the fall-back.
    /// That is cheaper than to keep track in all the searches that never come here.
    to_replay: u64,
    /// The `identity` of each result that was given. Once they take too much memory, one runner
    /// goes on alone, and they are only taken out.
    given: FxHashSet<Box<[u32]>>,
    bytes: usize,
    /// A diagram is made in attempts that cannot be resumed. If one succeeds, it lists the rest.
    diagram_race: Option<Race>,
    diagram: Option<FromDiagram>,
    darts: Vec<Dart>,
}

impl Portfolio {
    pub fn new(query: &Query, planner: &Planner, fall_back: &FallBack) -> Self {
        let (by_edges, alone) = (query.clone().output(Output::Edges), planner.without_fall_backs());
        let mut searches = vec![(None, Search::planned(by_edges.clone(), alone))];
        for method in fall_back.methods.iter() {
            let search = match method {
                Method::LongFirst | Method::Rotations => {
                    Search::planned(by_edges.clone(), alone.forcing(&[method]))
                }
                Method::Bands => {
                    Search::planned(by_edges.clone().by_length(), alone).shortest_first()
                }
                _ => continue,
            };
            searches.push((Some(method), search));
        }
        let runner = |(method, search)| Runner {
            method,
            search,
            race: planner.race(query, Method::Pruned, Method::LongFirst),
            results: 0,
        };
        let runners: Vec<_> = searches.into_iter().map(runner).collect();
        let mut diagram_race = fall_back
            .methods
            .has(Method::Diagram)
            .then(|| planner.race(query, Method::Pruned, Method::Diagram));
        diagram_race.iter_mut().for_each(|race| race.lead_spends(2 * fall_back.race.wasted()));
        Self {
            query: query.clone(),
            planner: *planner,
            lead: runners.len() - 1,
            turn: 0,
            runners,
            to_replay: fall_back.results,
            given: FxHashSet::default(),
            bytes: 0,
            diagram_race,
            diagram: None,
            darts: Vec::new(),
        }
    }

    /// Says whether the result of the runner whose turn it is has yet to be given, and notes it.
    fn is_new(&mut self) -> bool {
        let edges = self.runners[self.turn].search.identity();
        if self.bytes > self.planner.memory_for_results() {
            return !self.given.remove(edges);
        } else if self.given.contains(edges) {
            return false;
        }
        self.given.insert(edges.into());
        self.bytes += bytes(1, edges.len() as u64);
        true
    }

    /// Tells all races of the steps and the items of a turn, and finds whose turn is next.
    fn end_turn(&mut self, steps: u64, items: u64) {
        let (turn, is_lead) = (self.turn, self.turn == self.lead);
        for (i, Runner { race, .. }) in self.runners.iter_mut().enumerate() {
            if is_lead && i != turn {
                race.lead_spends(steps);
                race.lead_earns(STEPS_PER_ITEM * items);
            } else if !is_lead && i == turn {
                race.rival_spends(steps);
            }
        }
        if let Some(race) = &mut self.diagram_race {
            race.lead_spends(steps);
            race.lead_earns(2 * items);
        }
        if items > 0 {
            self.runners[turn].results += 1;
            self.lead = turn;
        }
        if self.bytes > self.planner.memory_for_results()
            && self.to_replay == 0
            && self.runners.len() > 1
        {
            self.runners.retain(|runner| runner.method != Some(Method::Rotations));
            self.runners.sort_by_key(|runner| std::cmp::Reverse(runner.results));
            self.runners.truncate(1);
            self.lead = 0;
        }
        if self.bytes > self.planner.memory_for_results() {
            self.diagram_race = None;
        }
        let is_owed = |&i: &usize| i != self.lead && self.runners[i].race.owed().is_some();
        self.turn = (0..self.runners.len()).find(is_owed).unwrap_or(self.lead);
    }

    fn try_diagram(&mut self, steps: u64) {
        match (FromDiagram::new(&self.query, &self.planner, steps), &mut self.diagram_race) {
            (Err(_), Some(race)) => race.least_turn = steps.saturating_mul(4),
            (diagram, race) => (self.diagram, *race) = (diagram.ok().flatten(), None),
        }
        if let Some(diagram) = &mut self.diagram {
            diagram.given = std::mem::take(&mut self.given);
            self.runners.clear();
        }
    }

    #[inline(never)]
    fn take_turns(&mut self, trail: &mut Trail) -> Step {
        loop {
            if let Some(steps) =
                self.diagram_race.and_then(|race| race.owed()).filter(|_| self.to_replay == 0)
            {
                if trail.pause_before(steps as usize) {
                    return Step::Paused;
                }
                self.try_diagram(steps);
                trail.end_stretch();
                return Step::Paused;
            }
            let search = &mut self.runners[self.turn].search;
            if trail.pause_before(search.stretch().saturating_sub(QUANTUM) as usize) {
                return Step::Paused;
            }
            if self.to_replay == 0 {
                search.want_at_least(trail.shortest);
            }
            let before = search.steps();
            let step = search.advance();
            let steps = search.steps() - before;
            trail.steps += steps;
            trail.end_stretch();
            let is_new = step == Step::Found && self.is_new();
            if step == Step::Done {
                return step;
            } else if self.to_replay > 0 {
                self.to_replay -= u64::from(step == Step::Found);
            } else if is_new {
                let (start, edges, _) = self.runners[self.turn].search.walk();
                self.darts.clear();
                edges.iter().fold(start, |at, &edge| {
                    self.darts.push(self.query.dart_from(at, Edge(edge)));
                    self.query.graph.head(self.darts[self.darts.len() - 1])
                });
                self.query.write(start, &self.darts, trail);
                self.end_turn(steps, trail.len() as u64);
                return step;
            } else {
                self.end_turn(steps.max(1), 0);
            }
        }
    }
}

impl Lister for Portfolio {
    #[inline]
    fn advance(&mut self, trail: &mut Trail) -> Step {
        match &mut self.diagram {
            Some(diagram) => diagram.advance(trail),
            None => self.take_turns(trail),
        }
    }

    fn bytes_wanted(&self, _: &Trail) -> usize {
        self.runners
            .get(self.turn)
            .map_or(0, |runner| runner.search.bytes_wanted() + 32 * self.given.len())
    }
}

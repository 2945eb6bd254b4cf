//! The fall-back of a search under `min_length`.
//!
//! Results that are too short are found and thrown away. If nearly all are, a decision diagram of
//! the states is built, from which only the long ones are listed. The search pays nothing for this
//! until it has been fruitless for a while.

use rustc_hash::FxHashSet;

use super::Search;
use super::with_states::with_resources;
use crate::graph::Output;
use crate::plan::{Method, Plan, Planner, STEPS_PER_ITEM};
use crate::query::Query;
use crate::states::Diagram;
use crate::work::{Lister, Race, Step, Stopped, Trail, Watch};

pub struct FallBack {
    race: Race,
    /// What the search has given, and the steps and items that the race has been told of.
    pub results: u64,
    pub items: u64,
    told: [u64; 2],
    /// While an attempt is due: the steps that it may take, and the method that waits for it.
    pub due: Option<(u64, Option<Box<dyn Lister>>)>,
}

impl FallBack {
    /// `None` unless the plan has a diagram.
    #[inline]
    pub fn new(query: &Query, planner: &Planner, plan: &Plan) -> Option<Box<Self>> {
        let due = (plan.method == Method::Diagram).then_some((u64::MAX, None));
        (due.is_some() || plan.rival == Some(Method::Diagram)).then(|| {
            let race = planner.race(query, plan.method, Method::Diagram);
            Box::new(Self { race, results: 0, items: 0, told: [0; 2], due })
        })
    }

    /// At a pause of the search: the steps that an attempt may take, if one is due.
    pub fn owed(&mut self, steps: u64) -> Option<u64> {
        let [old_steps, old_items] = std::mem::replace(&mut self.told, [steps, self.items]);
        self.race.lead_spends(steps - old_steps);
        self.race.lead_earns(STEPS_PER_ITEM * (self.items - old_items));
        self.race.owed()
    }

    /// What lists the rest of the results, unless the diagram takes more than about `steps`.
    pub fn attempt(
        &mut self,
        query: &Query,
        planner: &Planner,
        steps: u64,
    ) -> Option<Box<dyn Lister>> {
        let mut left = steps;
        let mut poll = |spent| {
            left = left.checked_sub(spent).ok_or(Stopped)?;
            Ok(())
        };
        // The results that were given must fit in memory too.
        let has_room = 8 * self.items as usize + 64 * self.results as usize <= planner.table_bytes;
        let outcome = with_resources(planner, (1, &Watch::default()), &mut poll, |resources| {
            if has_room { Diagram::new(query, resources) } else { Ok(None) }
        });
        self.race.least_turn = if outcome.is_err() { steps.saturating_mul(4) } else { u64::MAX };
        let diagram = outcome.ok()??;

        // The search is run again, since keeping track would slow down those that never come here.
        let mut search = Search::planned(
            query.clone().output(Output::Edges),
            planner.without(&[Method::Diagram]),
        );
        let given = (0..self.results).map(|_| {
            search.next_result();
            search.walk().1.into()
        });
        Some(Box::new(FromDiagram {
            query: query.clone(),
            diagram,
            given: given.collect(),
            edges: Vec::new(),
        }))
    }
}

struct FromDiagram {
    query: Query,
    diagram: Diagram,
    /// The edges of each result that the search gave, until the diagram has come to it.
    given: FxHashSet<Box<[u32]>>,
    edges: Vec<u32>,
}

impl Lister for FromDiagram {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        while !trail.pause_before(0) {
            let Some((start, darts)) = self.diagram.next_result(&mut trail.steps) else {
                return Step::Done;
            };
            if !self.given.is_empty() {
                self.edges.clear();
                self.edges.extend(darts.iter().map(|dart| dart.edge().0));
                if self.given.remove(&self.edges[..]) {
                    trail.spend(darts.len());
                    continue;
                }
            }
            self.query.write(start, darts, trail);
            return Step::Found;
        }
        Step::Paused
    }
}

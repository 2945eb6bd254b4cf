//! Results in order: by deviations, by bands, or by a race of the two.
//!
//! In a race each side goes through the same order, and what the other has given is skipped. The
//! side that gives a result leads from then on.

use rustc_hash::FxHashSet;

use super::Search;
use crate::graph::{Dart, Vertex};
use crate::ordered::{Bands, Deviations, Ranked};
use crate::plan::{Method, Plan, Planner, next_band_costs};
use crate::query::Query;
use crate::work::{Lister, QUANTUM, Race, Step, Trail};

/// Bands that have given so many ties go on alone, since they need not remember them.
const MOST_TIES: usize = 1 << 16;

pub struct InOrder {
    query: Query,
    planner: Planner,
    /// Made on first use.
    deviations: Option<Deviations>,
    bands: Bands,
    /// The search of the band in hand.
    band: Option<Search>,
    lead: Method,
    race: Option<Race>,
    /// The method that worked last, and the long stretch that the other had asked for.
    last: Method,
    stretch: u64,
    found: Ranked,
    /// In a race: the weight of the last result, and all results of that weight.
    level: i128,
    ties: FxHashSet<(Vertex, Vec<Dart>)>,
}

impl InOrder {
    pub fn new(query: &Query, planner: &Planner, plan: &Plan) -> Self {
        Self {
            query: query.clone(),
            planner: *planner,
            deviations: None,
            bands: Bands::new(query, plan.simplified.least_length),
            band: None,
            lead: plan.method,
            race: plan.rival.map(|rival| planner.race(query, plan.method, rival)),
            last: plan.method,
            stretch: 0,
            found: Ranked::default(),
            level: i128::MIN,
            ties: FxHashSet::default(),
        }
    }

    fn by_deviations(&mut self, trail: &mut Trail) -> Step {
        let deviations = self.deviations.get_or_insert_with(|| Deviations::new(&self.query, trail));
        deviations.advance(&self.query, trail, &mut self.found)
    }

    /// `None` at the end of a band.
    #[inline]
    fn by_bands(&mut self, trail: &mut Trail) -> Option<Step> {
        let Self { query, bands, found, .. } = self;
        let Some(search) = &mut self.band else {
            if bands.give(found) {
                return Some(Step::Found);
            }
            self.band = bands.open(query).map(|band| Search::planned(band, self.planner));
            return self.band.is_none().then_some(Step::Done);
        };
        while !trail.pause_before(0) {
            let before = search.steps();
            let step = search.advance();
            trail.steps += search.steps() - before;
            trail.end_stretch();
            match step {
                Step::Paused => {
                    trail.announce(search.stretch());
                    break;
                }
                Step::Done => bands.close(query, search.steps()),
                Step::Found if bands.take(query, search.walk(), found) => return Some(Step::Found),
                Step::Found if !bands.gives_up(query) => {
                    search.want_at_most(bands.edge());
                    continue;
                }
                Step::Found => {}
            }
            self.band = None;
            return None;
        }
        Some(Step::Paused)
    }

    /// Whether the result that `method` has found is still to be given.
    fn is_new(&mut self, method: Method) -> bool {
        let Ranked { weight, start, darts } = &self.found;
        if *weight > self.level {
            self.level = *weight;
            self.ties.clear();
        }
        if *weight < self.level
            || (!self.ties.is_empty() && self.ties.contains(&(*start, darts.clone())))
        {
            return false;
        }
        if let Some(race) = &mut self.race {
            race.restart();
            (race.hope, self.lead) = (0, method);
            self.ties.insert((*start, darts.clone()));
        }
        if method == Method::Bands && self.ties.len() > MOST_TIES {
            (self.race, self.deviations) = (None, None);
        }
        true
    }
}

impl Lister for InOrder {
    fn advance(&mut self, trail: &mut Trail) -> Step {
        loop {
            let rival = if self.lead == Method::Bands { Method::Deviations } else { Method::Bands };
            if let Some(race) = &mut self.race {
                let opens_band = rival == Method::Bands && self.band.is_none();
                race.least_turn = if opens_band {
                    next_band_costs(&self.query, self.bands.steps, race.hope > 0)
                } else {
                    0
                };
            }
            let method =
                if self.race.is_some_and(|race| race.owed().is_some()) { rival } else { self.lead };
            if std::mem::replace(&mut self.last, method) != method {
                let asked =
                    std::mem::replace(&mut self.stretch, trail.stretch().saturating_sub(QUANTUM));
                trail.end_stretch();
                if trail.pause_before(asked as usize) {
                    return Step::Paused;
                }
            }
            let before = trail.steps;
            let step = if method == Method::Bands {
                self.by_bands(trail)
            } else {
                Some(self.by_deviations(trail))
            };
            let Ranked { start, darts, .. } = &self.found;
            let is_result = step == Some(Step::Found)
                && (method == Method::Bands || self.query.accepts(*start, darts));
            match &mut self.race {
                Some(race) if method == rival => race.rival_spends(1 + trail.steps - before),
                Some(race) => {
                    race.lead_spends(trail.steps - before);
                    // Once a filter has thrown a result away, neither side looks better.
                    race.hope = if race.hope > 0 || (step == Some(Step::Found) && !is_result) {
                        race.wasted()
                    } else {
                        0
                    };
                }
                None => {}
            }
            match step {
                Some(Step::Found) if is_result && self.is_new(method) => {
                    self.query.write(self.found.start, &self.found.darts, trail);
                    return Step::Found;
                }
                Some(Step::Found) | None => {}
                Some(step) => return step,
            }
        }
    }

    fn bytes_wanted(&self, _: &Trail) -> usize {
        match (&self.deviations, &self.band) {
            (_, Some(band)) if self.last == Method::Bands => {
                band.bytes_wanted() + self.bands.bytes()
            }
            (Some(deviations), _) => deviations.bytes(),
            _ => self.query.search_bytes(),
        }
    }
}
